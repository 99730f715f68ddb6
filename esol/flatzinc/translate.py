"""From FlatZinc to a checked `Problem`, and from its solutions back."""

from collections.abc import Iterator, Mapping
from typing import Any

from esol.errors import Source
from esol.flatzinc.flat import Operand, SetVar, Var, variables_in
from esol.flatzinc.lowering import check_calls, lower_calls
from esol.flatzinc.passes.aliases import Aliases
from esol.flatzinc.passes.bounds import bound_variables
from esol.flatzinc.passes.cases import define_by_cases
from esol.flatzinc.passes.definitions import break_cycles, choose_definitions
from esol.flatzinc.passes.domains import level_permutations, narrow_domains
from esol.flatzinc.passes.grading import grade_clauses
from esol.flatzinc.passes.implications import define_by_implications
from esol.flatzinc.passes.pruning import drop_unused, fill_gaps, fuse_sizes
from esol.flatzinc.passes.sorting import drop_sorting
from esol.flatzinc.reader import read_flatzinc
from esol.flatzinc.rules import Network
from esol.flatzinc.wording import Wording

Solution = Mapping[str, Mapping[int, Any]]


class Translation:
    def __init__(self, source: Source, wants_several: bool = False) -> None:
        flat = self.flat = read_flatzinc(source)
        check_calls(flat)
        aliases = Aliases()
        flat.calls = [call for call in flat.calls if not aliases.absorb(call)]
        flat.outputs = [output._replace(value=aliases.resolve(output.value)) for output in flat.outputs]
        flat.warm_start = [(aliases.resolve(variable), value) for variable, value in flat.warm_start]
        flat.objective = aliases.resolve(flat.objective)
        flat.searched = [search._replace(variables=aliases.resolve(search.variables)) for search in flat.searched]
        searched = set(variables_in(search.variables for search in flat.searched))
        wanted = list(variables_in([*(output.value for output in flat.outputs), flat.objective]))

        network = self.network = Network(list(lower_calls(flat, aliases)), wanted)
        narrow_domains(network)
        choose_definitions(network, flat.objective, searched)
        define_by_cases(network)
        define_by_implications(network)
        break_cycles(network, searched)
        if not wants_several or flat.objective is not None:  # or each solution would be found once for each order
            drop_sorting(network, flat.objective)
        level_permutations(network)
        bound_variables(network, flat)
        grade_clauses(network)
        fill_gaps(network)
        fuse_sizes(network)
        drop_unused(network)

        wording = Wording(network, flat)
        self.problem, self.cells = wording.problem, wording.cells

    def values(self, solution: Solution) -> dict[Var, Operand]:
        """Those of the outputs, among others."""
        found = {x: solution[_array(x)][self.cells[_array(x)][x]] for x in self.network.wanted}
        for items in self.network.sorted_later:
            order = sorted if isinstance(items[0], SetVar) else int
            found.update(zip(items, sorted((found[item] for item in items), key=order)))
        return found

    def outputs(self) -> list[tuple[str, int]]:
        """The `find` and the cell of each variable that is printed."""
        return [(_array(x), self.cells[_array(x)][x]) for x in dict.fromkeys(self.network.wanted)]

    def branchings(self) -> Iterator[tuple[list[int], str, str]]:
        """The cells of the numbers that each search annotation names, with its two choices."""
        cells = self.cells["x"]
        for variables, *choices in self.flat.searched:
            yield [cells[x] for x in variables_in([variables]) if x in cells], choices[0], choices[1]

    def start(self) -> Solution:
        """The `warm_start` values that lie in their variables' domains, as part of a solution."""
        start: dict[str, dict[int, Any]] = {}
        for variable, value in self.flat.warm_start:
            if isinstance(variable, Var) and (cell := self.cells[_array(variable)].get(variable)):
                if isinstance(variable, SetVar):
                    start.setdefault("S", {})[cell] = {member for member in variable.domain if member in value}
                elif value in variable.domain:
                    start.setdefault("x", {})[cell] = int(value)
        return start


def _array(variable: Var) -> str:
    return "S" if isinstance(variable, SetVar) else "x"
