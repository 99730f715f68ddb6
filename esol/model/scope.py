"""What each name means: in the whole model, and at one place in an expression."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from esol.errors import EsolError, EsolWarning, Span
from esol.library import library_index
from esol.model.core import Binder, Expr, Local
from esol.model.functions import FUNCTIONS
from esol.model.names import Names, add_names
from esol.model.problem import Declaration, Evaluate, Find, Let, Problem
from esol.syntax import hints, tree
from esol.values import Value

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
    weightless: set[str | None] = field(default_factory=set)  # the names of constraints left out for their weight of 0
    unfinished: Let | None = None  # the array whose body is being checked
    unranked: list[str] = field(default_factory=list)
    evaluate: Evaluate | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "evaluate": None}

    def value_of(self, constant: Expr) -> Value:
        if self.evaluate is None:
            raise EsolError("this must be a plain number here", constant.span)
        self.settle_ranks()
        return self.evaluate(self, constant)

    def claim(self, name: tree.Name) -> None:
        if earlier := self.places.get(name.text):
            raise EsolError(f"`{name.text}` is declared twice", name.span, f"the first is at {earlier.place}")
        self.places[name.text] = name.span

    def declare(self, name: tree.Name, declaration: Declaration) -> None:
        self.claim(name)
        self.declarations[name.text] = declaration

    def warn(self, message: str, at: Span) -> None:
        """Once, though a `def` or a recurrence is checked several times."""
        warning = EsolWarning(message, at)
        if all(other.args != warning.args for other in self.warnings):
            self.warnings.append(warning)

    def rank(self, name: str) -> None:
        """A name that may spell a date or a time can renumber the others, so it waits for `settle_ranks`."""
        if self.unranked or name[:1].isdigit():
            self.unranked.append(name)
        else:
            self.names.setdefault(name, len(self.names))

    def settle_ranks(self) -> None:
        add_names(self.names, self.unranked)
        self.unranked = []

    def finish(self) -> None:
        """From here on the model may be grounded, so no name changes its rank."""
        self.settle_ranks()
        if isinstance(self.names, Names):
            self.names.is_fixed = True

    def unknown(self, name: tree.Name, nearby: Iterable[str] = ()) -> EsolError:
        text = name.text
        if text in self.later:
            hint = f"it is declared at {self.later[text].place}, and a name must be declared before it is used"
            if self.unfinished and self.unfinished.indices:
                hint += f"; if it reads `{self.unfinished.name}` in turn, write its body here in place of `{text}`"
            return EsolError(f"`{text}` is not declared yet", name.span, hint)
        if text in FUNCTIONS or text in library_index():
            hint = hints.did_you_mean(text, [*self.places, *nearby]) or f"to call the function, write `{text}(...)`"
        elif hints.in_foreign_comment(name.span):
            hint = hints.COMMENT
        elif text in self.names:
            hint = f'a name from the data goes in quotes: `"{text}"`'
        else:
            hint = hints.NAMES.get(text) or hints.did_you_mean(text, [*self.places, *nearby])
            hint = hint or hints.did_you_mean(text, [*library_index(), *FUNCTIONS])
        return EsolError(f"`{text}` is not declared", name.span, hint)


class Scope(NamedTuple):
    """The locals and parameters in force."""

    names: Mapping[str, Local | Expr] = {}
    horizon: float = float("inf")  # how many of the user's definitions may be called
    library_call: Span | None = None  # inside the library, where none of the user's names is seen: the user's call
    binders: tuple[Binder, ...] = ()  # of the indices of the array that is being declared

    def place(self, span: Span) -> Span:
        return self.library_call or span

    def extended(self, names: Mapping[str, Local]) -> "Scope":
        return self._replace(names={**self.names, **names})


def is_variable(declaration: Declaration) -> bool:
    return isinstance(declaration, Find) or (isinstance(declaration, Let) and declaration.body.variable)
