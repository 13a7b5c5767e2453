"""What test runners report: JUnit XML, and the timings that pytest and `go test` print."""

import re

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import Builder
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.syntax.lines import HEAD_LENGTH, refuse_too_many
from pebblepush.inputs.syntax.trees import parse_xml
from pebblepush.inputs.values.amounts import WeightColumn
from pebblepush.support.exact import Number
from pebblepush.support.wording import shown

PYTEST_LINE = re.compile(r"^ *([0-9.]+s) (?:call|setup|teardown) +(\S.*)$", re.MULTILINE)
PYTEST_CUT = re.compile(r"slowest [0-9]+ (?:test )?durations|[0-9]+ durations < [0-9.]+s hidden")
GO_LINE = re.compile(r"^(?:ok|FAIL) *[ \t](\S+)[ \t]+([0-9.]+s|\(cached\))", re.MULTILINE)
GO_TEST_LINE = re.compile(r"^--- (?:PASS|FAIL|SKIP): (\S+) \(([0-9.]+s)\)", re.MULTILINE)
TIME_STAMP = re.compile(r"^[0-9-]{10}T[0-9:.]+Z ", re.MULTILINE)
"""A CI service puts one before each line of its log."""


@frozen
class Timing:
    place: str
    job: str
    time: str


def read_junit(text: str, options: Plan) -> Reading:
    """A job is a test case, or all the cases that share the attribute in --job-column."""
    refuse_too_many(re.compile(r"<testcase\s"), text, "test cases")
    attribute = options.job_column
    builder = Builder(options)
    timings = []
    untimed = 0
    for number, case in enumerate(parse_xml(text).iterfind(".//{*}testcase"), start=1):
        place = f"test case {number}"
        parts = [case.get(name) for name in ([attribute] if attribute else ["classname", "name"])]
        if not any(parts):
            raise InputError(
                f"{place}: it has no attribute {shown(attribute or 'name')}, "
                f"only {', '.join(map(shown, case.attrib))}"
            )
        untimed += not case.get("time")
        timings.append(Timing(place, "::".join(filter(None, parts)), case.get("time") or "0"))
    if untimed == len(timings) and not (timings and options.unit_weights):
        raise InputError("the report has no test case with a time")
    if untimed and not options.unit_weights:
        builder.assumptions.append(f"test cases with no time weigh 0: {untimed:,} of them")
    _add_summed(timings, builder)
    if attribute is None and len(builder.jobs) < len(timings):
        builder.assumptions.append("test cases with the same name are added up")
    job = shown(attribute) if attribute else "test case"
    return builder.reading(f"a JUnit report (a job for each {job}, weights from 'time')")


def read_pytest(text: str, options: Plan) -> Reading:
    refuse_too_many(re.compile("s call "), text, "tests")
    text = TIME_STAMP.sub("", text)
    builder = Builder(options)
    timings = [
        Timing(f"test {shown(job)}", job.strip(), time) for time, job in PYTEST_LINE.findall(text)
    ]
    if not timings:
        raise InputError("expected lines such as `1.20s call tests/test_a.py::test_one`")
    if PYTEST_CUT.search(text):
        builder.assumptions.append(
            "the quickest tests may be missing (pytest --durations=0 -vv lists them all)"
        )
    _add_summed(timings, builder)
    return builder.reading("pytest's durations (setup, call and teardown added up, in seconds)")


def read_go_test(text: str, options: Plan) -> Reading:
    """A job is a package. If there is only one, and `-v` listed its tests, a job is a test."""
    text = TIME_STAMP.sub("", text)
    refuse_too_many(re.compile(r"\n(?:ok|FAIL)[ \t]"), text, "packages", spare=-1)
    refuse_too_many(re.compile("--- [A-Z]{4}: "), text, "tests")
    builder = Builder(options)
    unit, found = "package", GO_LINE.findall(text)
    if len(found) < 2 and GO_TEST_LINE.search(text):
        unit, found = "test", GO_TEST_LINE.findall(text)
    timings = [Timing(f"{unit} {shown(job)}", job, time) for job, time in found]
    if not timings:
        raise InputError("expected lines such as `ok example.org/app 1.20s`")
    for timing in timings:
        if timing.time == "(cached)" and not options.unit_weights:
            raise InputError(f"{timing.place}: a cached result has no time; run go test -count=1")
    _add_summed(timings, builder)
    if len(builder.jobs) < len(timings):
        builder.assumptions.append(f"the times of a {unit} that is listed twice are added up")
    return builder.reading(f"the output of go test (a job for each {unit}, in seconds)")


def _add_summed(timings: list[Timing], builder: Builder) -> None:
    options = builder.options
    times = WeightColumn([timing.time for timing in timings], options.decimal_mark, True)
    totals: dict[str, Number] = {}
    for timing in timings:
        if options.unit_weights:
            totals[timing.job] = 1
        else:
            totals[timing.job] = totals.get(timing.job, 0) + times.read(timing.time, timing.place)
    builder.unit = None if options.unit_weights else "seconds"
    for job, total in totals.items():
        builder.add(total, None, job)


def _is_junit(text: str) -> bool:
    head = text[:HEAD_LENGTH].lstrip()
    return head.startswith("<") and re.search(r"<testsuites?[\s>/]", head) is not None


def _is_pytest(text: str) -> bool:
    return "::" in text and PYTEST_LINE.search(TIME_STAMP.sub("", text)) is not None


def _is_go_test(text: str) -> bool:
    log = TIME_STAMP.sub("", text) if "ok" in text or "FAIL" in text or "--- " in text else ""
    return bool(GO_LINE.search(log) or GO_TEST_LINE.search(log))


JUNIT = Format(
    name="junit", read=read_junit, recognises=_is_junit, options=["job_column", "decimal"]
)
PYTEST = Format(name="pytest", read=read_pytest, recognises=_is_pytest)
GO_TEST = Format(name="gotest", read=read_go_test, recognises=_is_go_test)
