"""Record a step log, ours or another implementation's, up to a step that is refused."""

import json
import re
from collections import deque
from itertools import islice

from attrs import asdict
from markupsafe import Markup

from pebblepush.errors import InputError
from pebblepush.logs.log_reader import Step, open_log
from pebblepush.logs.replay import Replayed, replay_log
from pebblepush.logs.step_log import MACHINE_FIELDS, STEP_NAMES, with_ids
from pebblepush.pages import pushing
from pebblepush.pages.candidates import candidates
from pebblepush.pages.checks import compared
from pebblepush.pages.glossary import with_symbols_marked
from pebblepush.pages.picture import Marks
from pebblepush.pages.recording import MOST_STEPS, Recording
from pebblepush.pages.resources import fragment
from pebblepush.pages.running import Recorded, check_size
from pebblepush.pages.scenes import Scene
from pebblepush.pages.speaker import tell
from pebblepush.support.output import FilePath
from pebblepush_reference import events as e
from pebblepush_reference.invariants import Check, Violation
from pebblepush_reference.invariants.report import ORDER_OF_STEPS

EXPECTED = re.compile(r"Expected here: [\w ()-]+$")


def record_log(path: FilePath) -> Recorded:
    """The verdict is `replay`'s own. Of a long log that goes wrong, the last steps are kept."""
    replayed = _replayed_while_readable(path)
    # An event makes two steps of the page at most, but for a guess's ending.
    first_kept = 0 if replayed.fault is None else replayed.steps - MOST_STEPS // 2
    with open_log(path) as log:
        recording = Recording(log.instance, first_kept=first_kept)
        for step in islice(log.steps, replayed.steps):
            try:
                recording(step.event)
            except Violation as violation:
                _add_refusal(recording, step, violation.check, replayed)
    if replayed.fault is None:
        recording.steps[-1].verdict = f"VERIFIED: {replayed.steps:,} steps"
    elif replayed.refused_step is None:
        key = "unreadable" if isinstance(replayed, _Unreadable) else "cut-short"
        recording.add(Scene("refused", tell(recording.words, key, {"error": replayed.fault})))
    judge = "The paper allows every step of the log:"
    return Recorded(recording, "A step log", judge, Markup(), fault=replayed.fault)


class _Unreadable(Replayed):
    """Every step was allowed, up to a line that cannot be read."""


def _replayed_while_readable(path: FilePath) -> Replayed:
    """A program that crashes leaves half a line, and the steps before it are worth seeing."""
    latest: deque[Step] = deque(maxlen=1)
    with open_log(path) as log:
        check_size(log.instance)
        try:
            return replay_log(log, latest.append)
        except InputError as error:
            if not latest:
                raise
            fault = str(error).removeprefix(f"{path}: ")
            return _Unreadable(steps=latest[0].number, checks=0, fault=fault)


def _add_refusal(recording: Recording, step: Step, failed: Check, replayed: Replayed) -> None:
    """The refused step is drawn on the board as the last allowed one left it."""
    event = step.event
    expected = EXPECTED.search(replayed.fault or "")
    words = recording.words
    values = compared(words, failed)
    said = tell(
        words,
        "out-of-place" if failed.statement == ORDER_OF_STEPS else "refused",
        {
            "line": step.line,
            "statement": failed.statement,
            "claim": with_symbols_marked(failed.claim),
            "values": f"Here {values}." if values else "",
            "expected": f"{expected[0]}." if expected else "",
        },
    )
    detail = fragment(
        "parts/refusal.html",
        scale=words.instance.scale,
        record=_record_text(recording, event),
        moves=_moves(recording, event),
    )
    checks = [check for check in recording.checks if check.holds] + [failed]
    recording.add(Scene("refused", said, _marks(event), detail), checks)


def _single_fields(event: e.Event) -> dict[str, object]:
    """Without the lists and maps, which may be long."""
    fields = asdict(event, recurse=False)
    return {key: x for key, x in fields.items() if not isinstance(x, list | tuple | dict)}


def _record_text(recording: Recording, event: e.Event) -> str:
    fields = with_ids(recording.words.instance, _single_fields(event))
    return json.dumps({"step": STEP_NAMES[type(event)]} | fields, ensure_ascii=False)


def _marks(event: e.Event) -> Marks:
    if isinstance(event, e.Pushed):
        move = event.source, event.destination
        return Marks(move, jobs=[event.job], move=move, shows_room=True)
    fields = _single_fields(event).items()
    return Marks([v for key, v in fields if key in MACHINE_FIELDS and isinstance(v, int)])


def _moves(recording: Recording, event: e.Event) -> Markup:
    """Where a push was due, or was tried, all the moves that there were to choose from."""
    board = recording.open_board
    if not recording.is_drawn or board is None:
        return Markup()
    is_due = board.is_explored and bool(board.level)
    if is_due or (board.is_gairing and board.has_started and isinstance(event, e.Pushed)):
        return pushing.list_of_moves(recording.speaker, candidates(board))
    return Markup()
