"""The words that are recognised in headers, keys and statuses, mostly as `name_key` spells them."""

import re
from itertools import product

NOT_IN_A_KEY = re.compile(r"\([^()]*\)$|\[[^\[\]]*\]$|[\W_]")


def name_key(name: str) -> str:
    """A name without its case, spacing, punctuation or unit in brackets."""
    return NOT_IN_A_KEY.sub("", name.strip().casefold())


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns))


def _names(stems: str, prefixes: str = "", suffixes: str = "") -> set[str]:
    """Each stem, with or without one of the prefixes and one of the suffixes."""
    choices = product(["", *prefixes.split()], stems.split(), ["", *suffixes.split()])
    return {"".join(parts) for parts in choices}


# Jobs, weights and machines

JOB_NAMES = _names("job task operation order", suffixes="s id name no number")
STEP_NAMES = JOB_NAMES | _names("step op stage phase seq sequence", suffixes="id name no number")
VAGUE_JOB_NAMES = _names("id name item")
OTHER_JOB_NAMES = _names(
    "test case suite spec file class module package path title activity ticket issue key nodeid",
    prefixes="test spec",
    suffixes="s id name path key",
)
"""What jobs are called by the tools that time them, and by those that track them."""
ANY_JOB_NAME = JOB_NAMES | VAGUE_JOB_NAMES | OTHER_JOB_NAMES | {"items"}
WEIGHT_NAMES = _names(
    "weight time duration size length load cost hours minutes seconds pt",
    prefixes="job task processing process proc run",
    suffixes="s",
)
OTHER_WEIGHT_NAMES = _names(
    "time duration elapsed runtime effort estimate hours hrs minutes mins seconds secs ms points",
    prefixes="test avg average mean median est estimated expected execution elapsed wall story",
    suffixes="s ms sec secs seconds min mins minutes h hrs hours",
)
ANY_WEIGHT_NAME = WEIGHT_NAMES | OTHER_WEIGHT_NAMES
_MACHINES = "machine resource server processor worker host mc"
_MACHINE_SUFFIXES = "s id ids name names no number list"
ELIGIBILITY_NAMES = _names(
    _MACHINES, "eligible allowed usable compatible possible", _MACHINE_SUFFIXES
) | {"eligible", "eligibility", "allowed", "allowedon", "canrunon", "whocandoit"}
ALLOWED_NAMES = _names(
    "eligible eligibility allowed usable compatible possible qualified canrun canuse cando", "is"
)
"""Beside a column of machines, a yes or a no for each row's pair."""
MACHINE_NAMES = (
    ELIGIBILITY_NAMES | _names(_MACHINES, "assigned", _MACHINE_SUFFIXES) | {"assignedto"}
)
_HOLDERS = "owner assignee responsible person employee staff operator shard runner agent node"
PLAN_NAMES = (
    (
        _names(
            f"{_MACHINES} {_HOLDERS}",
            "assigned current present planned scheduled allocated actual task job",
            "s id name no number index",
        )
        | _names("assigned allocated scheduled planned", suffixes="to on")
        | _names("assignment allocation plan", prefixes="current present")
        | {"who", "doneby", "ownedby", "ranon"}
    )
    - ELIGIBILITY_NAMES
    - OTHER_JOB_NAMES
)
"""A column that says where each job is now, which is not where it may go."""
ANY_MACHINE_NAME = MACHINE_NAMES | PLAN_NAMES
JOB_WORDS = "job|task|item|operation|op|j|t"
MACHINE_WORDS = (
    "machine|mach|worker|processor|server|resource|bin|group|shard|runner|node|agent|mc|m"
)
"""These may stand before a number, as in `Machine 2`."""
TOTAL = re.compile(
    r"(?i)\W*((grand|sub)[ -]?)?(totals?|totale|totaal|sum|summe|gesamt|overall)"
    r"( (time|duration|hours|minutes|seconds|jobs|tasks|tests|of all))?( \((\d+ )?[a-z]+\))?\W*"
)
WHOLE = re.compile(r"(?i)all( jobs| tasks| tests)?|\.")
"""pandas calls a total "All", and `du` calls it ".". These may also name a job."""
STATISTIC = re.compile(r"(?i)(average|avg|mean|median|max(imum)?|min(imum)?)( time| duration)?:?")

# The other columns and keys of an instance

NOTE_NAMES = _names("note remark comment description total sum count", suffixes="s")
OTHER_ROLES = ("machines", "time", "due", "date", "deadline", "priority")
SPEAKS_OF_MACHINES = re.compile(
    r"machine|eligib|allow|^(who)?can(run|do|use|go|be)|runs?on|qualified|onlyon|pinned|restricted"
)
QUALIFIES_MACHINES = re.compile(
    r"(alt|alternat(e|ive)|backup|fallback|second(ary)?|other|excluded|forbidden)"
    r"(machine|worker|server|resource)s?"
    r"|alternat(e|ive)s?|backup|fallback|excluded|forbidden|except|not(on|allowed)|cannot(use|runon)"
)
QUANTITY_NAMES = {"quantity", "qty", "count", "repeats"}
COPIES_NAMES = _names("copies replicas", "n num numberof noof") | {"replicationfactor"}
TOGETHER_NAMES = _names("together samemachine affinity colocate", "keep", "group with as") | {
    "mustrunwith"
}
APART_NAMES = _names(
    "apart antiaffinity conflicts notwith incompatible separate", "keep", "group from with"
)
SOUNDS_LIKE_A_RULE = re.compile(
    "together|^apart|copies|replica|affinit|samemachine|^speeds?$|^maxjobs"
)
SPEED_NAMES = _names("speed speeds speedfactor", "machine relative")
CAP_NAMES = _names(
    "maxjob maxjobs maxtasks maximumjobs maximumnumberofjobs maxnumberofjobs joblimit jobcap slots",
    suffixes="permachine",
)
RULE_KEYS = TOGETHER_NAMES | APART_NAMES | COPIES_NAMES | SPEED_NAMES | CAP_NAMES
DEDICATED_NAMES = _names(
    "dedicated preload baseload initialload existingload fixedload startingload reserved busy "
    "alreadybusy alreadybooked booked committed",
    suffixes="load time hours minutes seconds",
)
VAGUE_LOAD_NAMES = {"load", "currentload"}
"""Of a machine: its dedicated load, unless the table only sums up a plan."""
VAGUE_LIMIT_NAMES = _names(
    "capacity cap limit max maximum available availability rate efficiency count quantity",
    suffixes="hours load time",
)
"""Of a machine: a number of jobs, a time or a speed."""
IN_SERVICE_NAMES = _names("active enabled online inservice inuse", prefixes="is")
OTHER_QUANTITY = re.compile(
    r".*(start|end|finish|release|arrival|setup|profit|value|price|revenue|penalty|score|rank|memory"
    r"|ram|disk|width|height|depth|volume|std|stddev|percent|year|age)s?"
    r"|mem|min|max|mean|median|avg|low|high|best|worst|likely|actual|planned|old|new|before|after"
    r"|(run|trial|try|attempt|sample|day|week|step|stage)[0-9]+|p(50|75|90|95|99)"
)
"""A column of numbers that is hardly a machine's times."""
TAG_NAMES = {"tags", "labels", "markers", "categories"}
FLAG_NAMES = _names(
    "urgent rush important critical done completed finished active enabled optional required "
    "mandatory fragile flaky slow skip flag approved blocked late",
    prefixes="is",
)
"""A yes or a no about the job, which looks just like a machine's marks."""
END_NAMES = {
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("from", "to"),
    ("node1", "node2"),
    ("id1", "id2"),
    ("vertex1", "vertex2"),
    ("fromnodeid", "tonodeid"),
}
MOMENT_NAMES = _names("timestamp unixts unixtime ts epoch date datetime year")
POOL_KEYS = _names("machines workers shards runners processors", "num n numberof noof") | {"m"}
SETTING_KEYS = (
    (POOL_KEYS - {"m"})
    | _names("bins", "num n numberof noof")
    | {"dedicated", "capacity", "bincapacity", "deadline"}
)
"""Among names and weights, these are more likely a setting than a job."""
WEIGHT_LISTS = _names(
    "jobs weights durations timings times tests tasks sizes", "job test processing"
)
METADATA_KEYS = {"meta", "metadata", "info"}


def names_a_setting(name: str) -> bool:
    return name[:1].isalpha() and name[-1].isalpha() and name_key(name) in SETTING_KEYS


# The other columns and keys of a schedule

VALUE_NAMES = {
    *("value", "val", "varvalue", "x", "y", "solution", "level", "activity", "primal"),
    *("assigned", "isassigned", "assign", "selected", "isselected", "chosen", "active", "used"),
    *("share", "fraction", "flag", "indicator", "decision", "binary", "picked"),
}
VARIABLE_NAMES = {"name", "variable", "variablename", "var", "varname", "column", "key"}
HOLDER_NAMES = (ANY_MACHINE_NAME | {"assignment", "bin", "group"}) - VALUE_NAMES
"""The column that says which machine holds the job."""
NOT_MARKS = WEIGHT_NAMES | {"", "start", "end", "position", "index"}
"""These may hold only 0 and 1 by chance."""
RUN_NAMES = {"run", "runid", "iteration", "iter", "solutionid", "solutionno", "incumbent", "trial"}
NEW_PLAN_NAME = re.compile(r"(new|proposed|suggested|optimal|optimi[sz]ed|final|best|target)\w+")
SCHEDULE_KEYS = [
    *("assignment", "assignments", "schedule", "solution", "solutions", "assign", "allocation"),
    *("plan", "machineof", "x", "bins", "groups", "partition", "variables", "vars", "result"),
]
"""Where a file with claims keeps its schedule. The first that it has is taken."""
NOTE_KEY = re.compile(
    r".*(time|gap|seed|nodes|iterations|seconds|solver|algorithm|method|instance|version|loads?)"
    r"|name|date|comment|note|description|elapsed|total|(n|num|numberof)(machines|jobs)"
)

# Claims

_MAKESPAN = r"(makespan|schedulelength|cmax|max(imum)?load|obj(ective)?(function)?)(val(ue)?)?"
MAKESPAN_NAME = re.compile(
    rf"(the)?(best|final|total|min|minimum|minimi[sz]ed)?{_MAKESPAN}(found|achieved)?(is)?|primalbound"
)
OPTIMUM_NAME = re.compile(
    rf"(the)?(optimal|optimum|opt){_MAKESPAN}(is)?|optimum|optimal(solution)?(value|cost)"
)
BOUND_NAME = re.compile(r"(best|mip)?(lower|dual|obj(ective)?)?bound|lb|objboundc")
STATUS_NAME = re.compile(
    r"(model|solver?|solution|termination)?status(name|string)?|termination(condition)?"
)
OPTIMAL_NAME = re.compile(r"(is|prove[nd])?optimal")
OPTIMAL_SCHEDULE_NAME = re.compile(r"(the)?(optimal|optimum)\w+")
NUMBER_NAME = _any_of(MAKESPAN_NAME.pattern, OPTIMUM_NAME.pattern, BOUND_NAME.pattern)
CLAIM_NAME = _any_of(NUMBER_NAME.pattern, STATUS_NAME.pattern, OPTIMAL_NAME.pattern)
UNIT_WORDS = {"in", "time", "unit", "units"}
GAP_NAME = re.compile(r"(mip|optimality)?(rel(ative)?)?gap")
SECTION_NAMES = METADATA_KEYS | {"stats", "statistics", "summary", "metrics", "solver"}
"""What is under these keys is about this schedule. Under `baseline`, say, it would not be."""
MENTIONS_A_CLAIM = re.compile(
    r"(?i)optim(al|um)|makespan|c_?max|max\w* load|objective|\bbound|status"
    r"|\b(gap|obj|opt|lb|ub)\b"
)

# Statuses, as words in lower case. Each pattern has to match a whole clause.

_SCHEDULE = (
    r"(job |task |integer |feasible )?"
    r"(solution|schedule|assignments?|allocation|plan|result|makespan)"
)
_PROVEN = r"((prove[nd]|provably|certified|global(ly)?|integer) )?"
_FOUND = r"( (is|was|has been))?( (found|reached|prove[nd]|certified))?"
_SUBJECT = rf"((the |this )?({_SCHEDULE}|problem|model|status|it|this)( is| was| has been)? )?"
SAYS_OPTIMAL = _any_of(
    rf"(found )?(the |an? )?(best |final )?{_PROVEN}(optimal|optimum|optimality|opt)"
    rf"( {_SCHEDULE})?{_FOUND}( of jobs| true)?",
    rf"{_SUBJECT}(the |an? )?{_PROVEN}(optimal|optimum)( {_SCHEDULE})?",
    rf"{_SUBJECT}(solved|prove[nd]) (to {_PROVEN}optimality|optimally|to be optimal)",
)
SAYS_NOTHING = _any_of(
    rf"(found )?(the |an? |this )?((best|final) )*({_SCHEDULE}|feasible|best|final)"
    rf"{_FOUND}( of jobs)?",
    rf"{_SUBJECT}(solved|found|prove[nd]|certified|feasible)",
    r"ok|no errors|success|status|minimi[sz]e|optimization terminated successfully",
)
"""Beside these alone, "optimal" is said of this schedule, and without a hedge."""
SAYS_NOT_OPTIMAL = _any_of(
    r"(integer )?(sub|non|not|near) ?(prove[nd] )?optimal|optimality not prove[nd]|optimal false",
    r"all solutions|satisfied|none",
)
SAYS_STOPPED = _any_of(
    r"(max |total |stall )?(time|nodes?|solution|iteration|memory|gap|work) ?limit"
    r"( reached| exceeded)?",
    r"stopped( on \w+( \w+)?| with code \d+)?|time ?out|timed out|unknown|(user )?interrupt(ed)?",
)
SAYS_INFEASIBLE = re.compile(
    rf"{_SUBJECT}(integer |primal |prove[nd] )?(infeasible( or unbounded)?|unsatisfiable|empty)"
)
SAYS_NO_SOLUTION = re.compile(
    r"no (integer |feasible )?solution( found| available| exists)?|not solved|(integer )?undefined"
)


def is_claim_name(name: str) -> bool:
    return CLAIM_NAME.fullmatch(name_key(name)) is not None
