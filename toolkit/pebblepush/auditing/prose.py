"""Claims in a heading or a sentence. Its claims count only if the whole of it is understood."""

from pebblepush.auditing import claims
from pebblepush.auditing.clauses import clauses_of, is_plain, quantity_in, says_optimal
from pebblepush.auditing.submission import ANYONE, Claims
from pebblepush.support.wording import shown


def take_prose(found: Claims, text: str) -> None:
    """`Schedule (makespan 11)` makes a claim. `Greedy, makespan 15` may be of another schedule."""
    if not is_understood(text):
        found.not_judged.append(shown(text))
        if claims.SAYS_OPTIMAL.search(text.casefold()):
            found.statuses.append(text)  # it may say why there is no schedule
        return
    for clause in clauses_of(text):
        quantity = quantity_in(clause)
        if quantity is not None:
            claims.take(found, quantity.name, quantity.number, ANYONE)
        elif says_optimal(clause):
            found.optimal = True


def is_understood(text: str) -> bool:
    clauses = clauses_of(text)
    others = [clause for clause in clauses if not _is_claim(clause)]
    return len(others) < len(clauses) and all(map(is_plain, others))


def _is_claim(clause: str) -> bool:
    quantity = quantity_in(clause)
    if quantity is None:
        return says_optimal(clause)
    return claims.NUMBER_NAME.fullmatch(claims.name_key(quantity.name)) is not None
