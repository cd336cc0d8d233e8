NAME rftfl FREE
ROWS
 N cost
 L c1
 L c2
 E c3
 E c4
 L c5
COLUMNS
 marker 'MARKER' 'INTORG'
 x1 c3 1950
 x1 c4 7800
 x2 c2 -1
 x2 c3 1
 x2 c4 4
 x3 c2 8970
 x3 c4 4
 x4 c2 4050
 x4 c4 6
 x7 c1 1
 marker 'MARKER' 'INTEND'
 x5 c3 -1
 x5 c4 -3
 x6 c4 -1
 x6 c5 1
RHS
 rhs c1 -1980
 rhs c2 -5460
 rhs c3 -1500
 rhs c4 -5995
 rhs c5 21055
BOUNDS
 LO bound x1 -3
 UP bound x1 1
 PL bound x2
 UP bound x3 1
 UP bound x4 1
 LO bound x5 -8850
 PL bound x5
 FR bound x6
 LO bound x7 -53830
 UP bound x7 -51830
ENDATA
