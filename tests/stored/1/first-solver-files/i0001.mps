* Robust fault-tolerant facility location with alpha = 1.
* x1..x8 open the nodes, in the order of the instance file.
* The objective is 1 times the cost.
NAME rftfl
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
 G c52
 G c53
 G c54
 G c55
 G c56
 G c57
 G c58
 G c59
 G c60
 G c61
 G c62
 G c63
 G c64
 G c65
 G c66
 G c67
 G c68
 G c69
 G c70
 G c71
 G c72
COLUMNS
 marker 'MARKER' 'INTORG'
 x1 cost 136
 x1 c1 1
 x1 c23 1
 x1 c28 1
 x1 c29 1
 x1 c31 1
 x1 c33 1
 x1 c44 1
 x1 c50 1
 x1 c53 1
 x1 c60 1
 x1 c62 1
 x1 c68 1
 x1 c70 1
 x1 c71 1
 x2 cost 136
 x2 c1 1
 x2 c3 1
 x2 c6 1
 x2 c12 1
 x2 c15 1
 x2 c19 1
 x2 c21 1
 x2 c35 1
 x2 c39 1
 x2 c42 1
 x2 c45 1
 x2 c51 1
 x2 c54 1
 x2 c64 1
 x2 c71 1
 x3 cost 136
 x3 c1 1
 x3 c2 1
 x3 c9 1
 x3 c24 1
 x4 cost 136
 x4 c1 1
 x4 c5 1
 x4 c8 1
 x4 c10 1
 x4 c15 1
 x4 c17 1
 x4 c26 1
 x4 c28 1
 x4 c32 1
 x4 c37 1
 x4 c48 1
 x4 c50 1
 x4 c54 1
 x4 c58 1
 x4 c60 1
 x4 c66 1
 x4 c68 1
 x5 cost 136
 x5 c1 1
 x5 c4 1
 x5 c7 1
 x5 c11 1
 x5 c14 1
 x5 c25 1
 x5 c27 1
 x5 c36 1
 x5 c40 1
 x5 c41 1
 x5 c57 1
 x5 c59 1
 x5 c65 1
 x5 c67 1
 x6 cost 136
 x6 c1 1
 x6 c11 1
 x6 c16 1
 x6 c41 1
 x7 cost 136
 x7 c1 1
 x7 c4 1
 x7 c7 1
 x7 c13 1
 x7 c18 1
 x7 c25 1
 x7 c27 1
 x7 c30 1
 x7 c36 1
 x7 c40 1
 x7 c43 1
 x7 c47 1
 x7 c49 1
 x7 c52 1
 x7 c65 1
 x7 c67 1
 x7 c69 1
 x8 cost 136
 x8 c1 1
 x8 c2 1
 x8 c7 1
 x8 c13 1
 x8 c20 1
 x8 c24 1
 x8 c27 1
 x8 c30 1
 x8 c43 1
 x8 c49 1
 x8 c52 1
 x8 c59 1
 x8 c61 1
 x10 c2 1
 x10 c3 -1
 x10 c22 -139
 x11 c3 1
 x11 c4 -1
 x11 c22 -139
 x12 c4 1
 x12 c5 -1
 x12 c22 -145
 x13 c5 1
 x13 c22 -145
 x14 c6 1
 x14 c7 -1
 x14 c22 -646
 x14 c38 -646
 x14 c46 -646
 x14 c49 -1
 x14 c55 -646
 x14 c56 -646
 x14 c59 -1
 x14 c63 -1300
 x14 c67 -1
 x14 c72 -646
 x15 c7 1
 x15 c8 -1
 x15 c22 -1300
 x15 c38 -1300
 x15 c46 -1300
 x15 c56 -1300
 x16 c8 1
 x16 c22 -1300
 x16 c56 -157
 x17 c9 1
 x17 c22 -142
 x17 c29 -1
 x17 c34 -71
 x17 c46 -71
 x17 c55 -71
 x17 c56 -71
 x17 c63 -71
 x17 c72 -71
 x18 c10 1
 x18 c11 -1
 x18 c22 -68
 x18 c34 -68
 x18 c38 -68
 x18 c55 -68
 x18 c56 -143
 x18 c63 -68
 x18 c72 -68
 x19 c11 1
 x19 c12 -1
 x19 c22 -143
 x19 c30 -1
 x19 c34 -286
 x19 c38 -143
 x19 c63 -143
 x19 c72 -143
 x20 c12 1
 x20 c13 -1
 x20 c22 -143
 x20 c38 -143
 x20 c61 -1
 x20 c63 -143
 x20 c69 -1
 x20 c72 -143
 x21 c13 1
 x21 c22 -314
 x21 c38 -157
 x22 c14 1
 x22 c15 -1
 x22 c22 -14
 x22 c32 -1
 x22 c34 -14
 x22 c38 -14
 x22 c45 -1
 x22 c46 -14
 x22 c56 -14
 x22 c63 -14
 x22 c72 -14
 x23 c15 1
 x23 c22 -14
 x23 c38 -14
 x23 c56 -157
 x23 c63 -14
 x23 c72 -14
 x24 c16 1
 x24 c17 -1
 x24 c22 -75
 x24 c34 -75
 x24 c38 -75
 x24 c46 -150
 x24 c55 -75
 x24 c63 -75
 x24 c72 -75
 x25 c17 1
 x25 c22 -75
 x25 c34 -75
 x25 c38 -75
 x25 c51 -1
 x25 c55 -218
 x25 c63 -75
 x25 c72 -75
 x26 c18 1
 x26 c19 -1
 x26 c22 -654
 x26 c34 -1308
 x26 c38 -654
 x26 c46 -654
 x26 c55 -654
 x26 c56 -654
 x26 c72 -654
 x27 c19 1
 x27 c22 -654
 x27 c38 -654
 x27 c46 -654
 x27 c55 -654
 x27 c56 -654
 x27 c72 -654
 x28 c20 1
 x28 c21 -1
 x28 c22 -6
 x28 c33 -1
 x28 c34 -6
 x28 c38 -6
 x28 c46 -6
 x28 c55 -6
 x28 c56 -6
 x28 c63 -6
 x29 c21 1
 x29 c22 -6
 x30 c23 1
 x30 c24 -1
 x30 c34 -68
 x30 c38 -139
 x30 c46 -68
 x30 c55 -68
 x30 c56 -68
 x30 c63 -68
 x30 c72 -68
 x31 c24 1
 x31 c25 -1
 x31 c34 -278
 x31 c39 -1
 x31 c46 -139
 x31 c55 -139
 x31 c56 -139
 x31 c63 -139
 x32 c25 1
 x32 c26 -1
 x32 c34 -145
 x33 c26 1
 x33 c34 -145
 x34 c27 1
 x34 c28 -1
 x34 c34 -1300
 x35 c28 1
 x35 c34 -1300
 x36 c29 1
 x36 c34 -71
 x36 c46 -71
 x36 c55 -71
 x36 c56 -71
 x36 c63 -71
 x36 c64 -1
 x36 c72 -210
 x37 c30 1
 x37 c31 -1
 x37 c34 -157
 x38 c31 1
 x38 c34 -157
 x39 c32 1
 x39 c34 -14
 x39 c56 -143
 x40 c33 1
 x40 c34 -6
 x40 c35 -1
 x40 c38 -139
 x41 c35 1
 x41 c36 -1
 x41 c38 -145
 x41 c46 -6
 x41 c55 -6
 x41 c56 -6
 x41 c63 -6
 x42 c36 1
 x42 c37 -1
 x42 c38 -145
 x42 c46 -1300
 x43 c37 1
 x43 c38 -1445
 x43 c56 -1457
 x44 c39 1
 x44 c40 -1
 x44 c46 -139
 x44 c47 -1
 x44 c55 -139
 x44 c56 -139
 x44 c57 -1
 x44 c63 -139
 x45 c40 1
 x45 c46 -290
 x45 c56 -145
 x46 c41 1
 x46 c42 -1
 x46 c46 -143
 x47 c42 1
 x47 c43 -1
 x47 c46 -143
 x48 c43 1
 x48 c44 -1
 x48 c46 -157
 x49 c44 1
 x49 c46 -157
 x50 c45 1
 x50 c46 -14
 x51 c47 1
 x51 c48 -1
 x51 c55 -145
 x52 c48 1
 x52 c55 -145
 x53 c49 1
 x53 c50 -1
 x53 c55 -1300
 x54 c50 1
 x54 c55 -1300
 x55 c51 1
 x55 c52 -1
 x55 c55 -143
 x56 c52 1
 x56 c53 -1
 x56 c55 -157
 x57 c53 1
 x57 c55 -157
 x58 c54 1
 x58 c55 -14
 x59 c57 1
 x59 c58 -1
 x59 c63 -145
 x60 c58 1
 x60 c63 -145
 x61 c59 1
 x61 c60 -1
 x61 c63 -1300
 x62 c60 1
 x62 c63 -1300
 x63 c61 1
 x63 c62 -1
 x63 c63 -157
 x64 c62 1
 x64 c63 -157
 x65 c64 1
 x65 c65 -1
 x65 c72 -139
 x66 c65 1
 x66 c66 -1
 x66 c72 -145
 x67 c66 1
 x67 c72 -145
 x68 c67 1
 x68 c68 -1
 x68 c72 -1300
 x69 c68 1
 x69 c72 -1300
 x70 c69 1
 x70 c70 -1
 x70 c72 -157
 x71 c70 1
 x71 c72 -157
 x72 c71 1
 x72 c72 -6
 marker 'MARKER' 'INTEND'
 x9 cost 1
 x9 c22 1
 x9 c34 1
 x9 c38 1
 x9 c46 1
 x9 c55 1
 x9 c56 1
 x9 c63 1
 x9 c72 1
RHS
 rhs c1 2
 rhs c2 1
 rhs c6 1
 rhs c9 1
 rhs c10 1
 rhs c14 1
 rhs c16 1
 rhs c18 1
 rhs c20 1
 rhs c22 68
 rhs c23 1
 rhs c27 1
 rhs c34 646
 rhs c38 71
 rhs c41 1
 rhs c46 68
 rhs c54 1
 rhs c55 14
 rhs c56 75
 rhs c63 654
 rhs c71 1
 rhs c72 6
BOUNDS
 UP bound x1 1
 UP bound x2 1
 UP bound x3 1
 UP bound x4 1
 UP bound x5 1
 UP bound x6 1
 UP bound x7 1
 UP bound x8 1
 UP bound x9 6190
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
 UP bound x59 1
 UP bound x60 1
 UP bound x61 1
 UP bound x62 1
 UP bound x63 1
 UP bound x64 1
 UP bound x65 1
 UP bound x66 1
 UP bound x67 1
 UP bound x68 1
 UP bound x69 1
 UP bound x70 1
 UP bound x71 1
 UP bound x72 1
ENDATA
