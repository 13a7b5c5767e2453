"""A schedule in which a job may be split between its machines, until a case places it."""

from collections.abc import Sequence

from attrs import frozen

from pebblepush_reference.instance import Instance


@frozen
class _Move:
    """Part of a job could go from one machine to another."""

    job: int
    source: int
    destination: int


class SplitJobs:
    """`parts[v]` has the weight on v of each job that is not placed. `work` counts the effort."""

    def __init__(self, problem: Instance, t: int, start: Sequence[int]) -> None:
        self.jobs = problem.movable
        self.t = t
        self.start = start
        self.fixed_load = list(problem.dedicated_load)
        self.load = list(problem.dedicated_load)
        self.placed: list[set[int]] = [set() for _ in self.load]
        self.parts: list[dict[int, int]] = [{} for _ in self.load]
        for j, job in self.jobs.items():
            self.parts[start[j]][j] = job.weight
            self.load[start[j]] += job.weight
        self.work = 0

    def fits(self, j: int, v: int) -> bool:
        return self.fixed_load[v] + self.jobs[j].weight <= self.t

    def place(self, j: int, v: int) -> None:
        for u in self.jobs[j].machines:
            self.load[u] -= self.parts[u].pop(j, 0)
        self.load[v] += self.jobs[j].weight
        self.fixed_load[v] += self.jobs[j].weight
        self.placed[v].add(j)

    def release(self, j: int, v: int) -> None:
        self.parts[v][j] = self.jobs[j].weight
        self.fixed_load[v] -= self.jobs[j].weight
        self.placed[v].remove(j)

    def placement(self) -> list[int]:
        """The schedule, once no job is split."""
        placement = list(self.start)
        for v, parts in enumerate(self.parts):
            for j in (*self.placed[v], *parts):
                placement[j] = v
        return placement

    def most_urgent_split_job(self) -> int | None:
        """One that fits on fewer than two machines, or else the heaviest."""
        chosen, highest = None, (0, 0)
        for parts in self.parts:
            self.work += 1 + len(parts) // 4
            for j, part in parts.items():
                weight = self.jobs[j].weight
                if part < weight:
                    priority = (self._urgency(j), weight)
                    if priority > highest:
                        chosen, highest = j, priority
        return chosen

    def _urgency(self, j: int) -> int:
        job = self.jobs[j]
        most_load = self.t - job.weight
        places = sum(self.fixed_load[u] <= most_load for u in job.machines)
        return max(2 - places, 0)

    def balance(self) -> list[int] | None:
        """Shift parts of jobs until no load is above t, or return machines that cannot shed any."""
        for root in range(len(self.load)):
            while self.load[root] > self.t:
                reached_by = self._search_for_room(root)
                last = next(reversed(reached_by), root)
                if self.load[last] >= self.t:
                    return [root, *reached_by]
                self._shift(root, last, reached_by)
        return None

    def _search_for_room(self, root: int) -> dict[int, _Move]:
        """How each machine can be reached from the root, up to the first that has room."""
        reached_by: dict[int, _Move] = {}
        queue = [root]
        for u in queue:
            self.work += 3 + len(self.parts[u])
            for j in self.parts[u]:
                for v in self.jobs[j].machines:
                    if v not in reached_by and v != root:
                        reached_by[v] = _Move(j, u, v)
                        if self.load[v] < self.t:
                            return reached_by
                        queue.append(v)
        return reached_by

    def _shift(self, root: int, end: int, reached_by: dict[int, _Move]) -> None:
        path = [reached_by[end]]
        while path[-1].source != root:
            path.append(reached_by[path[-1].source])
        movable = min(self.parts[move.source][move.job] for move in path)
        amount = min(self.load[root] - self.t, self.t - self.load[end], movable)
        for move in path:
            source, destination = self.parts[move.source], self.parts[move.destination]
            destination[move.job] = destination.get(move.job, 0) + amount
            source[move.job] -= amount
            if not source[move.job]:
                del source[move.job]
        self.load[root] -= amount
        self.load[end] += amount
