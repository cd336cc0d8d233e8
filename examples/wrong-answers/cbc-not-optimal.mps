NAME rftfl FREE
ROWS
 N cost
 G c1
 E c2
 E c3
 G c4
 G c5
 E c6
 G c7
 G c8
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
 E c19
COLUMNS
 marker 'MARKER' 'INTORG'
 x1 cost 24
 x1 c11 1
 x2 cost 18
 x2 c8 11
 x2 c14 10
 x3 cost 81
 x3 c1 1
 x3 c11 3
 x4 cost 1
 x4 c9 1
 x4 c12 1
 x5 cost 7
 x5 c13 1
 x6 cost 1
 x6 c16 1
 x7 cost 2
 x7 c4 2
 x7 c5 1
 x7 c9 2
 x7 c17 2
 x8 c5 -1
 x9 c4 -2
 x9 c9 -4
 x9 c10 1
 x10 c9 -1
 x10 c18 -2
 x10 c19 1
 x11 c8 1
 x11 c9 -1
 x12 c6 1
 x12 c8 3
 x12 c10 -1
 x13 c1 1
 x13 c6 10
 x13 c11 -1
 x13 c15 11
 x14 c2 1
 x14 c13 -1
 x14 c17 -1
 x14 c18 -1
 x15 c14 1
 x15 c16 -1
 x15 c17 -1
 x16 c4 1
 x16 c5 1
 x16 c12 -1
 x16 c17 1
 x18 c7 1
 x18 c15 -1
 x19 c17 -1
 x20 c2 2
 x20 c13 -2
 x20 c15 1
 x20 c19 -1
 marker 'MARKER' 'INTEND'
 x17 c3 1
 x17 c14 -1
 x21 c2 -1
 x22 c3 -1
 x23 c18 -1
RHS
 rhs c1 1
 rhs c2 -10
 rhs c3 10
 rhs c4 8
 rhs c6 11
 rhs c7 11
 rhs c8 11
 rhs c18 -17
BOUNDS
 LO bound x1 -3
 UP bound x1 1
 UP bound x2 1
 UP bound x3 1
 FR bound x4
 UP bound x5 17
 UP bound x6 1010
 PL bound x7
 UP bound x8 25
 UP bound x9 1001
 PL bound x10
 LO bound x11 -992
 UP bound x11 25
 UP bound x12 1001
 UP bound x13 1
 MI bound x14
 UP bound x14 17
 UP bound x15 1010
 FR bound x16
 LO bound x17 -990
 UP bound x17 1010
 FR bound x18
 FR bound x19
 PL bound x20
 UP bound x21 1010
 UP bound x22 1000
 UP bound x23 1017
ENDATA
