NAME rftfl FREE
OBJSENSE
    MAX
ROWS
 N cost
 E c1
 G c2
 E c3
 E c4
 E c5
 E c6
 E c7
 E c8
 E c9
 E c10
COLUMNS
 marker 'MARKER' 'INTORG'
 x2 c4 -6
 x3 cost -8
 x3 c7 1
 x4 c3 1
 x4 c9 -1
 x5 cost -25
 x5 c10 37
 x7 c3 -1
 x7 c8 1
 x8 c6 -14
 x9 c2 9
 x9 c5 -1
 x10 cost -8
 x10 c1 -1
 x10 c7 1
 x11 cost 8
 x11 c6 -5
 x11 c7 -1
 x14 c8 1
 x14 c10 -1
 x15 c1 37
 x15 c9 37
 x16 cost -4
 x16 c5 1
 marker 'MARKER' 'INTEND'
 x1 cost 8
 x1 c2 -20
 x1 c7 -1
 x6 cost -1
 x6 c4 1
 x6 c6 1
 x12 c10 -1
 x13 c3 -1
RHS
 rhs c2 -2
 rhs c4 125
 rhs c6 111
 rhs c7 2
 rhs c8 11
BOUNDS
 UP bound x1 1000
 UP bound x2 1000
 UP bound x3 1002
 UP bound x4 1000
 UP bound x5 1
 UP bound x6 1125
 UP bound x7 1000
 UP bound x8 1001
 UP bound x9 1000
 UP bound x10 1000
 UP bound x11 1000
 UP bound x12 37
 UP bound x13 1000
 UP bound x14 1011
 UP bound x15 1
 UP bound x16 1000
ENDATA
