"""pyparsing elements that read tokens rather than characters, which is several times faster."""

from collections.abc import Callable, Iterable
from typing import Any

import pyparsing as pp

from esol.limits import check_limit, check_time
from esol.syntax.tokens import Token


class Stream(str):
    """What pyparsing walks: one character for each token, so that a location is a token's number."""

    tokens: list[Token]
    depth: int

    @classmethod
    def of(cls, tokens: list[Token]) -> "Stream":
        stream = cls("t" * len(tokens))
        stream.tokens, stream.depth = tokens, 0
        return stream


class Sign(pp.Token):
    """One token of the given kinds, or the soft keyword `word`. It yields the token, or what `make` makes of it."""

    def __init__(
        self, *kinds: str, called: str = "", word: str = "", make: Callable[[Token], object] | None = None
    ) -> None:
        super().__init__()
        self.kinds = frozenset(kinds)
        self.word, self.make = word, make
        self.set_name(called or " or ".join(f"`{kind}`" for kind in ([word] if word else kinds)))

    def parseImpl(self, instring: Any, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        token = instring.tokens[loc]
        if token.kind not in self.kinds or (self.word and token.text != self.word):
            raise pp.ParseException(instring, loc, self.errmsg, self)
        return loc + 1, self.make(token) if self.make else token


class Lone(Sign):
    """A `Sign` that none of the kinds in `unless_before` follows."""

    def __init__(self, *kinds: str, make: Callable[[Token], object], unless_before: Iterable[str]) -> None:
        super().__init__(*kinds, make=make)
        self.unless_before = frozenset(unless_before)

    def parseImpl(self, instring: Any, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        if loc + 1 < len(instring) and instring.tokens[loc + 1].kind in self.unless_before:
            raise pp.ParseException(instring, loc, self.errmsg, self)
        return super().parseImpl(instring, loc, do_actions)


class Nested(pp.Forward):
    """A rule that holds itself, as deeply as the limit on nesting allows."""

    def __init__(self, called: str) -> None:
        super().__init__()
        self.set_name(called)

    def parseImpl(self, instring: Any, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        check_time()
        instring.depth += 1
        try:
            check_limit("nesting", instring.depth, instring.tokens[loc].span)
            return super().parseImpl(instring, loc, do_actions)
        finally:
            instring.depth -= 1


def rule(called: str, element: pp.ParserElement, build: Callable[[list[Any]], object]) -> pp.ParserElement:
    """`element`, yielding the one thing that `build` makes of all that it matched."""
    return element.set_name(called).set_parse_action(lambda _stream, _location, found: [build(list(found))])


def separated(item: pp.ParserElement) -> pp.ParserElement:
    return item + pp.ZeroOrMore(Sign(",") - item)
