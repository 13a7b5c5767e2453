"""Judge a candidate schedule and its claims. Nothing here opens a file.

`judge` has the verifier examine the schedule and the evidence. `findings` words each answer, and
`grounds` refuses any that the verifier's verdicts do not bear out.
"""
