"""Judge another solver's schedule and its claims.

`reading` turns a schedule in any form into a `Submission`, in three steps:

1. A reader takes the input apart into `layouts`, and notes its `claims`. `schedule_files` and
   `python_data` choose the reader.
2. `matching` finds the ids that the file's `labels` stand for, or asks.
3. The one reading that fits gives the entries.

`judge` then has the verifier examine the schedule and the evidence. `findings` words each answer,
and `grounds` refuses any that the verifier's verdicts do not bear out.
"""
