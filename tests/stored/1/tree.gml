graph [
  format "rftfl/1"
  name "subset-sum as a unit-length tree"
  alpha 1
  budget 12
  extra "{&#34;source&#34;: {&#34;problem&#34;: &#34;subset-sum&#34;, &#34;items&#34;: [3, 5, 7], &#34;target&#34;: 9}, &#34;variant&#34;: &#34;unit-length&#34;, &#34;integer&#34;: false}"
  node [ id 0 label "centre" demand "21/4" cost 1 ]
  node [ id 1 label "anchor" demand "16/3" cost 1 ]
  node [ id 2 label "stem1" demand "1/36" cost 1 ]
  node [ id 3 label "near1" demand "1/2" cost 1 ]
  node [ id 4 label "far1" demand "37/72" cost 1 ]
  node [ id 5 label "stem2" demand "5/108" cost 1 ]
  node [ id 6 label "near2" demand "1/2" cost 1 ]
  node [ id 7 label "far2" demand "113/216" cost 1 ]
  node [ id 8 label "stem3" demand "7/108" cost 1 ]
  node [ id 9 label "near3" demand "1/2" cost 1 ]
  node [ id 10 label "far3" demand "115/216" cost 1 ]
  edge [ source 0 target 1 length 1 ]
  edge [ source 0 target 2 length 1 ]
  edge [ source 2 target 3 length 1 ]
  edge [ source 3 target 4 length 1 ]
  edge [ source 0 target 5 length 1 ]
  edge [ source 5 target 6 length 1 ]
  edge [ source 6 target 7 length 1 ]
  edge [ source 0 target 8 length 1 ]
  edge [ source 8 target 9 length 1 ]
  edge [ source 9 target 10 length 1 ]
]
