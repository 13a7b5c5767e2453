"""Audit a folder of outputs in parallel. Each problem is solved once, however many it has."""

import multiprocessing
import signal
import warnings
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from attrs import frozen

from pebblepush.errors import InputError, UndecidedError
from pebblepush.inputs.instances import read_described
from pebblepush.inputs.models import read_model
from pebblepush.submissions.pairing import Pair, Problem
from pebblepush.submissions.records import Record, Source
from pebblepush.submissions.requests import Request
from pebblepush.submissions.subjects import InstanceSubject, ModelSubject, Subject

Options = tuple[tuple[str, Any], ...]


class _Opened(NamedTuple):
    subject: Subject
    sources: list[Source]


@frozen
class FolderAudit:
    reading: Options
    request: Request

    def run(self, pairs: Sequence[Pair], workers: int | None) -> list[Record]:
        records = {
            pair: Record(pair.name, pair.problem, [], None, pair.complaint) for pair in pairs
        }
        ready = [pair for pair in pairs if pair.output is not None and pair.complaint is None]
        by_problem: defaultdict[Problem | None, dict[Pair, Any]] = defaultdict(dict)
        size = max(1, min(workers or multiprocessing.cpu_count(), len(ready)))
        context = multiprocessing.get_context("spawn")
        with context.Pool(size, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
            for pair, checked in zip(ready, pool.map(self.check, ready), strict=True):
                if isinstance(checked, Record):
                    records[pair] = checked
                else:
                    by_problem[pair.problem][pair] = checked
            for judged in pool.starmap(self.judge_all, by_problem.items(), chunksize=1):
                records |= judged
        return list(records.values())

    def check(self, pair: Pair) -> Any:
        """A record only if the output cannot be audited."""
        try:
            with warnings.catch_warnings(action="ignore"):
                return _open(pair.problem, self.reading).subject.check(pair.output, self.request)
        except (InputError, UndecidedError) as error:
            return _unreadable(pair, error)

    def judge_all(self, problem: Problem, submissions: dict[Pair, Any]) -> dict[Pair, Record]:
        with warnings.catch_warnings(action="ignore"):
            subject, sources = _open(problem, self.reading)
        try:
            reports = subject.reports(list(submissions.values()), self.request)
        except InputError as error:
            if len(submissions) == 1:
                return {pair: _unreadable(pair, error) for pair in submissions}
            alone = [self.judge_all(problem, {pair: x}) for pair, x in submissions.items()]
            return {pair: record for records in alone for pair, record in records.items()}
        records = {}
        for pair, report in zip(submissions, reports, strict=True):
            output = Source.of("output", pair.output or "", report.reading)
            records[pair] = Record(pair.name, problem, [*sources, output], report)
        return records


def _unreadable(pair: Pair, error: Exception) -> Record:
    sources = [Source.of("output", pair.output or "", "it could not be read")]
    return Record(pair.name, pair.problem, sources, None, str(error))


@lru_cache(maxsize=1)
def _open(problem: Problem, reading: Options) -> _Opened:
    options, sources, instance = dict(reading), [], None
    if problem.instance is not None:
        found = read_described(problem.instance, **options)
        instance = found.instance
        sources.append(
            Source.of("instance", problem.instance, found.description, found.plan.flags())
        )
        if problem.model is None:
            return _Opened(InstanceSubject(instance), sources)
    file = read_model(problem.path, encoding=options["encoding"])
    sources.append(Source.of("model", problem.path, file.description))
    return _Opened(ModelSubject(file, instance), sources)
