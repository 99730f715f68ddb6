"""The types of arguments, spelt `int`, `bool` or `set`, with `var ` before and `[]` after as needed."""

from esol.flatzinc.flat import BoolVar, Operand, SetVar, Var, classes_in

_CLASSES: dict[str, set[type]] = {
    "int": {int},
    "bool": {bool},
    "set": {range, tuple},
    "var int": {int, Var},
    "var bool": {bool, BoolVar},
    "var set": {range, tuple, SetVar},
}
_ITEM_CLASSES = {f"{kind}[]": classes for kind, classes in _CLASSES.items()}


def fits(kind: str, operand: Operand) -> bool:
    if isinstance(operand, list):
        return kind in _ITEM_CLASSES and classes_in(operand) <= _ITEM_CLASSES[kind]
    return type(operand) in _CLASSES.get(kind, ())
