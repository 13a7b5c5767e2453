"""Listen to a run, check each event, and keep the steps that the page shows of it."""

from attrs import Factory, define, evolve

from pebblepush.errors import InputError
from pebblepush.instance import Instance
from pebblepush.instance.paper import reference_instance
from pebblepush.pages import endings, pushing
from pebblepush.pages.board import Board
from pebblepush.pages.lines import NO_LINE, line_of
from pebblepush.pages.narration import Narrator
from pebblepush.pages.picture import Frame, Picture, machine_order
from pebblepush.pages.scenes import Scene
from pebblepush.pages.speaker import PROCEDURES, Speaker
from pebblepush.pages.words import Words
from pebblepush_reference import events as e
from pebblepush_reference.instance import Job, JobId, Load, Machine
from pebblepush_reference.invariants import Check, Checker, Report

MOST_MACHINES = 60
MOST_JOBS = 400
MOST_STEPS = 5000
MOST_OTHER_STEPS = 1000
MOST_GUESSES = 200


@define
class Step:
    """`changes` are the entries of the frame that differ from the step before.

    `left_out` counts the events between that step and this one.
    """

    guess: int
    scene: Scene
    line: str
    changes: Frame
    marks: Frame
    checks: list[Check] = Factory(list)
    potential: int | None = None
    verdict: str = ""
    left_out: int = 0


@define
class GuessRecord:
    speaker: Speaker
    picture: Picture
    first_step: int
    last_step: int = 0
    ending: e.Scheduled | e.Refuted | None = None
    kept: int = 0

    @property
    def t(self) -> Load:
        return self.speaker.board.t

    @property
    def procedure(self) -> str:
        return PROCEDURES[self.speaker.board.procedure]


class Recording:
    """A listener. It raises Violation at a step that the paper does not allow.

    The first and the last step of each guess are always kept. The steps between are kept if the
    instance is small enough to draw, from the event `first_kept` on, until there are MOST_STEPS.
    A `favourite` guess has that many to itself, and the others then share MOST_OTHER_STEPS.
    """

    def __init__(
        self, instance: Instance, favourite: int | None = None, first_kept: int = 0
    ) -> None:
        self.words = Words(instance)
        self.problem = reference_instance(instance)
        self.report = Report()
        self.checker = Checker(self.problem, self.report)
        self.is_drawn = is_small_enough_to_draw(instance)
        self.favourite = favourite
        self.first_kept = first_kept
        self.steps: list[Step] = []
        self.guesses: list[GuessRecord] = []
        self.events = 0
        self.left_out = 0
        self.checks: list[Check] = []  # those of the latest event
        self._left_out_since_step = 0
        self._line = NO_LINE  # that of the latest event
        self._frame: Frame = {}
        self._potential: int | None = None

    @property
    def speaker(self) -> Speaker:
        return self.guesses[-1].speaker

    @property
    def open_board(self) -> Board | None:
        """None between guesses."""
        if self.guesses and self.guesses[-1].ending is None:
            return self.speaker.board
        return None

    def __call__(self, event: e.Event) -> None:
        is_kept = isinstance(event, e.Guess | e.Scheduled | e.Refuted | e.SearchEnded)
        is_kept = is_kept or self._has_space()
        self.events += 1
        self._line = line_of(event, self.open_board)
        self.checks = []
        self.report.on_check = self.checks.append if is_kept else None
        self.checker(event)
        if is_kept:
            self._keep(event)
        else:
            self.left_out += 1
            self._left_out_since_step += 1
            self._potential = None
            self.speaker.board.apply(event)

    def _has_space(self) -> bool:
        if not self.is_drawn or not self.guesses or self.events < self.first_kept:
            return False
        if self.favourite is None:
            return len(self.steps) < MOST_STEPS
        if self.favourite == len(self.guesses) - 1:
            return self.guesses[-1].kept < MOST_STEPS
        others = (guess.kept for at, guess in enumerate(self.guesses) if at != self.favourite)
        return sum(others) < MOST_OTHER_STEPS

    def _keep(self, event: e.Event) -> None:
        match event:
            case e.Guess():
                self._begin(event)
            case e.Pushed():
                self.add(pushing.question(self.speaker, event))
                self.add(pushing.pushed(self.speaker, event), self.checks)
                self.speaker.board.apply(event)
            case e.Scheduled() | e.Refuted():
                self._end(event)
            case e.SearchEnded():
                self._end_search(event)
            case _:
                self._explore(event)

    def _begin(self, event: e.Guess) -> None:
        if len(self.guesses) > MOST_GUESSES + 1:
            raise InputError(f"a page holds {MOST_GUESSES} guesses at most")
        speaker = Speaker(self.words, Board(self.problem, event))
        picture = Picture(self.words, speaker.board)
        self.guesses.append(GuessRecord(speaker, picture, first_step=len(self.steps)))
        self._frame = {}
        self._potential = None
        self.add(Narrator(speaker).guess(), self.checks)
        board = speaker.board
        has_rock_rule = board.is_general or board.is_two_valued
        if (
            has_rock_rule
            and self._has_space()
            and max(board.classes.W, *board.dedicated) <= event.t
        ):
            self.add(Narrator(speaker).rocks())

    def _explore(self, event: e.Event) -> None:
        board, narrator = self.speaker.board, Narrator(self.speaker)
        was_marked = isinstance(event, e.Directed) and event.tail in board.marked
        board.apply(event)
        match event:
            case e.Preprocessed():
                scene = narrator.preprocessed(event)
            case e.Started():
                scene = narrator.started()
            case e.ExploreStarted():
                scene = narrator.explore_started()
            case e.Directed():
                scene = narrator.directed(event, was_marked)
            case e.Joined():
                scene = narrator.joined(event)
            case e.Activated():
                scene = narrator.activated(event)
            case e.RoundEnded():
                scene = narrator.round_ended(event)
            case e.Lifted():
                scene = narrator.lifted(event)
            case _:
                scene = narrator.explore_ended(self._potential)
        step = self.add(scene, self.checks)
        if isinstance(event, e.ExploreEnded):
            step.potential = self._potential = board.potential()

    def _end(self, event: e.Scheduled | e.Refuted) -> None:
        speaker = self.speaker
        speaker.board.apply(event)
        if isinstance(event, e.Scheduled):
            self.add(endings.scheduled(speaker, event, self.is_drawn), self.checks)
        elif event.reason == "stuck":
            self._end_stuck(event)
        else:
            self.add(endings.refuted_early(speaker, event), self.checks)
        self.guesses[-1].ending = event
        self.guesses[-1].last_step = len(self.steps) - 1

    def _end_stuck(self, event: e.Refuted) -> None:
        """One event, told in up to four steps. Each check goes with the step that it is about."""
        speaker = self.speaker
        if self.is_drawn and not speaker.board.is_gairing:
            self.add(pushing.question(speaker, None))
            self.add(pushing.stuck(speaker), self._take_checks("Definition"))
            if speaker.board.is_general:
                self.add(endings.reasons_to_be_full(speaker), self._take_checks("Claim"))
        self.add(endings.final_count(speaker, event), self.checks)

    def _take_checks(self, prefix: str) -> list[Check]:
        taken = [check for check in self.checks if check.statement.startswith(prefix)]
        self.checks = [check for check in self.checks if not check.statement.startswith(prefix)]
        return taken

    def _end_search(self, event: e.SearchEnded) -> None:
        """It shows the schedule of the guess that succeeded, beside the proof for the one below."""
        success = self._latest_guess(event.lower_bound, e.Scheduled)
        below = self._latest_guess(event.lower_bound - 1, e.Refuted)
        if success is None:
            raise ValueError("the checks let a search end without a success")
        refuted = None if below is None else self.guesses[below]
        proof_step = None if refuted is None else refuted.last_step
        scene = endings.search_ended(self.guesses[success].speaker, event, proof_step)
        loads = self.steps[self.guesses[success].last_step].scene.sheet  # if there is no picture
        self._frame = {}
        self.add(evolve(scene, sheet=loads), self.checks, success)

    def _latest_guess(self, t: Load, ending: type) -> int | None:
        for index, guess in reversed(list(enumerate(self.guesses))):
            if guess.t == t and isinstance(guess.ending, ending):
                return index
        return None

    def add(self, scene: Scene, checks: list[Check] | None = None, guess: int = -1) -> Step:
        """A step with the picture of a guess, by default the latest, as its board now stands."""
        changes: Frame = {}
        marks: Frame = {}
        if self.is_drawn and self.guesses:
            picture = self.guesses[guess].picture
            frame = picture.frame()
            changes = {key: drawn for key, drawn in frame.items() if self._frame.get(key) != drawn}
            marks = picture.marks(scene.marks)
            self._frame = frame
            self.guesses[guess].kept += 1
        line = scene.told.line or self._line
        index = guess if guess >= 0 else len(self.guesses) - 1
        step = Step(index, scene, line, changes, marks, checks or [])
        step.left_out = self._left_out_since_step
        self._left_out_since_step = 0
        self.steps.append(step)
        return step

    def machine_order(self) -> list[Machine]:
        """One order for every guess, so that the machines stay where they are."""
        if not self.is_drawn:
            return []
        rocks: dict[JobId, Job] = {}
        for guess in self.guesses:
            rocks |= guess.speaker.board.all_rocks
        return machine_order(self.problem.machines, rocks)


def is_small_enough_to_draw(instance: Instance) -> bool:
    return len(instance.machines) <= MOST_MACHINES and len(instance.jobs) <= MOST_JOBS
