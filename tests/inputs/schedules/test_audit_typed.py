"""Schedules as people type them: wording refutes nothing, and no claim hides in it."""

import pytest

from pebblepush import InputError, Instance, audit

INSTANCE = Instance.from_lists({"a": 3, "b": 3, "c": 2, "d": 2, "e": 2}, machines=["m1", "m2"])
GROUPS = "m1: a c e\nm2: b d\n"
ROWS = "a,m1\nb,m2\nc,m1\nd,m2\ne,m1\n"


def audited(text):
    return audit(INSTANCE, text.encode(), time_limit=1)


def refuted_in(report):
    return {name for name, finding in report.findings.items() if finding.status == "refuted"}


@pytest.mark.parametrize(
    ("text", "makespan"),
    [
        ("m1: a, c and e\nm2: b and d\n", 7),
        ("m1: a, c, e = 7\nm2: b, d = 5\n", 7),
        ("m1: a, c, e.\nm2: b, d.\n", 7),
        ("m1: a c e | m2: b d\n", 7),
        ("m1 -> a -> c -> e\nm2 -> b -> d\n", 7),
        ("m1: a c e [7]\nm2: b d [5]\n", 7),
        ("m1: a c e # full\nm2: b d\n", 7),
        ("m1: a (3h), c (2h), e (2h)\nm2: b (3h), d (2h)\n", 7),
        ("m1: a c e\n, m2 = b d\n", 7),
        ("Shard 1: a, c, e\nShard 2: b, d\n", 7),
        ("m1: 3+2+2=7\nm2: 3+2=5\n", 7),
        ("m1: jobs a, c, e\nm2: jobs b, d\n", 7),
        ("m1:\n  a\n  c\n  e\nm2:\n  b\n  d\n", 7),
        ("m1\n  a\n  c\n  e\nm2\n  b\n  d\n", 7),
        ("a: m1, b: m2, c: m1, d: m2, e: m1\n", 7),
        ("a -> m1 (3)\nb -> m2 (3)\nc -> m1. \nd -> m2 # why\ne -> m1\n", 7),
        ("machine,jobs\nm1,a|c|e\nm2,b and d\n", 7),
        ("a,b,c,d,e\nm1,m2,m1,m2,m1\n", 7),
        ("m1: a b c d e\nm2: (none)\n", 12),
        ("m1: a b c d e\nm2: idle\n", 12),
        ('{"m1": {"a": 3, "c": 2, "e": 2}, "m2": {"b": 3, "d": 2}}', 7),
        ('{"m1": "a, c, e", "m2": "b d", "n_machines": 2}', 7),
        ("m1: [('a', 3), ('c', 2), ('e', 2)]\nm2: [('b', 3), ('d', 2)]\n", 7),
        ("m1,m2\na,b\nc,d\ne,-\n", 7),
        ("m1,m2\na,b\nc,d\ne,\n7,5\n", 7),
        ("Machine m1: a, c, e\nMachine m2: b, d\n", 7),
        ("Machine M1: ['a', 'c', 'e'] -> 7\nMachine M2: ['b', 'd'] -> 5\n", 7),
        ("m1: load=7, jobs=['a', 'c', 'e']\nm2: load=5, jobs=['b', 'd']\n", 7),
        ("m1: a, c, e | Load: 7\nm2: b, d | Load: 5\n", 7),
        ("m1: a, b, c, d, e (total: 12)\nm2: (total: 0)\n", 12),
        ("Machine 1:\n  Jobs: [a, c, e]\n  Load: 7\nMachine 2:\n  Load: 5\n  Jobs: b, d\n", 7),
        ("Bin number 0\n  Items packed: [0, 2, 4]\n\nBin number 1\n  Items packed: [1, 3]\n", 7),
        ("Machine 0:\n  Job 0\n  Job 2\n  Job 4\nMachine 1:\n  Job 1\n  Job 3\n", 7),
        ("m1:\n  - a (3 h)\n  - c (2 h)\n  - e (2 h)\nm2:\n  Job b: 3\n  Job d weight: 2\n", 7),
        ("".join(f"job={j} machine=m{1 + k % 2}\n" for k, j in enumerate("abcde")), 7),
        ("".join(f"Job {j} (p=3) is scheduled on machine m1\n" for j in "abcde"), 12),
        ("".join(f"Job {k} -> Machine 0\n" for k in range(5)) + "Machine 0: 12\n", 12),
        ("Solution 0, time = 1 s\n  " + "   ".join(f"x[{j},m1] = 1" for j in "abcde"), 12),
        ("defaultdict(<class 'list'>, {'m1': ['a', 'c', 'e'], 'm2': ['b', 'd']})\n", 7),
        ("{'m1': {'a', 'b', 'c', 'd', 'e'}, 'm2': set()}\n", 12),
        ("[{'a': 3, 'c': 2, 'e': 2}, {'b': 3, 'd': 2}]\n", 7),
        ("[[('a', 3), ('c', 2), ('e', 2)], [('b', 3), ('d', 2)]]\n", 7),
        (",name,value\n" + "".join(f"{k},x_{j}_m1,1.0\n" for k, j in enumerate("abcde")), 12),
        (",,0\n" + ROWS.replace("\n", ",1.0\n"), 7),
        ("i,j,value\nm1,a,1\nm1,c,1\nm1,e,1\nm2,b,1\nm2,d,1\n", 7),
        ("7\n0 1 0 1 0\n", 7),
        ("7\na c e\nb d\n", 7),
        ("7\n" + ROWS, 7),
        ("job machine\n" + ROWS.replace(",", " ") + "Best makespan: 7\nbound,6\n", 7),
        ("job,machine\n" + ROWS + "\nmakespan,status\n7,feasible\n", 7),
        (
            "Feasible solution - objective 0.0\n"
            + "".join(f"{k} x({j},m1) 1.0 0.0\n" for k, j in enumerate("abcde")),
            12,
        ),
        ("GLPSOL--GLPK LP/MIP Solver 5.0\n" + "".join(f"x[{j},m1].val = 1\n" for j in "abcde"), 12),
        ("m1,m2\n3,3\n2,2\n2,\n7,5\n", 7),
        ("job,machine\na,m1\nb,m2\njob,machine\nc,m1\nd,m2\ne,m1\n", 7),
        ("machine,job,h\nm1,a,3\nm1,c,2\nm1,e,2\nm1,Total,7\nm2,b,3\nm2,d,2\nm2,Total,5\n", 7),
        ("machine,jobs\nm1,a b c d e\nm2,-\n", 12),
        (
            "job,machine,run\n"
            + ROWS.replace("m2", "m1").replace("\n", ",1\n")
            + ROWS.replace("\n", ",2\n"),
            7,
        ),
    ],
)
def test_a_right_schedule_is_confirmed(text, makespan):
    report = audited(text)
    assert (report.status, report.makespan) == ("confirmed", makespan)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("m1: a c e -> 7\nm2: b d -> 5\n", "cannot tell what '7' means"),
        ("m1: a c e <7>\nm2: b d <5>\n", "cannot tell what '<7>' means"),
        ("m1,m2\na,b\nc,d\ne,\n7,6\n", "cannot tell what '7' means"),
        ("m1,m2\na,b\nc,d\ne,\nTotal: 7,Total: 5\n", "cannot tell what 'Total: 7' means"),
        ("Host m1: a, c, e\nHost m2: b, d\n", "cannot tell what 'Host m1: a' means"),
        ("m1:\n  Job a\n  Job c\nm2:\n  Job b\n  Job d\nLate:\n  Job e\n", "cannot tell where"),
        ("GLPSOL--GLPK LP/MIP Solver 5.0\n16 rows, 30 columns\n", "this is a solver's log"),
        ("m1: a c e -\nm2: b d -\n", "cannot tell what '-' means"),
        ('{"a": {"m1": 3}, "b": {"m2": 3}, "c": {"m1": 2}}', "may be weights or times"),
        ("m1: runs a c e\nm2: runs b d\n", "cannot tell what 'runs' means"),
        ("job,machine\n" + ROWS + "\nsolve time,0.3\n", "if this is a remark, remove it"),
        ("job,machine\n" + ROWS + "\nmachine,load\nm1,7\nm2,5\n", "if this is a remark"),
        ("machine,job\nm1,a\n,c\n,e\nm2,b\n,d\n", "the machine above, or no machine"),
        ("job,machine,new machine\n" + ROWS.replace("\n", ",m1\n"), "could serve the same purpose"),
    ],
)
def test_a_doubtful_file_is_not_refuted(text, said):
    with pytest.raises(InputError, match=said):
        audited(text)


@pytest.mark.parametrize(
    "text",
    [
        "m1: a c e zz\nm2: b d\n",
        "m1: a, c and e\nm2: b.\n",
        "m1: a c e\nm2: none\n",
        "m1,m2\na,b\nc,d\ne,zz\n",
        "Machine m1: a, c\nMachine m2: b, d\n",
        "m1:\n  Job a\n  Job c\n  Job e\n  Job zz\nm2:\n  Job b\n  Job d\n",
        "a c e a\nb d\n",
        '{"m1": {"a": 1, "c": 1, "e": 1}, "m2": {"b": 1, "d": 0.5}}',
        "job,machine\n" + ROWS + "ghost,m1\n",
        "job,machine\n" + ROWS + "ghost,m9\n",
        "m1: a c e | m2: b d a\n",
        "job,machine\n" + ROWS.replace("e,m1", "e,"),
        "job,machine,run\n" + ROWS.replace("\n", ",1\n") + "a,m2,2\n",
    ],
)
def test_a_wrong_schedule_is_still_refuted(text):
    assert refuted_in(audited(text)) == {"schedule"}


@pytest.mark.parametrize(
    ("text", "refuted"),
    [
        ("Optimal solution:\n" + GROUPS, {"optimal"}),
        ("Optimal assignment: [0, 1, 0, 1, 0]\n", {"optimal"}),
        ('{"optimal_schedule": [0, 1, 0, 1, 0]}', {"optimal"}),
        (GROUPS + "# makespan 6\n", {"makespan"}),
        (GROUPS + "The makespan is 6.\n", {"makespan"}),
        (GROUPS + "The optimal makespan is 7.\n", {"optimal"}),
        (GROUPS + "makespan: 6, optimal\n", {"makespan", "optimal"}),
        (GROUPS + "makespan = 7, lower bound = 7\n", {"bound"}),
        ("job,machine,,makespan,6\n" + ROWS, {"makespan"}),
        ("Status: FEASIBLE, makespan 6\n" + GROUPS, {"makespan"}),
        ("Status: time limit reached, best bound 7\n" + GROUPS, {"bound"}),
        ("status=OPTIMAL obj=6 time=0.1 gap=0.0\n" + GROUPS, {"makespan", "optimal"}),
        ('{"assignment": [0, 1, 0, 1, 0], "status": "feasible (makespan 6)"}', {"makespan"}),
        ("Schedule (makespan 6):\n" + GROUPS, {"makespan"}),
        ("Optimal schedule (makespan = 6):\n" + GROUPS, {"makespan", "optimal"}),
        ("Assignment (makespan 6): [0, 1, 0, 1, 0]\n", {"makespan"}),
        ("Found an optimal solution in 0.3 s\n" + GROUPS, {"optimal"}),
        ("optimal solution cost 7 found\n" + GROUPS, {"optimal"}),
        (GROUPS + "Makespan (optimal): 7\n", {"optimal"}),
        (GROUPS + "Makespan (lower bound): 7\n", {"bound"}),
        (GROUPS + "Makespan (s): 6\n", {"makespan"}),
        (GROUPS + "Makespan: 7 (OPT)\n", {"optimal"}),
        (GROUPS + "Makespan: 6 s (proven optimal)\n", {"makespan", "optimal"}),
        (GROUPS + "Makespan: 7 (lower bound 7)\n", {"bound"}),
        (GROUPS + "----------\nMakespan: 6\n==========\n", {"makespan"}),
        (GROUPS + "makespan: 7\noptimum: 7\n", {"optimal"}),
        (GROUPS + "makespan: 7\noptimum: 8\n", {"bound"}),
        ("job,machine\n" + ROWS + "\nmakespan,status\n6,optimal\n", {"makespan", "optimal"}),
        ("job machine\n" + ROWS.replace(",", " ") + "makespan,6\n", {"makespan"}),
        ("makespan,6,bound,7\njob,machine\n" + ROWS, {"makespan", "bound"}),
    ],
)
def test_a_claim_in_the_wording_is_judged(text, refuted):
    assert refuted_in(audited(text)) == refuted


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        ("# surely optimal\n" + GROUPS, "the comment 'surely optimal'"),
        ("job,machine\n" + ROWS + "This is optimal\n", "the row 'This is optimal'"),
        (ROWS + "This is optimal\n", "the row 'This is optimal'"),
        (GROUPS + "makespan: 0.1 h\n", "'makespan' = '0.1 h'"),
        (GROUPS + "Within 20% of optimal\n", "'Within 20% of optimal'"),
        (GROUPS + "Optimal? no\n", "'Optimal? no'"),
        (GROUPS + "Stopped before proving optimality\n", "'Stopped before proving optimality'"),
        ("Searching for the optimum\n" + GROUPS, "'Searching for the optimum'"),
        ("Greedy (makespan 9):\n" + GROUPS, "'Greedy (makespan 9)'"),
        (GROUPS + "Makespan (before): 9\n", "'Makespan (before)' = 9"),
        (GROUPS + "Makespan: 9 at first, then 7\n", "'Makespan' = '9 at first, then 7'"),
        (GROUPS + "Makespan: 7 (proven)\n", "'(proven)'"),
        (GROUPS + "makespan: 7\noptimum: 6\n", "that the optimum of 6 can be reached"),
        (GROUPS + "Status: feasible after 9 restarts\n", "'status' = 'feasible after 9 restarts'"),
        (GROUPS + "# LB 5 UB 7\n", "the comment 'LB 5 UB 7'"),
        ("=====RESULT=====\n" + GROUPS, "'=====RESULT====='"),
        ("x = [1, 2, 1, 2, 1];\n% makespan = 6\n----------\n", "'% makespan = 6'"),
        (
            "x = [1, 2, 1, 2, 2];\n----------\nx = [1, 2, 1, 2, 1];\n----------\n==========\n",
            "'status' = 'search complete'",
        ),
        ("m1,m2\na,b\nc,d\ne,\n7,5\n", "the loads in row 5"),
        ("m1: a(3) c(2) e(2)\nm2: b(3) d(9)\n", "the numbers in brackets after jobs"),
        ("machine,jobs\nm1,a(3) c(2) e(2)\nm2,b(3) d(2)\n", "the numbers in brackets after jobs"),
    ],
)
def test_what_is_not_judged_is_listed(text, listed):
    report = audited(text)
    assert (report.status, list(report.not_judged)) == ("confirmed", [listed])


def test_a_makespan_in_minutes_is_not_held_against_seconds():
    instance = Instance.from_lists({"t.py::a": 180, "t.py::b": 90}, machines=["m1", "m2"])
    report = audit(instance, b"m1:\n  t.py::a\n  t.py::b\nmakespan: 4.5 min\n", time_limit=1)
    assert (report.status, report.makespan) == ("confirmed", 270)
    assert list(report.not_judged) == ["'makespan' = '4.5 min'"]


@pytest.mark.parametrize(("last_row", "status"), [("7,8", "confirmed"), ("7,", "refuted")])
def test_a_row_of_loads_is_told_from_a_row_of_numbered_jobs(last_row, status):
    instance = Instance.from_lists([3, 3, 2, 2, 2, 1, 1, 1], machines=["m1", "m2"])
    text = f"m1,m2\n0,1\n2,3\n4,5\n,6\n,7\n{last_row}\n"
    assert audit(instance, text.encode(), time_limit=1).status == status
