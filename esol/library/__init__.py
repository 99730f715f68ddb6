"""The standard library: every `def` in the `.esol` files here, each parsed only when a model first uses it."""

import re
from functools import cache
from pathlib import Path

from esol.errors import Source, Span
from esol.limits import Budget, within
from esol.syntax import tree
from esol.syntax.parser import parse_model

# A definition starts a line, and runs to the next one.
_DEFINITION = re.compile(r"^def\s+(\w+)", re.MULTILINE)


@cache
def library_index() -> dict[str, Span]:
    index = {}
    for path in sorted(Path(__file__).parent.glob("*.esol")):
        source = Source(f"library/{path.name}", path.read_text(encoding="utf-8"))
        heads = list(_DEFINITION.finditer(source.text))
        ends = [head.start() for head in heads[1:]] + [len(source.text)]
        index.update({head[1]: Span(source, head.start(), end) for head, end in zip(heads, ends)})
    return index


@cache
def library_definition(name: str) -> tree.Def:
    with within(Budget()):  # the limits are for the user's text
        (definition,) = parse_model(library_index()[name])
    assert isinstance(definition, tree.Def)
    return definition


def library_summary(name: str) -> str:
    """The first sentence of the comment above the definition."""
    span = library_index()[name]
    comment = re.findall(r"^# ?(.*)", span.source.text[: span.start].rpartition("\n\n")[2], re.MULTILINE)
    return " ".join(comment).partition(". ")[0].removesuffix(".")
