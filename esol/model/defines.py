"""The value of `-D name=value`: an expression, in which names, dates and times need no quotes."""

import re
from collections.abc import Mapping
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from esol.errors import EsolError, Source, Span
from esol.model import nodes
from esol.model.cell_types import CellType
from esol.model.core import Expr
from esol.model.data_interface import DataSource, TypeWord
from esol.model.expressions import check
from esol.model.scope import CheckedProblem, Scope
from esol.model.types import DATE, INT, NAME, UNKNOWN, DecimalType, SetType, TupleType, Type
from esol.syntax import tree
from esol.syntax.parser import parse_expression
from esol.syntax.tokens import tokenize
from esol.values import PLACES

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_SPELLINGS: dict[TypeWord, str] = {
    "date": rf"\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d)|\d\d?[ -]{_MONTH}[ -](?:\d{{4}}|\d\d)",
    "time": r"\d+:\d\d(?::\d\d)?(?: ?[ap]m)?|\d\d? ?[ap]m",
}


class Unparsed(NamedTuple):
    """The text of a `-D` that is no expression. It may still spell a date, a time or an amount of money."""

    span: Span
    error: EsolError


def check_define(
    problem: CheckedProblem, name: str, cell: CellType, defines: Mapping[str, tree.Node | Unparsed], data: DataSource
) -> Expr:
    define, others = defines[name], [other.span.source.text for other in defines.values()]
    source = define.span.source
    span = Span(source, source.text.index("=") + 1, len(source.text))
    words: list[TypeWord] = []
    if DATE in cell.part_types:
        words.append("date")
    if "time" in cell.words or (isinstance(define, Unparsed) and (None, INT) in zip(cell.words, cell.part_types)):
        words.append("time")
    if isinstance(cell.type, DecimalType):
        words.append("decimal")
    if words and not isinstance(cell.type, SetType) and _is_one_value(words[0], span.text, define, data):
        value = data.read_word(words[0], span, others)
        return nodes.held(span, value.toordinal(), DATE) if isinstance(value, date) else nodes.constant(span, value)
    if (text := _respelled(span, words, others, data)) != span.text:
        respelled = Source(source.name, source.text[: span.start] + text)
        define = parse_expression(Span(respelled, span.start, len(respelled.text)))
    if isinstance(define, Unparsed):
        raise define.error
    return check(problem, define, _bare_words(problem, define.span, cell.type))


def _is_one_value(word: TypeWord, text: str, define: tree.Node | Unparsed, data: DataSource) -> bool:
    """Whether the whole text is read as a table's cell would be. A plain number means what it means in a model."""
    if word != "date" and re.fullmatch(rf"\s*(?:-?\d+(?:\.\d{{1,{PLACES}}})?|\(.*\))\s*", text):
        return False
    is_a_formula = re.search(r'["\[{+]|\s-\s', text)
    return data.spells(word, text.strip()) or (isinstance(define, Unparsed) and not is_a_formula)


def _respelled(span: Span, words: list[TypeWord], others: list[str], data: DataSource) -> str:
    """The text with each date and time, bare or alone in its quotes, written as the language has it."""
    patterns = [f"(?P<{word}>{_SPELLINGS[word]})" for word in words if word in _SPELLINGS]

    def constant(found: re.Match[str]) -> str:
        for word in words:
            if found.groupdict().get(word):
                start, end = found.span(word)
                value = data.read_word(word, Span(span.source, span.start + start, span.start + end), others)
                return f'date("{value}")' if word == "date" else f"({value})"
        return found[0]

    pattern = rf'(?:date|time)\s*\(\s*"[^"]*"|("?)(?<!\w)(?:{"|".join(patterns)})(?!\w)\1|"[^"]*"'
    return re.sub(pattern, constant, span.text, flags=re.IGNORECASE) if patterns else span.text


def _holds_names(of: Type) -> bool:
    if isinstance(of, SetType):
        return _holds_names(of.item)
    return any(map(_holds_names, of.parts)) if isinstance(of, TupleType) else of is NAME or of is UNKNOWN


def _bare_words(problem: CheckedProblem, value: Span, of: Type) -> Scope:
    """A shell eats quotes, so in `-D` a word that means nothing else stands for the name of that spelling."""
    tokens, words = tokenize(value), {}
    if _holds_names(of) and not any(token.kind in ("for", "forall", "exists", "..") for token in tokens):
        for token, following in pairwise(tokens):
            if token.kind == "name" and token.text not in problem.places and following.kind != "(":
                problem.rank(token.text)
                words[token.text] = nodes.constant(token.span, token.text)
    return Scope(words)
