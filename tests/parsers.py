"""Every parser as a function of bytes, with good samples to start from. The fuzzer uses it too."""

from functools import partial
from pathlib import Path
from tempfile import NamedTemporaryFile

from helpers import CASES, ROOT, build
from inputs.instances.test_lists import JUNIT, LISTS
from inputs.instances.test_readers import SAMPLES
from inputs.instances.test_tables import SAVED
from inputs.schedules.test_solver_files import SHAPES
from pebblepush.auditing.models.checking import check_solution
from pebblepush.inputs.instances import parse_instance
from pebblepush.inputs.instances.plans import Plan
from pebblepush.inputs.models import parse_model, read_model
from pebblepush.inputs.schedules import read_schedule
from pebblepush.inputs.schedules.model_solutions import read_solution
from pebblepush.inputs.structure import find_structure
from pebblepush.instance.validity import check_entries
from pebblepush.logs.replay import replay
from pebblepush_verifier import check
from pebblepush_verifier.documents import parse_json
from pebblepush_verifier.result import result_from_document
from reading import workbook

STORED = ROOT / "tests" / "stored"
SUFFIXES = [
    "",
    ".txt",
    ".json",
    ".csv",
    ".fjs",
    ".hgr",
    ".graph",
    ".mtx",
    ".edges",
    ".edgelist",
    ".mgraph",
]
INSTANCE, STORED_INSTANCE = build("5 a b", "5 a b"), check.read_instance(STORED / "instance-1.json")
MODEL = read_model(CASES / "models" / "caps.lp").model


def schedule(data):
    return check_entries(INSTANCE, read_schedule(INSTANCE, data).entries)


def result(data):
    return check.verify(STORED_INSTANCE, result_from_document(parse_json(data)))


def log(data):
    with NamedTemporaryFile() as file:
        Path(file.name).write_bytes(data)
        return replay(file.name)


def model(data, name):
    """The search for its structure takes whatever the readers give."""
    return find_structure(parse_model(data, name).model)


def solution(data):
    return check_solution(MODEL, read_solution(MODEL, data, None))


def with_machines(data):
    return parse_instance(data, "", Plan(machines=3))


MODEL_PARSERS = {suffix: partial(model, name=f"m{suffix}") for suffix in (".lp", ".mps")}
PARSERS = [
    *(partial(parse_instance, suffix=s, options=Plan()) for s in SUFFIXES),
    with_machines,
    schedule,
    result,
    log,
    solution,
    *MODEL_PARSERS.values(),
]


def seeds():
    """(index of a parser, bytes that it reads)."""
    table = SUFFIXES.index(".csv")
    yield from ((SUFFIXES.index(Path(name).suffix), text.encode()) for name, text, _ in SAMPLES)
    yield from ((table, text.encode()) for text in SAVED)
    yield from ((PARSERS.index(with_machines), text.encode()) for text, _ in LISTS)
    yield PARSERS.index(with_machines), JUNIT.encode()
    yield table, workbook(plan=[["job", "weight", "machines"], ["j", 1.5, "a"]])
    yield SUFFIXES.index(".json"), (STORED / "instance-1.json").read_bytes()
    yield from ((PARSERS.index(schedule), text.encode()) for text, _ in SHAPES)
    yield (
        PARSERS.index(schedule),
        b'{"assignment": {"a": ["j0", "j1"]}, "makespan": 10, "optimal": true}',
    )
    yield from (
        (PARSERS.index(result), path.read_bytes()) for path in sorted(STORED.glob("result-*"))
    )
    yield PARSERS.index(solution), (CASES / "models" / "caps.sol").read_bytes()
    for name in "caps.lp", "apart.lp", "together.mps":
        path = CASES / "models" / name
        yield PARSERS.index(MODEL_PARSERS[path.suffix]), path.read_bytes()
    for path in sorted(STORED.glob("log-*")):
        steps = (
            line for line in path.read_bytes().splitlines(True) if not line.startswith(b'{"check')
        )
        yield PARSERS.index(log), b"".join(steps)
