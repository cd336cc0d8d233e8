* Robust fault-tolerant facility location with alpha = 2.
* x1..x17 open the nodes, in the order of the instance file.
* The objective is 1 times the cost.
* Only 3 failures are modelled, and free sites are kept open.
* By the proof of the reduction, the optimum is that of the complete model.
NAME rftfl FREE
ROWS
 N cost
 G c1
 G c2
 G c3
 G c4
 G c5
 G c6
 G c7
 G c8
 G c9
 G c10
 G c11
 G c12
 G c13
 G c14
 G c15
 G c16
 G c17
 G c18
 G c19
 G c20
 G c21
 G c22
 G c23
 G c24
 G c25
 G c26
 G c27
 G c28
 G c29
 G c30
 G c31
 G c32
 G c33
 G c34
 G c35
 G c36
 G c37
 G c38
 G c39
 G c40
 G c41
 G c42
 G c43
 G c44
 G c45
 G c46
 G c47
 G c48
 G c49
 G c50
 G c51
COLUMNS
 marker 'MARKER' 'INTORG'
 x1 cost 553150
 x1 c1 1
 x1 c2 1
 x1 c9 1
 x1 c32 1
 x1 c35 1
 x1 c37 1
 x1 c40 1
 x1 c41 1
 x2 c1 1
 x2 c43 1
 x3 cost 553150
 x3 c1 1
 x3 c4 1
 x3 c21 1
 x3 c30 1
 x3 c36 1
 x3 c38 1
 x4 cost 375
 x4 c1 1
 x4 c6 1
 x4 c31 1
 x5 c1 1
 x5 c44 1
 x6 c1 1
 x6 c45 1
 x7 cost 553150
 x7 c1 1
 x7 c3 1
 x7 c8 1
 x7 c10 1
 x7 c33 1
 x7 c36 1
 x7 c38 1
 x7 c42 1
 x8 cost 553150
 x8 c1 1
 x8 c11 1
 x8 c17 1
 x8 c29 1
 x8 c32 1
 x8 c34 1
 x8 c35 1
 x8 c41 1
 x9 cost 375
 x9 c1 1
 x9 c7 1
 x9 c13 1
 x9 c27 1
 x9 c29 1
 x10 cost 443
 x10 c1 1
 x10 c14 1
 x10 c39 1
 x11 c1 1
 x11 c46 1
 x12 cost 553150
 x12 c1 1
 x12 c12 1
 x12 c16 1
 x12 c18 1
 x12 c30 1
 x12 c33 1
 x12 c36 1
 x12 c42 1
 x13 cost 491
 x13 c1 1
 x13 c19 1
 x13 c32 1
 x14 cost 553150
 x14 c1 1
 x14 c5 1
 x14 c22 1
 x14 c23 1
 x14 c29 1
 x14 c34 1
 x14 c35 1
 x14 c37 1
 x14 c40 1
 x15 cost 491
 x15 c1 1
 x15 c20 1
 x15 c24 1
 x15 c26 1
 x15 c41 1
 x16 cost 443
 x16 c1 1
 x16 c15 1
 x16 c25 1
 x16 c28 1
 x16 c37 1
 x17 c1 1
 x17 c47 1
 x18 c2 1
 x18 c3 -1
 x18 c49 -30
 x18 c50 -30
 x18 c51 -30
 x19 c3 1
 x19 c27 -1
 x19 c29 -1
 x19 c49 -558
 x19 c50 -618
 x19 c51 -618
 x20 c4 1
 x20 c5 -1
 x20 c49 -285
 x20 c50 -285
 x20 c51 -285
 x21 c5 1
 x21 c26 -1
 x21 c41 -1
 x21 c49 -732
 x21 c50 -1056
 x21 c51 -1056
 x22 c6 1
 x22 c7 -1
 x22 c49 -374
 x22 c50 -374
 x22 c51 -374
 x23 c7 1
 x23 c8 -1
 x23 c49 -562
 x23 c50 -562
 x23 c51 -562
 x24 c8 1
 x24 c9 -1
 x24 c49 -188
 x24 c50 -188
 x24 c51 -188
 x25 c9 1
 x25 c34 -1
 x25 c49 -376
 x25 c50 -752
 x25 c51 -752
 x26 c10 1
 x26 c49 -264
 x26 c50 -264
 x26 c51 -264
 x27 c11 1
 x27 c12 -1
 x27 c49 -78
 x27 c50 -78
 x27 c51 -78
 x28 c12 1
 x28 c28 -1
 x28 c37 -1
 x28 c49 -660
 x28 c50 -816
 x28 c51 -816
 x29 c13 1
 x29 c49 -2
 x29 c50 -2
 x29 c51 -2
 x30 c14 1
 x30 c15 -1
 x30 c49 -442
 x30 c50 -442
 x30 c51 -442
 x31 c15 1
 x31 c16 -1
 x31 c49 -664
 x31 c50 -664
 x31 c51 -664
 x32 c16 1
 x32 c17 -1
 x32 c49 -222
 x32 c50 -222
 x32 c51 -222
 x33 c17 1
 x33 c40 -1
 x33 c49 -444
 x33 c50 -888
 x33 c51 -888
 x34 c18 1
 x34 c49 -291
 x34 c50 -291
 x34 c51 -291
 x35 c19 1
 x35 c20 -1
 x35 c49 -490
 x35 c50 -490
 x35 c51 -490
 x36 c20 1
 x36 c21 -1
 x36 c49 -736
 x36 c50 -736
 x36 c51 -736
 x37 c21 1
 x37 c22 -1
 x37 c49 -246
 x37 c50 -246
 x37 c51 -246
 x38 c22 1
 x38 c49 -492
 x38 c50 -984
 x38 c51 -984
 x39 c23 1
 x39 c49 -162
 x39 c50 -162
 x39 c51 -162
 x40 c24 1
 x40 c49 -2
 x40 c50 -2
 x40 c51 -2
 x41 c25 1
 x41 c49 -2
 x41 c50 -2
 x41 c51 -2
 x42 c26 1
 x42 c32 -1
 x42 c50 -570
 x42 c51 -570
 x43 c27 1
 x43 c50 -528
 x43 c51 -528
 x44 c28 1
 x44 c50 -582
 x44 c51 -582
 x45 c29 1
 x45 c30 -1
 x45 c51 -30
 x46 c30 1
 x46 c31 -1
 x46 c51 -30
 x47 c31 1
 x47 c51 -1416
 x48 c32 1
 x48 c33 -1
 x48 c51 -531
 x49 c33 1
 x49 c51 -1917
 x50 c34 1
 x50 c51 -452
 x51 c35 1
 x51 c36 -1
 x51 c51 -45024
 x52 c36 1
 x52 c51 -135072
 x53 c37 1
 x53 c38 -1
 x53 c51 -78
 x54 c38 1
 x54 c39 -1
 x54 c51 -78
 x55 c39 1
 x55 c51 -1695
 x56 c40 1
 x56 c51 -513
 x57 c41 1
 x57 c42 -1
 x57 c51 -162
 x58 c42 1
 x58 c51 -162
 x60 cost 271272
 x60 c48 1
 marker 'MARKER' 'INTEND'
 x59 cost 1
 x59 c49 1
 x59 c50 1
 x59 c51 1
RHS
 rhs c1 3
 rhs c2 1
 rhs c4 1
 rhs c6 1
 rhs c10 1
 rhs c11 1
 rhs c13 1
 rhs c14 1
 rhs c18 1
 rhs c19 1
 rhs c23 1
 rhs c24 1
 rhs c25 1
 rhs c35 1
 rhs c43 1
 rhs c44 1
 rhs c45 1
 rhs c46 1
 rhs c47 1
 rhs c48 1
 rhs c50 -1068
 rhs c51 -181224
BOUNDS
 UP bound x1 1
 UP bound x2 1
 UP bound x3 1
 UP bound x4 1
 UP bound x5 1
 UP bound x6 1
 UP bound x7 1
 UP bound x8 1
 UP bound x9 1
 UP bound x10 1
 UP bound x11 1
 UP bound x12 1
 UP bound x13 1
 UP bound x14 1
 UP bound x15 1
 UP bound x16 1
 UP bound x17 1
 UP bound x18 1
 UP bound x19 1
 UP bound x20 1
 UP bound x21 1
 UP bound x22 1
 UP bound x23 1
 UP bound x24 1
 UP bound x25 1
 UP bound x26 1
 UP bound x27 1
 UP bound x28 1
 UP bound x29 1
 UP bound x30 1
 UP bound x31 1
 UP bound x32 1
 UP bound x33 1
 UP bound x34 1
 UP bound x35 1
 UP bound x36 1
 UP bound x37 1
 UP bound x38 1
 UP bound x39 1
 UP bound x40 1
 UP bound x41 1
 UP bound x42 1
 UP bound x43 1
 UP bound x44 1
 UP bound x45 1
 UP bound x46 1
 UP bound x47 1
 UP bound x48 1
 UP bound x49 1
 UP bound x50 1
 UP bound x51 1
 UP bound x52 1
 UP bound x53 1
 UP bound x54 1
 UP bound x55 1
 UP bound x56 1
 UP bound x57 1
 UP bound x58 1
 UP bound x59 17770
 UP bound x60 1
ENDATA
