"""Random models, written as text so that a failure can be printed and run."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from esol.verify.grammar import DECLARATIONS, DIALECTS, LARGE_SIZES, SMALL_SIZES, WORDS

Choose: TypeAlias = Callable[[Sequence[Any]], Any]  # picks one; the first is the simplest
Locals: TypeAlias = tuple[tuple[str, str], ...]  # kinds and names

_HOLE = re.compile(r"<([a-z ]+[a-z])(?:\+([a-z ]+))?>")
_BARE = re.compile(r"\w+(\[\w+\]|\([^()]*\))?|\|\w+\||\{[^{}]*\}|\([^()]*\)|\[[^][]*\]")
_DEPTH = 3


@dataclass(frozen=True)
class Draft:
    text: str
    watched: tuple[str, ...] = ()  # expressions to follow beside the model's own penalty


class Writer:
    def __init__(self, choose: Choose, dialect: str, size: int) -> None:
        self.choose = choose
        self.atoms, self.compounds = DIALECTS[dialect]
        self.size = size

    def fill(self, production: str, depth: int, scope: Locals = ()) -> str:
        """A production with its holes filled by expressions at most `depth` deep."""
        local = f"i{len(scope) + 1}"

        def hole(match: re.Match[str]) -> str:
            kind, local_kind = match.groups()
            return self._expression(kind, depth, (*scope, (local_kind, local)) if local_kind else scope)

        return _HOLE.sub(hole, production.replace("@", local))

    def _expression(self, kind: str, depth: int, scope: Locals) -> str:
        in_scope = [name for local_kind, name in scope if local_kind == kind]
        compound = kind in self.compounds and depth > 0 and self.choose([False, True, True, True])
        if in_scope and not compound and self.choose([True, True, False]):
            return str(self.choose(in_scope))
        if kind in WORDS:
            text = self.fill(self.choose(WORDS[kind]), 0, scope)
            return f"({text})" if kind == "constant" and " " in text else text
        productions = self.compounds[kind] if compound else self.atoms[kind]
        if scope and self.size in LARGE_SIZES:  # the reference is too slow for nested walks over a large universe
            productions = [production for production in productions if not re.search("@|<inclusion>", production)]
        text = self.fill(self.choose(productions), depth - 1, scope)
        return text if _BARE.fullmatch(text) else f"({text})"

    def draft(self, statements: Sequence[str], watched: Sequence[str] = ()) -> Draft:
        """A model of these statements, after the declarations that they and the watched expressions need."""
        lines = list(statements)
        for name, alternatives in reversed(DECLARATIONS.items()):
            names = "Colour|red|green|blue" if name == "Colour" else name
            if re.search(rf"\b({names})\b", "\n".join([*lines, *watched])):
                lines.insert(0, self.choose(alternatives))
        if re.search(r"\bn\b", "\n".join([*lines, *watched])):
            lines.insert(0, f"let n = {self.size}")
        return Draft("\n".join(lines) + "\n", tuple(watched))


def write_model(choose: Choose, dialect: str | None = None, size: int | None = None) -> Draft:
    dialect = dialect or choose([*DIALECTS, "mixed"])
    if size is None:
        size = choose(SMALL_SIZES if dialect in ("arithmetic", "order") else SMALL_SIZES * 4 + LARGE_SIZES)
    writer = Writer(choose, dialect, size)
    statements = [writer.fill("require <formula>", _DEPTH)]
    extras = ["", "", "require weight 3: <formula>", "prefer weight 2: <formula>"]
    watched = ["", "penalty(<formula>)", "<formula>"]
    if dialect != "logic":
        extras += [
            "minimize <int>",
            "maximize <int> prefer <formula>",
            "minimize <int> prefer priority 1 weight 0.5: <formula>",
        ]
        watched += ["<int>"] * 3
    statements.append(writer.fill(choose(extras), _DEPTH - 1))
    term = writer.fill(choose(watched), _DEPTH)
    return writer.draft(list(filter(None, statements)), [term] if term else [])
