"""The scheduling benchmarks' formats: flexible job shop, and `p p_cmax`."""

import re
from collections.abc import Iterator

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import Builder, numbered
from pebblepush.inputs.instances.headers import header_of, refuse_declared_sizes
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.syntax.lines import COMMENTS, HEAD_LENGTH, each_word, numbered_lines
from pebblepush.support.exact import Number, amount, whole
from pebblepush.support.wording import shown

Operation = tuple[int, str, dict[int, Number]]


def read_job_shop(text: str, options: Plan) -> Reading:
    """Each operation becomes a job, named like "j3o2". Precedence is dropped."""
    refuse_declared_sizes(text)
    lines = numbered_lines(text, COMMENTS)
    header = header_of(lines, "jobs machines [average]")
    machines = header.counts["machines"]
    header.require("jobs", len(lines) - 1)
    builder = Builder(options)
    operations = [
        operation
        for job, (line, words) in enumerate(lines[1:], start=1)
        for operation in _operations(job, line, words, builder)
    ]
    used = {v for *_, vs in operations for v in vs}
    first = 0 if 0 in used or ("average" not in header.fields and machines not in used) else 1
    for line, name, vs in operations:
        if max(vs) >= first + machines:
            raise InputError(
                f"line {line}: machine {max(vs)} is outside {first} to {first + machines - 1}"
            )
        builder.add_timed({str(v): time for v, time in vs.items()}, name)
    return builder.reading(
        "a flexible job shop (a job for each operation; precedence is dropped)",
        numbered(machines, first),
    )


def _operations(job: int, line: int, words: list[str], builder: Builder) -> Iterator[Operation]:
    at = 1
    for operation in range(1, whole(words[0], f"line {line}") + 1):
        place = f"line {line}, job {job}, operation {operation}"
        end = at + 1 + 2 * whole(words[at], place) if at < len(words) else at + 1
        if end > len(words):
            raise InputError(f"{place}: the line ends too soon")
        machines = [whole(word, place) for word in words[at + 1 : end : 2]]
        amounts = [builder.weight(word, place) for word in words[at + 2 : end : 2]]
        times = dict(zip(machines, amounts, strict=True))
        if not times:
            raise InputError(f"{place}: it has no machine to run on")
        if len(times) < len(set(zip(machines, amounts, strict=True))):
            raise InputError(f"{place}: it has two times for one machine")
        yield line, f"j{job}o{operation}", times
        at = end
    if at < len(words):
        raise InputError(f"line {line}: stray {shown(words[at])} after job {job}'s last operation")


def read_identical_machines(text: str, options: Plan) -> Reading:
    refuse_declared_sizes(text)
    lines = numbered_lines(text, ("c", *COMMENTS))
    header = header_of(lines, "p p_cmax jobs machines", start="(?i)p p_cmax ")
    jobs, machines = header.counts["jobs"], header.counts["machines"]
    times = each_word(lines[1:])
    if len(times) != jobs + 1 or amount(times[-1].text, f"line {lines[-1][0]}") != 0:
        raise InputError(
            f"line {lines[-1][0]}: expected {jobs} times and a closing 0, found {len(times)} "
            "numbers"
        )
    builder = Builder(options)
    for job, (n, word) in enumerate(times[:-1], start=1):
        builder.add(builder.weight(word, f"line {n}, job {job}"), None)
    return builder.reading("a p_cmax file (times on identical machines)", numbered(machines))


JOB_SHOP = Format(
    name="fjsp", read=read_job_shop, suffixes=[".fjs", ".fjsp"], declares_its_size=True
)
PCMAX = Format(
    name="pcmax",
    read=read_identical_machines,
    aliases=["p_cmax"],
    recognises=lambda text: re.search(r"(?im)^[ \t]*p[ \t]+p_cmax\b", text[:HEAD_LENGTH]),
    declares_its_size=True,
)
