"""Parse a model or one expression."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pyparsing as pp

from esol.errors import EsolError, Source, Span
from esol.limits import check_limit, limit
from esol.syntax.diagnosis import diagnose
from esol.syntax.elements import Sign, Stream
from esol.syntax.expressions import MissingColon, expression
from esol.syntax.statements import model, requirement
from esol.syntax.tokens import tokenize
from esol.syntax.tree import Label, Node, Statement

_FRAMES_PER_LEVEL = 40
_MOST_FRAMES = 12_000  # more could overflow the C stack

_model = model.parse_with_tabs()  # or pyparsing would copy the stream into a plain string
_requirement = (requirement + Sign("end", called="an operator")).parse_with_tabs()
_lone_expression = (expression + Sign("end", called="an operator")).parse_with_tabs()


def whole(source: Source) -> Span:
    return Span(source, 0, len(source.text))


def parse_model(span: Span) -> list[Statement]:
    return _parse(_model, span)[:-1]


def parse_expression(span: Span) -> Node:
    node: Node = _parse(_lone_expression, span)[0]
    return node


def parse_requirement(span: Span) -> tuple[Label, Node]:
    """A formula, which may open as a `require` statement does."""
    label, formula, _ = _parse(_requirement, span)
    return label, formula


@contextmanager
def room_to_nest(at: Span) -> Iterator[None]:
    """Let Python recurse as deeply as the limit on nesting needs."""
    usual = sys.getrecursionlimit()
    needed = min(1000 + _FRAMES_PER_LEVEL * limit("nesting"), _MOST_FRAMES)
    sys.setrecursionlimit(max(usual, needed))
    try:
        yield
    except RecursionError:
        raise EsolError("this is nested too deeply to read", at, "name some of its parts with `let`") from None
    finally:
        if usual < needed:
            sys.setrecursionlimit(usual)


def _parse(grammar: pp.ParserElement, span: Span) -> list[Any]:
    start = Span(span.source, span.start, span.start)
    check_limit("model-size", len(span.text.encode(errors="replace")), start)
    tokens = tokenize(span)
    try:
        with room_to_nest(start):
            return list(grammar.parse_string(Stream.of(tokens)))
    except pp.ParseBaseException as failure:
        at, expected = failure.loc, failure.msg.removeprefix("Expected ")
    except MissingColon as failure:
        end = failure.args[0].end
        at, expected = next(at for at, token in enumerate(tokens) if token.span.start >= end), "`:`"
    raise diagnose(tokens, at, expected)
