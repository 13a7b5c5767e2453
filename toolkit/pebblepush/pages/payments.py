"""Lemma 4 as a set of accounts: why the activated machines of a stuck run hold too much.

Pretend that each activated machine gets a rock of weight t, so that its own load, dl + pl, is all
excess. The pretence errs twice, and the machines pay for both errors out of that excess:

- Each tree of the conflict set leaves one machine without a rock, which costs t. With d children
  and f fathers, a machine pays a(1 - d) + b(1 - f) into a pot. Each tree brings in a + b ≥ t.
- A rock weighs less than t, by its shortfall. A machine pays the shortfall of each rock that its
  load inequality names (Claims 2 to 7), and b to each of its other rocks.

Here a = target - t and b = room - t. A machine of Type 2 borrows b/2 from its light rock.
"""

from collections import defaultdict
from fractions import Fraction

from attrs import frozen

from pebblepush.errors import InvariantError
from pebblepush.pages.board import Board
from pebblepush_reference.instance import JobId, Load, Machine, Threshold
from pebblepush_reference.preliminaries import components


@frozen
class MachineAccount:
    machine: Machine
    children: int
    fathers: int
    own_load: Load
    to_pot: Threshold
    to_rocks: dict[JobId, Threshold]
    borrowed: dict[JobId, Threshold]

    @property
    def left(self) -> Threshold:
        paid = self.to_pot + sum(self.to_rocks.values())
        return self.own_load - paid + sum(self.borrowed.values())


@frozen
class RockAccount:
    rock: JobId
    shortfall: Load
    received: Threshold
    lent: Threshold

    @property
    def left(self) -> Threshold:
        return self.received - self.shortfall - self.lent


@frozen
class Payments:
    a: Threshold
    b: Threshold
    machines: list[MachineAccount]
    rocks: list[RockAccount]
    trees: int
    owed_by_pot: Load

    @property
    def loan(self) -> Threshold:
        return loan(self.b)

    @property
    def pot(self) -> Threshold:
        return sum(account.to_pot for account in self.machines)

    @property
    def excess(self) -> Threshold:
        """However the rocks lie, the activated machines carry at least |A|·t and this."""
        machines_left = sum(account.left for account in self.machines)
        rocks_left = sum(account.left for account in self.rocks)
        return machines_left + rocks_left + self.pot - self.owed_by_pot


def loan(b: Threshold) -> Threshold:
    return Fraction(b) / 2


def payments(board: Board) -> Payments:
    """The accounts of a stuck run of Algorithm 2. It is an error if any ends in debt."""
    a = board.thresholds.target - board.t
    b = board.thresholds.room - board.t
    machines = [_machine_account(board, v, a, b) for v in board.level]
    trees = _trees_of_conflict_set(board)
    books = Payments(a, b, machines, _rock_accounts(board, machines), trees, trees * board.t)
    balances = [account.left for account in books.machines]
    balances += [account.left for account in books.rocks]
    if min(balances) < 0 or books.pot < books.owed_by_pot or books.excess <= 0:
        raise InvariantError("Lemma 4 requires that its payments leave no account in debt")
    return books


def _machine_account(board: Board, v: Machine, a: Threshold, b: Threshold) -> MachineAccount:
    children, fathers = board.children(v), board.fathers(v)
    neighbours = children + fathers
    borrowed: dict[JobId, Threshold] = {}
    if len(children) > 1 or not neighbours:
        covered = []
    elif children and board.rule[v] == "rule-2":
        covered = [children[0], board.heaviest_father(v)]
        borrowed[board.rock_to[v][board.light_neighbour(v)]] = loan(b)
    else:
        covered = [max(neighbours, key=lambda u: board.weight(v, u))]
    to_rocks: dict[JobId, Threshold] = {}
    for u in neighbours:
        to_rocks[board.rock_to[v][u]] = board.t - board.weight(v, u) if u in covered else b
    to_pot = a * (1 - len(children)) + b * (1 - len(fathers))
    return MachineAccount(
        v, len(children), len(fathers), board.own_load(v), to_pot, to_rocks, borrowed
    )


def _rock_accounts(board: Board, machines: list[MachineAccount]) -> list[RockAccount]:
    received: dict[JobId, Threshold] = defaultdict(int)
    lent: dict[JobId, Threshold] = defaultdict(int)
    for account in machines:
        for r, amount in account.to_rocks.items():
            received[r] += amount
        for r, amount in account.borrowed.items():
            lent[r] += amount
    return [
        RockAccount(r, board.t - board.rocks[r].weight, received[r], lent[r])
        for r in sorted(received)
    ]


def _trees_of_conflict_set(board: Board) -> int:
    """A machine with no rock inside the conflict set is a tree too."""
    C = board.conflict_set
    inside = {r: rock for r, rock in board.rocks.items() if C.issuperset(rock.machines)}
    parts = components(board.machines, inside)
    return sum(part.machines[0] in C and not part.cycles for part in parts)
