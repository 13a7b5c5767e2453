"""A file that does not match the instance is bad input, and one that could is worked out."""

import subprocess
import sys

import numpy
import pandas
import pytest

from helpers import build
from pebblepush import InputError, Instance, audit
from pebblepush.inputs.schedules import read_schedule
from pebblepush.inputs.schedules.plans import SchedulePlan

NAMED = Instance.from_lists([3, 2, 5], jobs=["gear", "axle", "cam"], machines=["saw", "big mill"])
NUMBERED = Instance.from_lists([30, 20, 50], jobs=[1, 2, 3], machines=[1, 2])


def read(instance, schedule, **options):
    """Each job's machine as a position, in the order of the jobs."""
    schedule = schedule.encode() if isinstance(schedule, str) else schedule
    entries = read_schedule(instance, schedule, SchedulePlan(**options)).entries
    pairs = [(entry.job, entry.machine) for entry in entries if entry.is_near(1)]
    return [instance.machines.index(v) for job in instance.jobs for j, v in pairs if j == job]


@pytest.mark.parametrize(
    "name",
    [
        *("x_({j},_{m})", "x[{j},{m}]", "x[{j}, {m}]", "x({j},{m})", "x[{j}][{m}]", "x({j}_{m})"),
        *("x[({j}, {m})]", "x_{j}_{m}", "x{j}_{m}", "x.{j}.{m}", "x#{j}#{m}", "({j}, {m})"),
        *("is_on_{j}_{m}", "x_j{j}_m{m}", "job_{j}_on_machine_{m}", "assign_job{j}_to_machine{m}"),
        *("x[{m},{j}]", "y_{m}_{j}", "x_m{m}_j{j}", "x[M{m},Job{j}]"),
    ],
)
@pytest.mark.parametrize("first", [0, 1])
def test_any_variable_with_two_indices(name, first):
    names = [name.format(j=j + first, m=v + first) for j, v in enumerate([0, 0, 1])]
    for instance in NAMED, NUMBERED:
        assert read(instance, "".join(f"{name} = 1\n" for name in names)) == [0, 0, 1]


@pytest.mark.parametrize(
    "text",
    [
        "x_('gear',_'saw') 1\nx_('axle',_'saw') 1\nx_('cam',_'big_mill') 1\n",
        "x_gear_saw 1\nx_axle_saw 1\nx_cam_big_mill 1\n",
        "x(gear_saw) 1\nx(axle_saw) 1\nx(cam_big_mill) 1\n",
        "x[gear,saw] 1\nx[axle,saw] 1\nx[cam,big mill] 1\nstart[gear,saw] 0\nstart[axle,saw] 3\n",
        'name;value\n"x[gear,saw]";1,0\n"x[axle,saw]";1,0\n"x[cam,big mill]";1,0\n',
        "name,value\nx[gear,saw],1\nx[axle,saw],1\nx[cam,big mill],1\n",
        ",variable,value,cost\n0,x_1_1,1,0\n1,x_2_1,1,0\n2,x_3_2,1,0\n",
        "x : Size=3\n Key : Lower : Value : Upper : Fixed : Stale : Domain\n"
        + "".join(
            f" ({j}, {v}) : 0 : 1.0 : 1 : False : False : Binary\n"
            for j, v in [(1, 1), (2, 1), (3, 2)]
        ),
        "Variable:\n  x[1,1]:\n    Value: 1\n  x[2,1]:\n    Value: 1\n  x[3,2]:\n    Value: 1\n",
        "machine[gear] = saw\nmachine[axle] = saw\nmachine[cam] = big mill\n",
        "x[gear,saw].val = 1\nx[axle,saw].val = 1\nx[cam,'big mill'].val = 1\n",
        "Machine 1: job 1, job 2\nMachine 2: job 3\n",
        "machine[0] = [0, 1]\nmachine[1] = [2]\n",
        "x[0,0] = 1\nx[1,0] = 1\nx[2,1] = 1\nbin[0] = 1\nbin[1] = 1\n",
        "```csv\n# Exported 2020-01-02\ngear,saw\naxle,saw\ncam,big mill\n```\n",
        "// the plan\n[0, 0, 1]\n",
        "job,saw,big mill\ngear,1,0\naxle,1,0\ncam,0,1\nTotal,2,1\n",
        "Machine saw: gear, axle (load 5)\nMachine big mill: cam (load 5)\nMakespan: 5\n",
        "Machine 0: jobs [0, 1], load 5\nMachine 1: jobs [2], load=5\n",
        "saw: gear(3), axle(2)\nbig mill: cam(5)\n",
        "Bin 0: 3 + 2 = 5\nBin 1: 5 = 5\n",
        "saw:\n  - gear\n  - axle\nbig mill:\n  - cam\n",
        "x_1_1 = 1, x_2_1 = 1; x_3_2 = 1\n",
        "Makespan: 5\n[0, 0, 1]\n",
        "[0, 0, 1]\nMakespan: 5\n",
        ",0\ngear,saw\naxle,saw\ncam,big mill\n",
        "0,1\ngear,saw\naxle,saw\ncam,big mill\n",
        "gear         saw\naxle         saw\ncam     big mill\nName: plan, dtype: object\n",
        "    job machine  hours\n0  gear       0      3\n"
        "1  axle       0      2\n2   cam       1  5\n",
        "machine,job\nsaw,\"['gear', 'axle']\"\nbig mill,['cam']\n",
        "job,big mill,saw\naxle,,2.0\ncam,5.0,\ngear,,3.0\n",
        '{"columns": ["machine"], "index": ["gear", "axle", "cam"], "data": [[0], [0], [1]]}',
        "gear: saw\naxle: saw\ncam: big mill\n",
        "saw (load 5): gear, axle\nbig mill (load 5): cam\n",
        "saw: 3 2\nbig mill: 5\n",
        "Bin 1: [3, 2]\nBin 2: [5]\n",
        "Worker 0 assigned to task 0. Cost = 3\nWorker 0 assigned to task 1. Cost = 2\n"
        "Worker 1 assigned to task 2. Cost = 5\n",
        "job,machine\nGEAR,Saw\nAxle,Saw\nCam,Big Mill\n",
        "Auftrag;Maschine\ngear;saw\naxle;saw\ncam;big mill\n",
        "job,weight,machines,machine\ngear,3,saw,saw\naxle,2,*,saw\ncam,5,*,big mill\n",
        "job,machine,picked\ngear,saw,1\ngear,big mill,0\naxle,saw,1\ncam,big mill,1\n",
        "job   machine\n----  --------\ngear  saw\naxle  saw\ncam   big mill\n",
        "| job | machine |\n|---|---|\n| gear | saw |\n| axle | saw |\n| cam | big mill |\n",
        "saw,big mill\ngear,cam\naxle,\n",
        "saw,gear,axle\nbig mill,cam\n",
        "saw,gear\nsaw,axle\nbig mill,cam\n",
        "gear,saw,1\ngear,big mill,0\naxle,saw,1\ncam,big mill,1\n",
        ",gear,axle,cam\nsaw,x,x,\nbig mill,,,x\n",
        "machine\nsaw\nsaw\nbig mill\n",
        "0 0 1\n",
        "1\n1\n2\n",
        "1 0\n1 0\n0 1\n",
        "3 2\n5\n",
        "[[1 0]\n [1 0]\n [0 1]]\n",
        "[np.int64(0), np.int64(0), np.int64(1)]\n",
        '{"gear": {"machine": "saw"}, "axle": {"machine": "saw"}, "cam": {"machine": "big mill"}}',
        '{"machines": [{"id": "saw", "jobs": ["gear", "axle"]},'
        ' {"id": "big mill", "jobs": ["cam"]}]}',
        '{"bins": [{"items": [3, 2], "load": 5}, {"items": [5], "load": 5}]}',
        "on = [gear: saw, axle: saw, cam: 'big mill'];\nload = [5, 5];\n----------\n",
        "x = array2d(1..3, 1..2, [1, 0, 1, 0, 0, 1]);\n----------\n",
        "y = \n[|  0: 1:\n | 0: 1, 0\n | 1: 1, 0\n | 2: 0, 1\n |];\n----------\n",
        "bins = [1..2, {3}];\n----------\n",
        '{"bins": [{"set": [[1, 2]]}, {"set": [{"e": "3"}]}]}\n----------\n',
    ],
)
def test_schedules_as_people_write_them(text):
    assert read(NAMED, text) == [0, 0, 1]


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("job,machine\na,saw\nb,saw\nc,saw\n", "the jobs ('a', 'b', 'c')"),
        ("job,machine\ngear,p\naxle,q\ncam,p\n", "the machines ('p', 'q')"),
        ("x_7_saw 1\nx_8_saw 1\nx_9_saw 1\n", "the jobs ('7', '8', '9')"),
        ("Optimal - objective value 5\n0 C0 1 0\n1 C1 1 0\n", "the first are 'C0', 'C1'"),
        ("[[4, 1], [5]]", "the jobs ('4', '1', '5')"),
    ],
)
def test_ids_that_do_not_match_as_a_whole_are_bad_input(text, seen):
    with pytest.raises(InputError, match="--pattern") as caught:
        read(NAMED, text)
    assert seen in str(caught.value)


def test_a_stray_cell_in_a_matrix_is_named():
    with pytest.raises(InputError, match="row 'gear': expected a number, found 'half'"):
        read(NAMED, "job,saw,big mill\ngear,half,0\naxle,1,0\ncam,0,1\n")


def test_a_fault_in_respelt_ids_is_not_explained_away():
    instance = Instance.from_lists([1], [[2]], jobs=["gear"], machines=[1, 2])
    with pytest.raises(InputError, match="can be read in 3 ways"):
        read(instance, "gear,Machine 1\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("job,weight,machines\ngear,3,*\naxle,2,saw\ncam,5,saw\n", "a choice of machines"),
        ("gear: saw\naxle: saw\nand cam goes last\n", "cannot tell where 'and cam goes last'"),
        ("job,machine,value\ngear,saw,3\naxle,saw,2\ncam,saw,5\n", "but holds none"),
    ],
)
def test_what_is_not_understood_is_not_refuted(text, message):
    with pytest.raises(InputError, match=message):
        read(NAMED, text)


def test_an_unknown_column_does_not_explain_a_repeated_job_away():
    text = "job,machine,slot\ngear,big mill,0\ngear,saw,1\naxle,saw,1\ncam,big mill,1\n"
    with pytest.raises(InputError, match="--read-as name=slot"):
        read(NAMED, text)
    assert read(NAMED, text, read_as="name=slot") == [0, 0, 1]


def test_ids_that_look_like_claims_or_hold_a_sign():
    instance = Instance.from_lists(
        [1, 2], jobs=["makespan", "t.py::a"], machines=["assignment", "x"]
    )
    plan = {"makespan": "assignment", "t.py::a": "x"}
    for schedule in plan, {"assignment": plan, "makespan": 2}, "makespan: assignment\nt.py::a: x\n":
        assert read(instance, schedule) == [0, 1]


def test_a_few_unknown_ids_are_the_schedules_fault():
    report = audit(NAMED, {"gear": "saw", "axle": "saw", "cam": "drill"})
    assert (report.status, report.problems["ineligible"]) == ("refuted", ["cam"])
    assert audit(NAMED, [["gear"], ["axle"], ["cam"]]).problems["ineligible"] == ["cam"]


def test_a_fault_is_still_found_under_a_reading_that_was_worked_out():
    report = audit(NUMBERED, b"x[0,0] 1\nx[0,1] 1\nx[2,1] 1\n")
    assert (report.problems["duplicated"], report.problems["missing"]) == (["1"], ["2"])


def test_a_first_row_of_numbers_is_no_heading():
    assert read(NUMBERED, "0,0\n1,1\n2,1\n") == [0, 1, 1]


def test_a_file_that_is_faulty_under_two_readings_is_not_refuted_under_one():
    with pytest.raises(InputError, match=r"from-0 .*\(not a schedule\), or .*from-1"):
        read(NAMED, "x[1,saw] 1\nx[2,saw] 1\n")


def test_an_id_is_never_taken_for_a_position():
    instance = build("1 m0 m1", "1 m0 m1")
    assert audit(instance, {"j0": "m1", "j1": "m2"}).problems["ineligible"] == ["j1"]


def test_a_faulty_literal_reading_is_a_question_if_another_would_pass():
    instance = Instance.from_lists([1, 2], jobs=[1, 2], machines=[1, 2])
    text = b"x[1,1] 1\nx[1,2] 1\n"
    with pytest.raises(InputError, match=r"--read-as job-first .*not a schedule.* machine-first"):
        audit(instance, text)
    assert audit(instance, text, read_as="job-first").status == "refuted"
    assert audit(instance, text, read_as="machine-first").makespan == 3


@pytest.mark.parametrize(
    ("instance", "text", "makespans"),
    [
        (
            Instance.from_lists([3, 1, 2], jobs=[1, 2, 3], machines=2),
            "[[1, 2], [3]]",
            {"ids": 4, "weights": 3},
        ),
        (
            Instance.from_lists([3, 1, 2], jobs=[1, 2, 3], machines=["p", "q"]),
            '{"p": [1, 2], "q": [3]}',
            {"ids": 4, "weights": 3},
        ),
        (build("1", "2", p=0, q=0, r=9), "[1, 2]", {"from-0": 11, "from-1": 9}),
        (
            Instance.from_lists([1, 5], machines=["m2", "m1"], dedicated={"m1": 3}),
            "[0, 1]",
            {"listed": 8, "sorted": 5},
        ),
        (
            build("1", "2", "4", p=0, q=0, r=5),
            "[[0, 1, 0], [0, 0, 1], [1, 0, 0]]",
            {"job-first": 7, "machine-first": 6},
        ),
        (
            NAMED,
            "now = [2, 2, 2];\nthen = [1, 1, 2];\n----------\n",
            {"name=now": 10, "name=then": 5},
        ),
    ],
)
def test_where_two_readings_differ_the_user_is_asked(instance, text, makespans):
    with pytest.raises(InputError, match="can be read in 2 ways") as caught:
        audit(instance, text.encode())
    for words, makespan in makespans.items():
        assert f"--read-as {words} for " in str(caught.value)
        assert audit(instance, text.encode(), read_as=words).makespan == makespan


def test_where_they_agree_the_user_is_not():
    assert audit(build("1", "2", p=0, q=0, r=0), [1, 2]).makespan == 2


def test_a_dict_of_groups_from_python_holds_ids():
    instance = Instance.from_lists([2, 0, 1], machines=["p", "q"])
    assert audit(instance, {"p": [0, 1], "q": [2]}).makespan == 2


def test_equal_weights_go_to_jobs_that_may_run_there():
    instance = build("7 p q r", "7 p q", "7 p", "9 r")
    assert read(instance, "[[7], [7], [7, 9]]") == [2, 1, 0, 2]
    assert audit(instance, b"[[], [7, 7], [7, 9]]").problems["ineligible"] == ["j2"]
    assert audit(instance, b"[[7], [7], [9]]").problems["missing"] == ["j0"]
    assert audit(instance, b"[[7], [7], [7, 9, 9]]").problems["duplicated"] == ["j3"]


def test_a_word_that_read_as_does_not_know(cli):
    ran = cli("audit", "jobs.csv", "plan.csv", "--read-as", "from-2")
    assert (ran.code, "'from-2' is none of" in ran.err) == (2, True)


@pytest.mark.parametrize(
    "schedule",
    [
        pandas.Series([0, 0, 1]),
        pandas.Series([1.0, 0.0, 0.0], index=["cam", "axle", "gear"]),
        pandas.Series({"saw": ["gear", "axle"], "big mill": ["cam"]}),
        pandas.Series({("gear", "saw"): 1, ("axle", "saw"): 1, ("cam", "big mill"): 1}),
        pandas.DataFrame({"machine": ["saw", "saw", "big mill"]}),
        pandas.DataFrame([[1, 0], [1, 0], [0, 1]]),
        pandas.DataFrame({"saw": [1, 1, 0], "big mill": [0, 0, 1]}),
        pandas.DataFrame({"job": ["cam", "axle", "gear"], "machine": [1, 0, 0]}, [7, 8, 9]),
        {"assignment": numpy.array([0, 0, 1]), "makespan": numpy.float64(5)},
        {"schedule": pandas.DataFrame({"job": ["gear", "axle", "cam"], "machine": [0, 0, 1]})},
        [numpy.array([0, 1]), numpy.array([2])],
        numpy.array([[1 - 1e-9, 1e-9], [1, -0.0], [0, 1]]),
    ],
)
def test_arrays_series_and_frames(schedule):
    assert read(NAMED, schedule) == [0, 0, 1]


def test_a_series_can_leave_a_job_out_or_repeat_it():
    series = pandas.Series(["saw", "saw", None, "saw"], index=["gear", "gear", "axle", "cam"])
    problems = audit(NAMED, series).problems
    assert (problems["missing"], problems["duplicated"]) == (["axle"], ["gear"])


@pytest.mark.parametrize(
    "schedule",
    [None, 7, 1.5, object(), {0, 1}, iter([0, 0, 1]), numpy.array(0), numpy.zeros((3, 2, 2))],
)
def test_a_wrong_type_is_named(schedule):
    with pytest.raises(InputError, match=r"^schedule: "):
        audit(NAMED, schedule)


def test_pandas_is_not_imported():
    program = (
        "import sys, pebblepush; from pebblepush.inputs.schedules import read_schedule;"
        "read_schedule(pebblepush.Instance.from_lists([1], machines=1), [0]);"
        "sys.exit('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
