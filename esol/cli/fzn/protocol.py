"""What MiniZinc expects on standard output."""

from collections.abc import Iterable, Mapping

from esol.flatzinc.flat import Operand, Output, Var

SOLVED = "----------"
COMPLETE = "=========="
UNSATISFIABLE = "=====UNSATISFIABLE====="
UNKNOWN = "=====UNKNOWN====="


def solution_text(outputs: Iterable[Output], values: Mapping[Var, Operand]) -> str:
    lines = []
    for name, operand, is_bool, index_sets in outputs:
        if index_sets:
            items = ", ".join(_literal(values.get(item, item), is_bool) for item in operand)
            lines.append(f"{name} = array{len(index_sets)}d({', '.join(index_sets)}, [{items}]);")
        else:
            lines.append(f"{name} = {_literal(values.get(operand, operand), is_bool)};")
    return "\n".join([*lines, SOLVED])


def _literal(value: Operand, is_bool: bool) -> str:
    if isinstance(value, int):
        return ("false", "true")[value] if is_bool else str(int(value))
    if isinstance(value, range) and value:
        return f"{value[0]}..{value[-1]}"
    return f"{{{', '.join(map(str, sorted(value)))}}}"


def statistics_text(statistics: Mapping[str, object]) -> str:
    lines = [f"%%%mzn-stat: {name}={value}" for name, value in statistics.items() if value is not None]
    return "\n".join([*lines, "%%%mzn-stat-end"])
