"""The one way in. Data goes down this list, and never back up.

1. `syntax` makes a grid, a tree or lines of bytes or of a Python object. It knows nothing of jobs.
2. `instances` and `schedules` each sniff that for plans, and ask unless one is left.
3. A reader follows the plan to an instance, or to a candidate schedule with its claims.

Both sides parse a cell with `values`, and know a header or a key by `vocabulary`.
"""
