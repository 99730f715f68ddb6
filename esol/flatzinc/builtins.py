"""FlatZinc's integer, Boolean and set builtins, as rules."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import TypeAlias

from esol.flatzinc.flat import Ints, Operand, Var, domain_of
from esol.flatzinc.rules import Rule, function, impossible, linear

# The types of the arguments, and what makes the rule or rules from them.
Builtin: TypeAlias = tuple[str, Callable[..., Rule | list[Rule]]]

WIDEST = 2**56  # what a variable may reach, leaving room to add some of them up


def stated(name: str) -> Callable[..., Rule]:
    return lambda *args: Rule(name, args)


def computed(name: str) -> Callable[..., Rule]:
    """A function, whose result is the last argument."""
    return lambda *args: function(name, args[-1], *args[:-1])


def _comparison(relation: str, gap: int = 0) -> Callable[..., Rule]:
    return lambda left, right: linear(relation, (1, -1), (left, right), -gap)


def _literals(name: str, true: list[Operand], false: Sequence[Operand] = ()) -> Rule:
    return Rule(name, ([*true, *false], [1] * len(true) + [0] * len(false)))


def _variable(operand: Operand) -> Var:
    """A bad divisor or index is an error in esol if it is a constant, and merely false if it is a variable."""
    return operand if isinstance(operand, Var) else Var(domain_of(operand))


def element(index: Operand, array: list[Operand], result: Operand) -> Rule:
    return function("element", result, _variable(index), array) if array else impossible()


def _extreme(name: str) -> Callable[..., Rule]:
    return lambda result, items: function(name, result, items) if items else impossible()


def _product(left: Operand, right: Operand, result: Operand) -> Rule:
    return function("fixed_power", result, left, 2) if left is right else function("product", result, left, right)


def _division(name: str) -> Callable[..., Rule]:
    return lambda dividend, divisor, result: function(name, result, dividend, _variable(divisor))


@cache
def _roots() -> list[int]:
    """For each exponent up to 63, a base past which the power passes `WIDEST`."""
    return [WIDEST, WIDEST, *(int(WIDEST ** (1 / exponent) + 1e-6) for exponent in range(2, 64))]


def _power(base: Operand, exponent: Operand, result: Operand) -> Rule:
    largest = max(-domain_of(base)[0], domain_of(base)[-1])
    if isinstance(exponent, int) and 0 <= exponent < len(_roots()) and largest <= _roots()[exponent]:
        return function("fixed_power", result, base, exponent)
    return function("power", result, _variable(base), _variable(exponent), _roots())


def member(element: Operand, members: Ints | Var) -> Rule:
    return Rule("member", (element, members))


_INTS, _BOOLS, _SETS = "var int, var int", "var bool, var bool", "var set, var set"
_LINEAR = "int[], var int[], int"

# Each of these may also be reified: by `_reif` or `_imp` and one more argument, or by that argument alone.
RELATIONS: dict[str, Builtin] = {
    "int_eq": (_INTS, _comparison("eq")),
    "int_ne": (_INTS, _comparison("ne")),
    "int_le": (_INTS, _comparison("le")),
    "int_lt": (_INTS, _comparison("le", 1)),
    "int_lin_eq": (_LINEAR, partial(linear, "eq")),
    "int_lin_ne": (_LINEAR, partial(linear, "ne")),
    "int_lin_le": (_LINEAR, partial(linear, "le")),
    "int_plus": (f"{_INTS}, var int", lambda *terms: linear("eq", (1, 1, -1), terms, 0)),
    "bool2int": ("var bool, var int", _comparison("eq")),
    "bool_eq": (_BOOLS, _comparison("eq")),
    "bool_le": (_BOOLS, _comparison("le")),
    "bool_lt": (_BOOLS, _comparison("le", 1)),
    **dict.fromkeys(("bool_not", "bool_ne", "bool_xor"), (_BOOLS, lambda *both: linear("eq", (1, 1), both, 1))),
    "bool_and": (_BOOLS, lambda *both: _literals("conjunction", list(both))),
    "bool_or": (_BOOLS, lambda *both: _literals("clause", list(both))),
    "bool_clause": ("var bool[], var bool[]", partial(_literals, "clause")),
    "bool_lin_eq": ("int[], var bool[], var int", lambda a, bits, total: linear("eq", [*a, -1], [*bits, total], 0)),
    "bool_lin_le": ("int[], var bool[], int", partial(linear, "le")),
    "array_bool_and": ("var bool[]", partial(_literals, "conjunction")),
    "array_bool_or": ("var bool[]", partial(_literals, "clause")),
    "array_bool_xor": ("var bool[]", stated("odd")),
    "set_in": ("var int, var set", member),
    "set_eq": (_SETS, stated("set_eq")),
    "set_ne": (_SETS, stated("set_ne")),
    "set_le": (_SETS, stated("set_le")),
    "set_lt": (_SETS, stated("set_lt")),
    "set_subset": (_SETS, stated("set_subset")),
    "set_superset": (_SETS, lambda outer, inner: Rule("set_subset", (inner, outer))),
}

SET_OPERATIONS = ("set_union", "set_intersect", "set_diff", "set_symdiff")

FUNCTIONS: dict[str, Builtin] = {
    "int_abs": (_INTS, computed("absolute")),
    "int_times": (f"{_INTS}, var int", _product),
    "int_div": (f"{_INTS}, var int", _division("quotient")),
    "int_mod": (f"{_INTS}, var int", _division("remainder")),
    "int_pow": (f"{_INTS}, var int", _power),
    "int_pow_fixed": ("var int, int, var int", _power),
    "int_min": (f"{_INTS}, var int", lambda x, y, result: function("least", result, [x, y])),
    "int_max": (f"{_INTS}, var int", lambda x, y, result: function("greatest", result, [x, y])),
    "array_int_minimum": ("var int, var int[]", _extreme("least")),
    "array_int_maximum": ("var int, var int[]", _extreme("greatest")),
    **{f"array_{kind}_element": (f"var int, {kind}[], var {kind}", element) for kind in ("int", "bool", "set")},
    **{f"array_var_{kind}_element": (f"var int, var {kind}[], var {kind}", element) for kind in ("int", "bool", "set")},
    "set_card": ("var set, var int", computed("size")),
    **{name: (f"{_SETS}, var set", computed(name)) for name in SET_OPERATIONS},
}
