"""How a search under rules or a deadline ends: with an answer, a proof of none, or neither."""

from fractions import Fraction
from typing import Any

from pebblepush.errors import UndecidedError
from pebblepush.instance import Instance
from pebblepush.results.answers import Answer, InfeasibleError, confirm, with_format
from pebblepush.results.load_bars import loads_by_machine
from pebblepush.results.reasons import in_words
from pebblepush.results.rule_reasons import in_words_with_rules
from pebblepush.solving.claims import bound_claims, schedule_claims
from pebblepush.tighten.best import Best
from pebblepush_verifier.instance import rules_of

RATIO_WITH_RULES = Fraction(2)


def require_schedule(best: Best, stopped: str) -> None:
    """One that obeys the rules, and meets the goal if there is one."""
    instance, proof, goal = best.instance, best.proof, best.goal
    if proof is not None and best.bound >= best.beyond_all_loads:
        why = in_words_with_rules(instance, proof, is_infeasible=True)
        claims = {"infeasible": True, "certificate": bound_claims(instance, proof)["certificate"]}
        raise _infeasible(instance, "No schedule obeys the rules.", why, claims)
    if goal is not None and best.bound > goal:
        why = (in_words if instance.rules is None else in_words_with_rules)(instance, proof)
        raise _infeasible(
            instance, "No schedule meets the deadline.", why, bound_claims(instance, proof)
        )
    if not best.has_schedule:
        raise UndecidedError(
            "UNDECIDED: neither a schedule that obeys the rules nor a proof that none does "
            f"was found ({stopped})"
        )
    if goal is not None and best.makespan > goal:
        interval = f"[{instance.text(best.bound)}, {instance.text(best.makespan)}]"
        raise UndecidedError(
            f"UNDECIDED: the deadline was neither met nor refuted ({stopped}); the search "
            f"left the optimum in {interval}"
        )


def _infeasible(instance: Instance, fact: str, why: str, claims: dict[str, Any]) -> InfeasibleError:
    result = with_format({"about": {"bound": why}} | claims, instance.rules is not None)
    return InfeasibleError(f"{fact} {why}", result, confirm(instance, claims))


def answer_with_rules(best: Best, stopped: str) -> Answer:
    """The guarantee is stated only where it is met, which `apart` may prevent."""
    instance, proof = best.instance, best.proof
    has_guarantee = best.meets(RATIO_WITH_RULES) and not rules_of(instance).apart
    guarantee = RATIO_WITH_RULES if has_guarantee else None
    claims = schedule_claims(instance, best.placement) | bound_claims(instance, proof)
    checked = claims | {"guarantee": guarantee and str(guarantee), "optimal": best.meets(1)}
    theorem = "Lenstra, Shmoys and Tardos"
    if not has_guarantee:
        theorem = "none is known with `apart`" if rules_of(instance).apart else "not shown here"
    return Answer(
        **claims,
        verdict=confirm(instance, checked),
        guarantee=guarantee,
        algorithm="rules",
        about={
            "theorem": theorem,
            "bound": in_words_with_rules(instance, proof),
            "stopped": stopped,
        },
        checks_passed=0,
        loads=loads_by_machine(instance, claims["assignment"]),
        has_rules=True,
    )
