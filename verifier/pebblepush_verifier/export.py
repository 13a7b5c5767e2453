"""The claims as one SMT-LIB script, for another solver. No verdict of ours rests on this file."""

from contextlib import suppress

from pebblepush_verifier.check import all_claims, all_leaves, conjunction
from pebblepush_verifier.claims import Claim, LimitError, RejectedError
from pebblepush_verifier.instance import Instance
from pebblepush_verifier.placement import Placements
from pebblepush_verifier.result import Count, Result

MAX_EXTRA_UNKNOWNS = 20_000
"""In the models of all the counts that the verifier settles without one."""


def smtlib(instance: Instance, result: Result) -> str:
    """A script on which any SMT solver answers `unsat` exactly if every claim holds.

    It asserts that some claim is false, or that some count's big jobs can be placed after all.
    """
    try:
        claims = list(all_claims(instance, result))
    except RejectedError as error:
        return _script(f"; Rejected before any calculation: {error.condition}.\n", ["true"])
    except LimitError:
        return _script("; Undecided: the certificate is past a size limit.\n", ["true"])
    needed = [claim for claim in claims if isinstance(claim, Placements)]
    extra, left_out = _extra_models(instance, result, needed)
    preamble = [
        "; xK_J_V is the share of big job J on machine V in count K. All are numbered from 0.\n",
        f"; Counts too large for a model, and stated by their sums alone: {left_out}.\n",
    ]
    faults = [f"(not {conjunction(claim for claim in claims if isinstance(claim, Claim))})"]
    for k, model in enumerate(needed + extra):
        preamble.append(model.declarations(f"x{k}"))
        faults.append(model.formula(f"x{k}"))
    return _script("".join(preamble), faults)


def _extra_models(
    instance: Instance, result: Result, needed: list[Placements]
) -> tuple[list[Placements], int]:
    """Models for the other counts while the limit allows, and how many counts get none.

    A witness that holds shows that its model has no solution, so these change no answer. They
    let the other solver find that out for itself.
    """
    has_model = {frozenset(model.case.placed.items()) for model in needed}
    models = []
    counts = 0
    unknowns_left = MAX_EXTRA_UNKNOWNS
    for leaf in all_leaves(instance, result):
        if isinstance(leaf.proof, Count) and frozenset(leaf.case.placed.items()) not in has_model:
            counts += 1
            with suppress(LimitError):
                activated = leaf.case.machines(leaf.proof.activated)
                models.append(Placements.of(leaf.case, activated, unknowns_left))
                unknowns_left -= len(list(models[-1].all_shares()))
    return models, counts - len(models)


def _script(preamble: str, faults: list[str]) -> str:
    some_fault = "(or false\n" + "\n".join(faults) + ")"
    return f"(set-logic ALL)\n{preamble}(assert {some_fault})\n(check-sat)"
