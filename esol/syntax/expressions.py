"""The grammar of expressions. One token decides each choice, so nothing is read twice."""

import re
from decimal import Decimal
from typing import Any, NamedTuple

import pyparsing as pp

from esol.errors import EsolError, Span
from esol.syntax.elements import Lone, Nested, Sign, rule, separated
from esol.syntax.precedence import LEVELS, REACH_OF_COLON, REACH_OF_MINUS, REACH_OF_NOT, Head, Suffix, fold
from esol.syntax.tokens import Token, join
from esol.syntax.tree import Brackets, Comprehension, Conditional, Generator, Name, Node, Plain, Prefix
from esol.values import LARGEST

_ONE_TOKEN = ("name", "number", "string", "true", "false")


class _Loop(NamedTuple):
    """`for x in A where c`, after the expression that it repeats."""

    span: Span
    generators: tuple[Generator, ...]


def nodes(found: list[Any]) -> tuple[Any, ...]:
    """What was matched, without the keywords and punctuation."""
    return tuple(part for part in found if not isinstance(part, Token))


def after(keyword: str, found: list[Any]) -> Any:
    """What follows the keyword or sign, or None if that was left out."""
    marks = (at for at, part in enumerate(found) if isinstance(part, Token) and keyword in (part.kind, part.text))
    return next((found[at + 1] for at in marks), None)


def extent(found: list[Any]) -> Span:
    return join(found[0].span, found[-1].span)


def unquote(token: Token) -> str:
    return re.sub(r'\\(["\\])', r"\1", token.text[1:-1])


def _word_or_number(token: Token) -> Node:
    if token.kind == "name":
        return Name(token.span, token.text)
    if token.kind == "string":
        return Plain(token.span, unquote(token))
    if token.kind != "number":
        return Plain(token.span, token.kind == "true")
    whole, _, places = token.text.replace("_", "").partition(".")
    places = places.rstrip("0")
    digits = (whole + places).lstrip("0") or "0"
    if len(digits) > len(str(LARGEST)) or max(int(digits), 10 ** min(len(places), 99)) > LARGEST:
        if places:
            raise EsolError("this number has too many digits", token.span, "a decimal may have 18")
        raise EsolError("this number is too large", token.span, f"no value may pass 2^62, which is {LARGEST}")
    return Plain(token.span, Decimal(f"{digits}e-{len(places)}") if places else int(digits))


def _prefix(token: Token) -> Head:
    reach = REACH_OF_NOT if token.kind == "not" else REACH_OF_MINUS
    return Head(token.span, reach, lambda span, operand: Prefix(span, token.kind, operand))


def _conditional(found: list[Any]) -> Head:
    condition, then = nodes(found)
    return Head(extent(found), REACH_OF_COLON, lambda span, otherwise: Conditional(span, condition, then, otherwise))


def _generators(found: list[Any]) -> tuple[Generator, ...]:
    """`x, y in A` was read as `x` and `y in A`: give each pattern with no source the next one."""
    merged: list[Generator] = []
    for generator in nodes(found):
        if merged and merged[-1].source is None and merged[-1].condition is None:
            generator = generator._replace(patterns=merged.pop().patterns + generator.patterns)
        merged.append(generator)
    return tuple(merged)


def _quantifier(found: list[Any]) -> Head:
    keyword, generators = found[0], _generators(found)
    has_colon = isinstance(found[-1], Token)
    if not has_colon and any(generator.source or generator.condition for generator in generators):
        raise MissingColon(_end_of(generators[-1]))
    reach = REACH_OF_COLON if has_colon else REACH_OF_NOT
    return Head(keyword.span, reach, lambda span, body: Comprehension(span, keyword.kind, generators, body))


class MissingColon(Exception):
    """The binders of a quantifier end at the span in `args[0]`, and need a colon there."""


def _end_of(generator: Generator) -> Span:
    return (generator.condition or generator.source or generator.patterns[-1]).span


def _loop(found: list[Any]) -> _Loop:
    generators = _generators(found)
    return _Loop(join(found[0].span, _end_of(generators[-1])), generators)


def _brackets(found: list[Any]) -> Node:
    span, opener, items = extent(found), found[0].kind, nodes(found)
    if items and isinstance(items[-1], _Loop):
        if len(items) > 2:
            hint = "to collect tuples, put them in parentheses: `[(a, b) for ...]`"
            raise EsolError("only one expression may stand before `for`", join(items[0].span, items[-2].span), hint)
        return Comprehension(span, "set" if opener == "{" else "list", items[-1].generators, items[0])
    if opener != "(" or len(items) > 1:
        return Brackets(span, opener, items)
    inner: Node = items[0]
    inner.span = span
    return inner


def _suffix(found: list[Any]) -> Suffix:
    items = nodes(found)
    if items and isinstance(loop := items[-1], _Loop):
        items = (*items[:-2], Comprehension(join(items[-2].span, loop.span), "list", loop.generators, items[-2]))
    return Suffix(extent(found), found[0].kind, items)


def _closer(sign: str) -> Sign:
    return Sign(sign, called=f"`,` or `{sign}`")


name = Sign("name", called="a name", make=_word_or_number)
expression: pp.Forward = Nested("an expression")

_pattern: pp.Forward = Nested("a name")
_pattern <<= (name | rule("a tuple", Sign("(") - separated(_pattern) + _closer(")"), _brackets)).set_name("a name")
_binders = separated(
    rule(
        "a name",
        _pattern + pp.Opt(Sign("in") - expression) + pp.Opt(Sign("where") - expression),
        lambda found: Generator((found[0],), after("in", found), after("where", found)),
    )
)

_items = (
    expression
    + pp.ZeroOrMore(Sign(",") + expression)
    + pp.Opt(Sign(",") | rule("`for`", Sign("for") - _binders, _loop))
).set_name("an expression")
_atom = pp.MatchFirst(
    [
        Sign(*_ONE_TOKEN, make=_word_or_number),
        rule("`(`", Sign("(") - _items + _closer(")"), _brackets),
        rule("`[`", Sign("[") - pp.Opt(_items) + _closer("]"), _brackets),
        rule("`{`", Sign("{") - pp.Opt(_items) + _closer("}"), _brackets),
        rule("`|`", Sign("|") - expression + Sign("|"), lambda found: Prefix(extent(found), "|", found[1])),
    ]
).set_name("an expression")
_head = pp.MatchFirst(
    [
        Sign("not", "-", make=_prefix),
        rule("a quantifier", Sign("forall", "exists") - _binders + pp.Opt(Sign(":")), _quantifier),
        rule("`if`", Sign("if") - expression + Sign("then") + expression + Sign("else"), _conditional),
    ]
).set_name("an expression")

subscript = rule("`[`", Sign("[") - separated(expression) + _closer("]"), _suffix)
_arguments = rule("`(`", Sign("(") - pp.Opt(_items) + _closer(")"), _suffix)
_operand = (_atom | pp.OneOrMore(_head) - _atom).set_name("an expression")


def _run(loosest: int) -> pp.ParserElement:
    """Operands and the operators between them, read flat: a rule for each level would be slow and deep."""
    operator = Sign(*(kind for kind, level in LEVELS.items() if level >= loosest), called="an operator")
    return rule("an expression", _operand + pp.ZeroOrMore(operator - _operand | subscript | _arguments), fold)


# Most expressions are one token, as in an index or a long list, and need no run.
_lone = Lone(*_ONE_TOKEN, make=_word_or_number, unless_before=[*LEVELS, "[", "("])
expression <<= (_lone | _run(0)).set_name("an expression")
term = _run(LEVELS["union"])  # it stops at `=`, which starts the default after a type
