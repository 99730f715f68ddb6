"""The size of a model, for `esol check`."""

from collections.abc import Sequence
from typing import Any

from esol.data.faults import counted
from esol.grounding.model import GroundModel
from esol.model.constants import size_of
from esol.model.origins import Origin
from esol.model.problem import Find, Given, Problem
from esol.model.types import BOOL, SetType
from esol.render.tables import Column, Table
from esol.render.text import table_text
from esol.words import Paint, printable

_MOST_ROWS = 40


def summary_document(ground: GroundModel, notes: Sequence[str]) -> dict[str, Any]:
    constraints = [
        {
            "constraint": constraint.name,
            "line": constraint.span.place.line,
            "kind": "require" if constraint.hard else "prefer",
            "weight": constraint.written_weight,
            "instances": sum(len(part.penalty) for part in parts),
            "terms": ground.sizes[constraint],
        }
        for constraint, parts in ground.parts.items()
    ]
    variables = list(map(_variable, ground.problem.finds))
    summary = {
        "variables": variables,
        "constraints": constraints,
        "terms": ground.terms.size,
        "structures": list(notes),
    }
    sources = {name: origin.as_json() for name, origin in _origins(ground.problem).items()}
    return {**summary, "sources": sources, "unused_columns": [one.as_json() for one in ground.problem.unused_columns]}


def _origins(problem: Problem) -> dict[str, Origin]:
    return {name: one.origin for name, one in problem.declarations.items() if isinstance(one, Given) and one.origin}


def _variable(find: Find) -> dict[str, Any]:
    kind = "set" if isinstance(find.type, SetType) else "bool" if find.type is BOOL else "scalar"
    if find.is_sequence:
        kind = "permutation" if find.permutation else "sequence"
    return {"name": find.name, "kind": kind, "count": find.size, "domain": max(map(size_of, find.domains), default=0)}


def summary_text(problem: Problem, summary: dict[str, Any], searched_terms: int, width: int, paint: Paint) -> str:
    variables, constraints = summary["variables"], summary["constraints"]
    paragraphs = [
        *_sources(problem, width, paint),
        _table(variables, "name", "variable", ["kind", "count", "domain"], width, paint),
        _table(constraints, "constraint", "constraint", ["line", "kind", "weight", "instances", "terms"], width, paint),
    ]
    if notes := summary["structures"]:
        paragraphs.append("\n".join([paint("strong", "Structure found:"), *(f"  {printable(note)}" for note in notes)]))
    sizes = {"variable": sum(variable["count"] for variable in variables), "constraint": len(constraints)}
    totals = ", ".join(counted(size, noun) for noun, size in {**sizes, "term": summary["terms"]}.items())
    verdict = f"The model compiles: {totals} as written, {searched_terms:,} as rewritten for the search."
    return "\n\n".join([*filter(None, paragraphs), paint("good", verdict)])


def _sources(problem: Problem, width: int, paint: Paint) -> list[str]:
    paragraphs = []
    if origins := _origins(problem):
        places = Column("source", list(map(str, origins.values())), False)
        paragraphs.append(table_text(Table("", [Column("given", list(origins), False)], [places]), width, paint))
    if unused := problem.unused_columns:
        lines = [f"  {column}" for column in unused[:_MOST_ROWS]]
        lines += [f"  and {len(unused) - len(lines):,} more"] * (len(unused) > len(lines))
        paragraphs.append("\n".join([paint("strong", "Columns that nothing used:"), *lines]))
    return paragraphs


def _table(rows: list[dict[str, Any]], key: str, head: str, fields: list[str], width: int, paint: Paint) -> str:
    """The largest rows, in their own order."""
    if not rows:
        return ""
    by_size = sorted(range(len(rows)), key=lambda at: -int(rows[at].get("terms", rows[at].get("count", 0))))
    shown = [rows[at] for at in sorted(by_size[:_MOST_ROWS])]
    columns = [
        Column(field, [row[field] if field == "kind" else f"{row[field]:,}" for row in shown], field != "kind")
        for field in fields
    ]
    text = table_text(Table("", [Column(head, [row[key] or "-" for row in shown], False)], columns), width, paint)
    return text + (f"\nand {len(rows) - len(shown):,} smaller ones" if len(rows) > len(shown) else "")
