"""Tell a claim by its name. Whatever is not understood is listed, so that none is lost."""

import re
from typing import Any

from pebblepush.auditing.clauses import clauses_of, is_plain, quantity_in, says_optimal
from pebblepush.auditing.submission import ANYONE, Claims, Stated, Writer
from pebblepush.errors import InputError, warn
from pebblepush.files.cells import cell_text
from pebblepush.files.durations import UNITS
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown

LONGEST_STATUS = 1000

_MAKESPAN = r"(makespan|cmax|max(imum)?load|obj(ective)?(function)?)(val(ue)?)?"
MAKESPAN_NAME = re.compile(
    rf"(the)?(best|final|min|minimi[sz]ed)?{_MAKESPAN}(found|achieved)?(is)?|primalbound"
)
OPTIMUM_NAME = re.compile(
    rf"(the)?(optimal|optimum|opt){_MAKESPAN}(is)?|optimum|optimal(solution)?(value|cost)"
)
BOUND_NAME = re.compile(r"(best|mip)?(lower|dual|obj(ective)?)?bound|lb|objboundc")
STATUS_NAME = re.compile(
    r"(model|solver?|solution|termination)?status(name|string)?|termination(condition)?"
)
OPTIMAL_NAME = re.compile(r"(is|prove[nd])?optimal")
SECTION_NAMES = {"stats", "statistics", "summary", "info", "meta", "metadata", "metrics", "solver"}
"""What is under these keys is about this schedule. Under `baseline`, say, it would not be."""

_NAMES = [MAKESPAN_NAME, OPTIMUM_NAME, BOUND_NAME, STATUS_NAME, OPTIMAL_NAME]
ANY_CLAIM_NAME = re.compile("|".join(name.pattern for name in _NAMES))
NUMBER_NAME = re.compile(f"{MAKESPAN_NAME.pattern}|{OPTIMUM_NAME.pattern}|{BOUND_NAME.pattern}")
QUALIFIER = re.compile(r"[(\[](?P<words>[^\d()\[\]]*)[)\]]$")
NOT_IN_A_KEY = re.compile(rf"{QUALIFIER.pattern}|[\W_]")
UNIT_WORDS = {*UNITS, "in", "time", "unit", "units"}

MENTIONS_A_CLAIM = re.compile(
    r"(?i)optim(al|um)|makespan|c_?max|max\w* load|objective|\bbound|status"
    r"|\b(gap|obj|opt|lb|ub)\b"
)
OPTIMAL_SCHEDULE_NAME = re.compile(r"(the)?(optimal|optimum)\w+")
SAYS_OPTIMAL = re.compile(r"optim(al|um)")
DENIES_OPTIMAL = re.compile(
    r"(sub|non|not|near)\W?optim|\b(no|not|without|never|cannot|can't)\b[^.;,()]*optim"
    r"|optim\w*[^.;,()]*\b(not|unknown|unproven)\b"
)
HEDGES_OPTIMAL = re.compile(r"toleran|\bgap\b|local|almost|nearly|approx|inaccurate|relax|infeas")
CLAIMS_NOTHING = re.compile(
    r"\bfeasible|limit|stopped|time|interrupt|unknown|satisfied|^ok$|^none$"
)
SAYS_INFEASIBLE = re.compile(r"infeasible|unsatisfiable|\bempty\b")
SAYS_NO_SOLUTION = re.compile(r"no (integer |feasible )?solution|not solved|undefined")
SAYS_STOPPED = re.compile(r"limit|stopped|time|interrupt|unknown")


def name_key(name: str) -> str:
    """A name without its case, its punctuation, or a unit in brackets."""
    return NOT_IN_A_KEY.sub("", name.strip().casefold())


def is_claim_name(name: str) -> bool:
    return ANY_CLAIM_NAME.fullmatch(name_key(name)) is not None


def take(claims: Claims, name: str, value: object, writer: Writer) -> None:
    """Add the claim that a name and its value make, or list them as not judged."""
    key = _claim_key(name)
    if value is None:
        return
    if isinstance(value, dict) and (STATUS_NAME.fullmatch(key) or key in SECTION_NAMES):
        _take_section(claims, name, value, writer)
    elif isinstance(value, list | tuple | dict):
        set_aside(claims, name, value)
    elif STATUS_NAME.fullmatch(key):
        take_status(claims, cell_text(value))
    elif OPTIMAL_NAME.fullmatch(key):
        _take_flag(claims, name, value)
    elif MAKESPAN_NAME.fullmatch(key):
        take_makespan(claims, name, value, writer)
    elif OPTIMUM_NAME.fullmatch(key):
        _take_number(claims, claims.optima, name, value, writer)
    elif BOUND_NAME.fullmatch(key):
        take_bound(claims, name, value, writer)
    else:
        set_aside(claims, name, value)


def _claim_key(name: str) -> str:
    """`Makespan (h)` is a makespan, `Makespan (lower bound)` a bound, `Makespan (old)` neither."""
    key = name_key(name)
    qualifier = QUALIFIER.search(name.strip().casefold())
    if qualifier is None or not NUMBER_NAME.fullmatch(key):
        return key
    words = qualifier["words"]
    if BOUND_NAME.fullmatch(name_key(words)):
        return "bound"
    if says_optimal(words):
        return key if BOUND_NAME.fullmatch(key) else "optimum"
    is_another_name = MAKESPAN_NAME.fullmatch(name_key(words))
    changes_nothing = is_another_name or is_plain(words) or UNIT_WORDS.issuperset(words.split())
    return key if changes_nothing else ""


def settle_optima(claims: Claims) -> None:
    """An optimum is this schedule's makespan, unless the file gives the schedule another."""
    own = list(claims.makespans)
    for optimum in claims.optima:
        if not own:
            claims.makespans.append(optimum)
        if not own or any(stated.is_within_reach(optimum.value) for stated in own):
            claims.optimal = True
        else:
            claims.bounds.append(optimum)
            claims.not_judged.append(f"that the optimum of {optimum.text} can be reached")


def _take_section(claims: Claims, name: str, section: dict[Any, Any], writer: Writer) -> None:
    is_status = STATUS_NAME.fullmatch(name_key(name))
    for key, value in section.items():
        if is_status and isinstance(value, str):
            take_status(claims, value)
        else:
            take(claims, str(key), value, writer)


def set_aside(claims: Claims, name: str, value: object) -> None:
    text = "" if isinstance(value, list | tuple | dict) else cell_text(value)
    if is_number(text) and len(text) < 30:
        claims.not_judged.append(f"{shown(name)} = {text}")
    else:
        claims.not_judged.append(f"{shown(name)} = {shown(str(text))}" if text else shown(name))


def take_makespan(claims: Claims, name: str, value: object, writer: Writer) -> None:
    _take_number(claims, claims.makespans, name, value, writer)


def take_bound(claims: Claims, name: str, value: object, writer: Writer) -> None:
    """A solver with no bound yet prints minus infinity, in one spelling or another."""
    if not re.fullmatch(r"-(inf(inity)?|[0-9.]+e\+?[0-9]{2,})", cell_text(value), re.IGNORECASE):
        _take_number(claims, claims.bounds, name, value, writer)


def _take_number(
    claims: Claims, numbers: list[Stated], name: str, value: object, writer: Writer
) -> None:
    word = str(cell_text(value))
    word = re.sub(r"^([0-9]+),([0-9]{1,2}|[0-9]{4,})$", r"\1.\2", word)  # 1,234 stays unread
    if not is_number(word):
        set_aside(claims, name, value)
        return
    stated = Stated.printed(word, name, writer)
    if all(stated.value != other.value for other in numbers):
        numbers.append(stated)


def _take_flag(claims: Claims, name: str, value: object) -> None:
    word = cell_text(value).casefold()
    if word in ("true", "yes", "1"):
        claims.optimal = True
    elif word not in ("false", "no", "0"):
        set_aside(claims, name, value)


def take_status(claims: Claims, status: str) -> None:
    """Any status that says optimal is a claim, unless it goes on to take that back."""
    status = _without_numbers(claims, status)
    claims.statuses.append(status)
    words = _plain_words(status)
    if SAYS_OPTIMAL.search(words) and DENIES_OPTIMAL.search(words):
        return
    if SAYS_OPTIMAL.search(words) and not HEDGES_OPTIMAL.search(words):
        claims.optimal = True
        return
    is_understood = any(
        says.search(words) for says in (SAYS_OPTIMAL, SAYS_INFEASIBLE, SAYS_NO_SOLUTION)
    )
    if not is_understood and CLAIMS_NOTHING.search(words):
        return
    set_aside(claims, "status", status)
    if not is_understood:
        warn(f"status {shown(status)} is not read as a claim; --claim-optimal makes it one")


def _without_numbers(claims: Claims, status: str) -> str:
    """`feasible, makespan 11, time=0.1` makes a claim, and has a number that is not judged."""
    if not re.search("[0-9]", status) or is_number(status):
        return status
    rest = []
    for clause in clauses_of(status):
        quantity = quantity_in(clause)
        if quantity is not None and NUMBER_NAME.fullmatch(name_key(quantity.name)):
            take(claims, quantity.name, quantity.number, ANYONE)
            continue
        if re.search("[0-9]", clause):
            claims.not_judged.append(shown(clause))
        if not re.fullmatch(r"(?i)(mip)?.?gap[ :=]*0[0.]* ?%?", clause):
            rest.append(clause)
    return ", ".join(rest)


def _plain_words(status: str) -> str:
    """kTimeLimit and TIME_LIMIT both hold the words "time limit"."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", status[:LONGEST_STATUS]).casefold()


def says_infeasible(status: str) -> bool:
    return SAYS_INFEASIBLE.search(_plain_words(status)) is not None


def status_without_solution(claims: Claims, places_some_job: bool) -> str | None:
    """The status that explains why what the file holds is no schedule, if there is one.

    A solver that has no solution may still print zeros, or the values of its relaxation.
    """
    for status in claims.statuses:
        words = _plain_words(status)
        if SAYS_NO_SOLUTION.search(words) or SAYS_INFEASIBLE.search(words):
            return status
        if not places_some_job and SAYS_STOPPED.search(words):
            return status
    return None


def no_solution(claims: Claims, status: str) -> None:
    """Running out of time is no false claim, but to call the model infeasible is one."""
    if not says_infeasible(status):
        said = f" (its status is {shown(status)})" if status else ""
        raise InputError(f"the solver found no solution{said}, so there is no schedule to audit")
    claims.infeasible = True
    claims.optimal = False
    claims.makespans.clear()
    claims.bounds.clear()
    claims.not_judged.clear()
