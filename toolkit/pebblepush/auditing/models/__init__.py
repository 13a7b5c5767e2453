"""Judge a solution against the model that its solver solved.

`checking` tries the rows, `evidence` seeks a better solution and a bound, and `judging` gives the
findings. `comparing` holds the model against the data.
"""
