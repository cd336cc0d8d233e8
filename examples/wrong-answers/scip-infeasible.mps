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
COLUMNS
 marker 'MARKER' 'INTORG'
 x1 c1 1
 x1 c7 -456
 x2 c1 1
 x3 c1 1
 x3 c5 1
 x3 c7 -381
 x4 c6 1
 x4 c7 -1
 x11 c5 -1
 marker 'MARKER' 'INTEND'
 x5 c2 1
 x6 c2 1
 x6 c6 -442
 x7 c3 1
 x8 c3 1
 x8 c6 -130
 x9 c4 1
 x9 c6 -578
 x10 c4 1
 x10 c5 -1
RHS
 rhs c1 2
 rhs c2 1
 rhs c3 1
 rhs c4 1
 rhs c6 360
 rhs c7 -1313
BOUNDS
 UP bound x1 1
 UP bound x2 1
 UP bound x3 1
 UP bound x4 1932
 UP bound x5 1000
 UP bound x6 1001
 UP bound x7 1000
 UP bound x8 1001
 UP bound x9 1000
 UP bound x10 1001
 UP bound x11 1
ENDATA
