"""Variables that are equal become one, and those with one value become constants."""

from esol.flatzinc.flat import Call, Operand, SetVar, Shared, Var, common
from esol.flatzinc.rules import narrow

_EQUALITIES = ("bool2int", "bool_eq", "int_eq", "set_eq")


class Aliases:
    def __init__(self) -> None:
        self._same: dict[Var, Var] = {}
        self._arrays: dict[int, tuple[Shared, Shared]] = {}  # holds the original, or its id could recur

    def absorb(self, call: Call) -> bool:
        """Merge the two sides of an equality between variables, and tell whether that states it in full."""
        if call.predicate not in _EQUALITIES or len(call.args) != 2:
            return False
        if not all(isinstance(side, Var) for side in call.args):
            return False
        kept, dropped = map(self._root, call.args)
        if isinstance(kept, SetVar):
            kept.domain = common(kept.domain, dropped.domain)
        elif not narrow(kept, dropped.domain):
            return False
        if kept is not dropped:
            kept.introduced &= dropped.introduced
            self._same[dropped] = kept
        return True

    def resolve(self, operand: Operand) -> Operand:
        """What stands for an operand, once all equalities are absorbed. A shared array stays shared."""
        if isinstance(operand, Var):
            root = self._root(operand) if operand in self._same else operand
            fixed = type(root) is not SetVar and root.domain[0] == root.domain[-1]
            return root.domain[0] if fixed else root
        if not isinstance(operand, Shared):
            return list(map(self.resolve, operand)) if isinstance(operand, list) else operand
        if id(operand) not in self._arrays:
            self._arrays[id(operand)] = operand, Shared(map(self.resolve, operand))
        return self._arrays[id(operand)][1]

    def _root(self, variable: Var) -> Var:
        root = variable
        while root in self._same:
            root = self._same[root]
        while variable is not root:
            self._same[variable], variable = root, self._same[variable]
        return root
