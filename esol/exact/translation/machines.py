"""Finds tasks that must not overlap, however that is worded, and gives each machine to CP-SAT's `no_overlap`."""

from collections import Counter
from collections.abc import Iterator

from esol.exact.translation.formulas import AnyOf, Formula, IsZero, Node, Not, alternatives, excess
from esol.exact.translation.reader import Reader
from esol.exact.translation.sums import FALSE
from esol.exact.translation.tasks import Task, Tasks

_MOST_MACHINES = 64  # that a task may choose among


class Machines:
    def __init__(self, reader: Reader, tasks: Tasks) -> None:
        self._reader, self._tasks = reader, tasks

    def _disjunction(self, formula: Formula) -> tuple[Task, Task, list[Formula]] | None:
        """Two tasks of which one ends before the other starts, unless one of some other formulas holds."""
        if not isinstance(formula, AnyOf) or len(parts := alternatives(formula)) > 4:
            return None
        gaps = [gap for part in parts if (gap := excess(part)) is not None]
        if len(gaps) != 2:
            return None
        both = [variable for variable in gaps[0].coefs if variable in gaps[1].coefs]
        if len(both) != 2:
            return None
        first, second = both if gaps[0].coefs[both[0]] > 0 else both[::-1]
        ours, theirs = self._tasks.ending_by(gaps[0], first, second), self._tasks.ending_by(gaps[1], second, first)
        return ours and theirs and (ours, theirs, [part for part in parts if excess(part) is None])

    def take(self, formulas: list[Formula]) -> list[Formula]:
        """Adds a `no_overlap` for each group of tasks that are pairwise apart, and gives the other formulas."""
        found = [(formula, self._disjunction(formula)) for formula in formulas]
        matches = [match for _, match in found if match]
        together = Counter((task, part) for *tasks, escapes in matches for task in tasks for part in escapes)
        edges = [(formula, match and self._pairs(*match, together)) for formula, match in found]
        neighbours: dict[Task, set[Task]] = {}
        for _, pairs in edges:
            for ours, theirs in pairs or ():
                neighbours.setdefault(ours, set()).add(theirs)
                neighbours.setdefault(theirs, set()).add(ours)
        covered: dict[Task, set[Task]] = {task: set() for task in neighbours}
        for clique in _cliques(neighbours):
            self._tasks.keep_apart(clique)
            for task in clique:
                covered[task].update(clique)
        return [formula for formula, pairs in edges if not pairs or any(b not in covered[a] for a, b in pairs)]

    def _pairs(
        self, ours: Task, theirs: Task, escapes: list[Formula], together: Counter[tuple[Task, Formula]]
    ) -> list[tuple[Task, Task]]:
        """The escapes as absences of the tasks. Which task an absence is given to affects only the speed."""
        reader, presences = self._reader, []
        match escapes:
            case []:
                return [(ours, theirs)]
            case [Not(inner=IsZero(expression=difference))] if len(difference.coefs) == 2 and not difference.constant:
                (left, left_coef), (right, right_coef) = difference.coefs.items()
                if left_coef == -right_coef and reader.encodings.size(left) <= _MOST_MACHINES:
                    if (left < right) != (ours.start < theirs.start):  # arrays with one index are laid out alike
                        left, right = right, left
                    equals = reader.encodings.equals
                    presences = [(equals(left, at), equals(right, at)) for at in reader.model.values(left)]
            case [one] | [one, _] if not any(isinstance(escape, Node) for escape in escapes):
                other = escapes[1] if len(escapes) == 2 else FALSE
                if together[ours, one] + together[theirs, other] < together[ours, other] + together[theirs, one]:
                    one, other = other, one
                presences = [(~reader.literal(one), ~reader.literal(other))]
        return [(ours._replace(presence=a), theirs._replace(presence=b)) for a, b in presences if FALSE not in (a, b)]


def _cliques(neighbours: dict[Task, set[Task]]) -> Iterator[list[Task]]:
    """Greedily, groups of three or more tasks that are all neighbours."""
    rank = {task: at for at, task in enumerate(neighbours)}
    unseen = {task: set(others) for task, others in neighbours.items()}
    for task, others in unseen.items():
        while others:
            clique = [task, min(others, key=rank.__getitem__)]
            candidates = neighbours[task] & neighbours[clique[1]]
            while candidates:
                clique.append(min(candidates & others or candidates, key=rank.__getitem__))
                candidates &= neighbours[clique[-1]]
            for member in clique:
                unseen[member].difference_update(clique)
            if len(clique) > 2:
                yield clique
