\ Try: lpwitness solve affine.lp --method affine-scaling --set start=2,2,4 --set step=1/2 --steps
Maximize
 z: x1 + 2 x2
Subject To
 total: x1 + x2 + x3 = 8
End
