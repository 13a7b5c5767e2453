"""Results for instances with rules: honest ones, and ones where the result or a rule is changed."""

from copy import deepcopy
from fractions import Fraction

from pebblepush import Instance
from ruled import mixed_document, result_of, times_of

FORMAT = {"format": "pebblepush-result/3"}
RULE_KEYS = ["speeds", "max_jobs", "together", "apart", "dedicated"]


def random_ruled_result(random):
    """The instance's document, and a result that may be false."""
    document = mixed_document(random, most_jobs=5)
    if random.random() < 0.3:
        return document, _guessed(random, document)
    result = result_of(Instance.from_document(document))
    for _ in range(random.choice([0, 1, 1, 2])):
        document, result = deepcopy(document), deepcopy(result)
        random.choice(CHANGES)(random, document, result)
    return document, result


def _guessed(random, document):
    """Cases, twins and values by chance, which the solver would seldom write."""
    machines, jobs = document["machines"], list(times_of(document))

    def node(depth):
        if depth and random.random() < 0.8:
            cases = {v: node(depth - 1) for v in machines if random.random() < 0.9}
            twins = {v: random.choice(machines) for v in cases if random.random() < 0.25}
            return {"job": random.choice(jobs), "cases": cases | twins}
        values = {job: random.randint(1, 2) for job in jobs if random.random() < 0.6}
        amounts = ({v: random.randint(0, top) for v in machines} for top in (2, 1, 1))
        return {"values": values} | dict(
            zip(["caps", "rates", "count_rates"], amounts, strict=True)
        )

    return FORMAT | {"certificate": {"t": random.randint(0, 12)} | node(random.randint(0, 2))}


def _drop_a_rule(random, document, result):
    document.pop(random.choice(RULE_KEYS), None)


def _other_rules(random, document, result):
    key, ids = random.choice(["together", "apart"]), [job["id"] for job in document["jobs"]]
    document[key] = [random.sample(ids, min(2, len(ids)))]


def _other_cap(random, document, result):
    document["max_jobs"] = {random.choice(document["machines"]): random.randint(0, 3)}


def _move_a_job(random, document, result):
    if result.get("assignment"):
        job = random.choice(list(result["assignment"]))
        result["assignment"][job] = random.choice(document["machines"])


def _raise_the_guess(random, document, result):
    if result.get("certificate"):
        result["certificate"]["t"] = int(Fraction(result["certificate"]["t"])) + random.randint(
            1, 2
        )


def _claim_infeasible(random, document, result):
    certificate = result.get("certificate")
    result.clear()
    result |= FORMAT | {"infeasible": True, "certificate": certificate}


def _change_the_certificate(random, document, result):
    node = result.get("certificate") or {}
    while node.get("cases") and random.random() < 0.6:
        inner = node["cases"][random.choice(list(node["cases"]))]
        node = inner if isinstance(inner, dict) else {}
    key = random.choice(["values", "caps", "rates", "cases"])
    if node.get(key):
        name = random.choice(list(node[key]))
        if key == "cases":
            del node[key][name]
        else:
            node[key][name] = max(0, node[key][name] + random.choice([-1, 1]))


CHANGES = [
    _drop_a_rule,
    _other_rules,
    _other_cap,
    _move_a_job,
    _raise_the_guess,
    _claim_infeasible,
    _change_the_certificate,
]
