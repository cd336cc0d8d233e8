NAME rftfl FREE
ROWS
 N cost
 G c1
 G c2
 E c3
 G c4
 G c5
 G c6
 E c7
 L c8
COLUMNS
 marker 'MARKER' 'INTORG'
 x1 c3 -1
 x1 c5 1
 x1 c6 1
 x2 c2 1
 x2 c6 1
 x2 c8 375
 x3 c1 -434
 x3 c2 1
 x4 c7 -1
 x5 c5 1
 x5 c7 -585
 x7 c3 1
 x7 c8 125
 marker 'MARKER' 'INTEND'
 x6 c1 1
 x6 c4 1
 x6 c7 1
 x6 c8 1
 x8 c1 1
 x8 c4 1
 x8 c7 1
 x8 c8 1
RHS
 rhs c1 524
 rhs c2 1
 rhs c4 626
 rhs c5 1
 rhs c6 1
 rhs c7 373
 rhs c8 1083
BOUNDS
 UP bound x1 1
 UP bound x2 1
 UP bound x3 1
 LO bound x4 4
 UP bound x4 1585
 UP bound x5 1
 UP bound x6 1481
 UP bound x7 1
 UP bound x8 4
ENDATA
