"""What each name means: in the whole model, and at one place in an expression."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from esol.errors import EsolError, Span
from esol.library import library_index
from esol.model.core import Expr, Local
from esol.model.functions import FUNCTIONS
from esol.model.problem import Declaration, Find, Let, Problem
from esol.syntax import hints, tree

UNIVERSE = "universe"  # a keyword, so no other declaration has this name


class Definition(NamedTuple):
    """A `def` of the user's."""

    syntax: tree.Def
    number: int  # how many came before it, which are those that it may call
    size: int  # its syntax nodes, with the definitions that it calls written out


@dataclass(eq=False, repr=False)
class CheckedProblem(Problem):
    """A problem with what it takes to check one more expression against it."""

    definitions: dict[str, Definition] = field(default_factory=dict)
    members: set[str] = field(default_factory=set)  # of the enums
    places: dict[str, Span] = field(default_factory=dict)  # where each of the user's names was declared
    used: set[str] = field(default_factory=set)
    later: Mapping[str, Span] = field(default_factory=dict)  # every name that the model will declare

    def claim(self, name: tree.Name) -> None:
        if earlier := self.places.get(name.text):
            raise EsolError(f"`{name.text}` is declared twice", name.span, f"the first is at {earlier.place}")
        self.places[name.text] = name.span

    def declare(self, name: tree.Name, declaration: Declaration) -> None:
        self.claim(name)
        self.declarations[name.text] = declaration

    def rank(self, name: str) -> None:
        self.names.setdefault(name, len(self.names))

    def unknown(self, name: tree.Name, nearby: Iterable[str] = ()) -> EsolError:
        text = name.text
        if text in self.later:
            hint = f"it is declared at {self.later[text].place}, and a name must be declared before it is used"
            return EsolError(f"`{text}` is not declared yet", name.span, hint)
        if text in FUNCTIONS or text in library_index():
            return EsolError(f"`{text}` is not declared", name.span, f"to call the function, write `{text}(...)`")
        if hints.in_foreign_comment(name.span):
            hint = hints.COMMENT
        elif text in self.names:
            hint = f'a name from the data goes in quotes: `"{text}"`'
        else:
            known = [*library_index(), *FUNCTIONS, *self.places, *nearby]
            hint = hints.NAMES.get(text) or hints.did_you_mean(text, known)
        return EsolError(f"`{text}` is not declared", name.span, hint)


class Scope(NamedTuple):
    """The locals and parameters in force."""

    names: Mapping[str, Local | Expr] = {}
    horizon: float = float("inf")  # how many of the user's definitions may be called
    library_call: Span | None = None  # inside the library, where none of the user's names is seen: the user's call

    def place(self, span: Span) -> Span:
        return self.library_call or span

    def extended(self, names: Mapping[str, Local]) -> "Scope":
        return Scope({**self.names, **names}, self.horizon, self.library_call)


def is_variable(declaration: Declaration) -> bool:
    return isinstance(declaration, Find) or (isinstance(declaration, Let) and declaration.body.variable)
