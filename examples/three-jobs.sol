# Objective value = 5
x[0,0] 1
x[0,1] 1
x[0,2] 0
x[1,0] 0
x[1,1] 0
x[1,2] 1
