"""A scheduler as a separate program, for `pebblepush test`. It takes the jobs as they come."""

import json
import sys

instance = json.load(sys.stdin)
loads = instance["dedicated"]
schedule = {}
for job in instance["jobs"]:
    machine = min(job["machines"], key=loads.get)
    loads[machine] += job["weight"]
    schedule[job["id"]] = machine
json.dump(schedule, sys.stdout)
