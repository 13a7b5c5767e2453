"""How a guess ends: a load chart, or the certificate as a sum to check by hand."""

import math
from collections import Counter
from typing import Any

from pebblepush.instance import Instance, loads_of
from pebblepush_reference.certificate import Certificate, Group
from pebblepush_reference.instance import Placement
from pebblepush_verifier.rule import Rule, fits

MOST_ROWS = 60


def load_chart(instance: Instance, placement: Placement) -> dict[str, Any]:
    loads = loads_of(instance, placement)
    most = max([*loads, 1])
    shown = sorted(sorted(range(len(loads)), key=lambda v: -loads[v])[:MOST_ROWS])
    parts = {v: [("dedicated", "dedicated", instance.dedicated[v])] for v in shown}
    for j, v in enumerate(placement):
        if v in parts:
            parts[v].append(("job", instance.jobs[j], instance.weights[j]))
    rows = [
        {
            "machine": instance.machines[v],
            "load": instance.text(loads[v]),
            "parts": [
                {
                    "kind": kind,
                    "name": f"{name}: {instance.text(load)}",
                    "percent": 10_000 * load // most / 100,
                }
                for kind, name, load in (
                    parts[v] if len(parts[v]) <= MOST_ROWS else [("job", "all jobs", loads[v])]
                )
                if load
            ],
        }
        for v in shown
    ]
    return {"chart": rows, "left_out": len(loads) - len(shown)}


def certificate_sum(instance: Instance, certificate: Certificate) -> dict[str, Any]:
    """The lines of the argument, each a label and a calculation."""
    return {"sum": _Sum(instance, certificate).lines()}


class _Sum:
    def __init__(self, instance: Instance, certificate: Certificate) -> None:
        self.instance, self.certificate, self.t, self.n = (
            instance,
            certificate,
            certificate.t,
            instance.text,
        )
        self.rule = rule = Rule(instance, certificate.t)
        self.fit = {
            j: [
                v
                for v in instance.eligible[j]
                if fits(instance.weights[j], rule.dedicated[v], self.t)
            ]
            for j in sorted(rule.big)
        }

    def lines(self) -> list[tuple[str, str]]:
        for j in (j for j in self.fit if not self.fit[j]):
            least = min(self.rule.dedicated[v] for v in self.instance.eligible[j])
            return [
                (
                    f"Job {self.instance.jobs[j]} on its emptiest machine",
                    f"{self.n(least)} + {self.n(self.instance.weights[j])} > {self.n(self.t)}",
                )
            ]
        return self.hall() if self.certificate.hall_set else self.count()

    def hall(self) -> list[tuple[str, str]]:
        inside = set(self.certificate.hall_set)
        jobs = [self.instance.jobs[j] for j in self.fit if inside.issuperset(self.fit[j])]
        return [
            ("Machines", _few([self.instance.machines[v] for v in sorted(inside)])),
            (f"Jobs above half of {self.n(self.t)} that fit only there", _few(jobs)),
            ("No machine holds two, and yet", f"{len(jobs)} jobs > {len(inside)} machines"),
        ]

    def count(self) -> list[tuple[str, str]]:
        n, weights = self.n, self.instance.weights
        activated = {v for group in self.certificate.groups for v in group.machines}
        confined = [
            weights[j]
            for j in sorted(self.rule.small)
            if activated.issuperset(self.instance.eligible[j])
        ]
        step, lines, rooms = math.gcd(*confined) or 1, [], []
        for group in self.certificate.groups:
            dedicated, (least, working) = (
                sum(self.rule.dedicated[v] for v in group.machines),
                self.big_load(group),
            )
            room = len(group.machines) * self.t - dedicated - least
            rooms.append(room // step * step)
            rounded = (
                f", down to a multiple of {n(step)}: {n(rooms[-1])}" if rooms[-1] != room else ""
            )
            names = _few([self.instance.machines[v] for v in group.machines])
            lines += [(f"Least big-job load on {names}", working)] if least else []
            lines.append(
                (
                    f"Room on {names}",
                    (
                        f"{len(group.machines)} × {n(self.t)} − {n(dedicated)} dedicated − "
                        f"{n(least)} big = {n(room)}{rounded}"
                    ),
                )
            )
        return [
            *lines[: 2 * MOST_ROWS],
            *([("All the rooms", self.added(rooms))] if len(rooms) > 1 else []),
            ("Small jobs that can go nowhere else", self.added(confined)),
            ("They do not fit", f"{n(sum(confined))} > {n(sum(rooms))}"),
        ]

    def big_load(self, group: Group) -> tuple[int, str]:
        inside, price, n = set(group.machines), group.prices, self.n
        offers = {
            j: min(price.get(v, 0) + self.instance.weights[j] * (v in inside) for v in fit)
            for j, fit in self.fit.items()
        }
        least = sum(offers.values()) - sum(price.values())
        paid = _few([f"{n(x)} ({self.instance.jobs[j]})" for j, x in offers.items() if x], " + ")
        if not price:
            return least, f"{paid} = {n(least)}"
        prices = _few([f"{n(x)} ({self.instance.machines[v]})" for v, x in price.items()], " − ")
        return least, f"cheapest offers {paid}, less prices {prices} = {n(least)}"

    def added(self, terms: list[int]) -> str:
        parts = [f"{count} × " * (count > 1) + self.n(x) for x, count in Counter(terms).items()]
        total = self.n(sum(terms))
        return f"{_few(parts, ' + ')} = {total}" if len(terms) > 1 else total


def _few(words: list[str], between: str = ", ") -> str:
    more = [f"{len(words) - MOST_ROWS:,} more"] if len(words) > MOST_ROWS else []
    return between.join(words[:MOST_ROWS] + more)
