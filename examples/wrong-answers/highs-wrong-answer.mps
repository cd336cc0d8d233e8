NAME rftfl FREE
ROWS
 N cost
 E c1
 E c2
 E c3
 E c4
 E c5
 E c6
 E c7
 E c8
 E c9
 E c10
 E c11
 E c12
 E c13
 E c14
 E c15
 E c16
 E c17
 E c18
 G c19
COLUMNS
 marker 'MARKER' 'INTORG'
 x3 c3 -1
 x3 c12 -360
 x12 c10 -1
 x16 c15 4
 x20 c2 -1
 x21 c3 -1
 x22 c4 -1
 x23 c18 -1
 x24 c12 -1
 x25 c16 -1
 x27 c9 1
 marker 'MARKER' 'INTEND'
 x1 c14 -15
 x2 c6 1
 x2 c7 1
 x4 c9 -3
 x4 c12 -1170
 x4 c15 -5
 x5 c4 5
 x5 c11 1
 x5 c15 6
 x6 c2 -1
 x6 c5 -1
 x6 c16 -19
 x6 c17 -650
 x7 c1 1
 x7 c3 -1
 x7 c16 19
 x8 c3 1
 x8 c7 1
 x8 c12 650
 x9 c10 -1
 x9 c14 15
 x10 c2 -1
 x10 c17 -280
 x11 c2 -1
 x11 c11 -1
 x11 c13 -360
 x11 c14 -13
 x13 c6 -1
 x13 c8 -1
 x13 c12 -810
 x14 c9 -3
 x14 c10 1
 x14 c12 -840
 x15 c1 -1
 x15 c6 1
 x17 c1 -1
 x17 c9 3
 x18 c4 -5
 x18 c5 -1
 x18 c13 -1170
 x19 c8 1
 x19 c18 3
 x26 c13 1
 x26 c17 -1
 x26 c19 -1
RHS
 rhs c1 3
 rhs c2 -6
 rhs c3 -18
 rhs c5 8
 rhs c6 -2
 rhs c7 -1
 rhs c8 -6
 rhs c9 12
 rhs c10 6
 rhs c11 -3
 rhs c12 -10800
 rhs c13 9860
 rhs c14 11
 rhs c15 466
 rhs c16 111
 rhs c17 -1460
 rhs c18 -3
 rhs c19 219
BOUNDS
 LO bound x1 -1
 UP bound x1 0
 LO bound x2 6
 UP bound x2 7
 LO bound x3 3
 UP bound x3 4
 UP bound x4 1
 LO bound x5 -5
 UP bound x5 -4
 LO bound x6 -1
 UP bound x6 0
 LO bound x7 5
 UP bound x7 6
 LO bound x8 -8
 UP bound x8 -7
 LO bound x9 -2
 UP bound x9 -1
 LO bound x10 6
 UP bound x10 7
 LO bound x11 -2
 UP bound x11 -1
 LO bound x12 -7
 UP bound x12 -6
 LO bound x13 8
 UP bound x13 9
 LO bound x14 -2
 UP bound x14 -1
 LO bound x15 -1
 UP bound x15 0
 LO bound x16 -6
 UP bound x16 616
 LO bound x17 2
 UP bound x17 3
 LO bound x18 -8
 UP bound x18 -7
 LO bound x19 2
 UP bound x19 3
 UP bound x20 4
 UP bound x21 1002
 UP bound x22 1015
 UP bound x23 12
 UP bound x24 3110
 UP bound x25 1003
 LO bound x26 -1330
 UP bound x26 780
 LO bound x27 -1003
 UP bound x27 9
ENDATA
