"""The words and signs of the language, and a text cut into them."""

import re
import unicodedata
from typing import NamedTuple

from esol.errors import Span

STATEMENTS = (
    "given", "data", "enum", "universe", "find", "let", "def", "import", "require", "prefer", "minimize", "maximize",
)  # fmt: skip
OPERATOR_WORDS = ("and", "or", "not", "in", "notin", "subset", "superset", "union", "intersect", "diff", "symdiff")
CLAUSE_WORDS = ("forall", "exists", "for", "where", "if", "then", "else")
TRUTH_VALUES = ("true", "false")
KEYWORDS = frozenset(STATEMENTS + OPERATOR_WORDS + CLAUSE_WORDS + TRUTH_VALUES)

OPENERS = (*STATEMENTS, "show")  # `show` is a keyword only where it opens a statement

# These mean something in a type, and are ordinary names everywhere else.
TYPE_WORDS = ("int", "bool", "set", "of")
UNIT_WORDS = ("decimal", "date", "time")  # the same, but often the names of data
# These mean something at one place in a statement, where a name could not stand.
SOFT_WORDS = ("from", "priority", "weight", "sequence", "permutation")

OPERATOR_SIGNS = ("<->", "->", "=", "!=", "<=", ">=", "<", ">", "⊂", "⊃", "..", "+", "-", "*", "//", "/", "%", "^", "|")
PUNCTUATION = ("(", ")", "[", "]", "{", "}", ",", ":")
SYNONYMS = {
    "∀": "forall", "∃": "exists", "↔": "<->", "→": "->", "∨": "or", "∧": "and", "¬": "not",
    "==": "=", "≠": "!=", "≤": "<=", "≥": ">=", "∈": "in", "∉": "notin", "⊆": "subset", "⊇": "superset",
    "∪": "union", "∖": "diff", "∩": "intersect",
}  # fmt: skip

_KINDS = {spelling: spelling for spelling in (*KEYWORDS, *OPERATOR_SIGNS, *PUNCTUATION)} | SYNONYMS

# Longer signs of other languages are cut whole too, so that a message can name them.
_TOKEN = r"""(?P<blank>[\s\ufeff]+|\#[^\n\r]*)
    | (?P<name>[^\W\d][\wMARKS]*)
    | (?P<number>[0-9]+(?:_[0-9]+)*(?:\.[0-9]+(?:_[0-9]+)*)?(?!\w|\.[0-9]))
    | (?P<string>"(?:[^"\\\n\r]|\\[^\n\r])*")
    | (?P<stray><->|->|<=>|=>|[<>!=:]=|<>|\.\.\.?|//|/\\|\\/|/\*|\*\*|&&|\.?[0-9]\w*(?:\.[0-9]\w*)*|.)"""
_JOINERS = "\u200c\u200d"  # part of the spelling of words in Persian and in the scripts of India


class Token(NamedTuple):
    kind: str  # the usual spelling of a keyword or sign; else "name", "number", "string", "stray" or "end"
    text: str
    span: Span


def tokenize(span: Span) -> list[Token]:
    """The tokens of `span`, and one for its end. What is no token is "stray", and is refused in its turn."""
    source = span.source
    tokens: list[Token] = []
    pattern = re.compile(_TOKEN.replace("MARKS", _marks_in(span.text)), re.VERBOSE)
    for match in pattern.finditer(source.text, span.start, span.end):
        if match.lastgroup == "blank":
            continue
        text, start = match.group(), match.start()
        kind = _KINDS.get(text) or str(match.lastgroup)
        if kind == "in" and tokens and tokens[-1].kind == "not":
            kind, text, start = "notin", "not in", tokens.pop().span.start
        tokens.append(Token(kind, text, Span(source, start, match.end())))
    last = tokens[-1].span.end if tokens else span.start
    tokens.append(Token("end", "", Span(source, last, last)))
    for at, token in enumerate(tokens):
        if token.text == "show" and _opens_a_statement(tokens, at):
            tokens[at] = token._replace(kind="show")
    return tokens


def _marks_in(text: str) -> str:
    """The vowel signs, tone marks and accents of a text. They belong to words, but `re` has no class for them."""
    letters = () if text.isascii() else sorted(set(text))
    return "".join(letter for letter in letters if unicodedata.category(letter)[0] == "M" or letter in _JOINERS)


def _opens_a_statement(tokens: list[Token], at: int) -> bool:
    """Two names stand side by side only here, in a label, before a soft word, and in `∀x φ`."""
    if tokens[at + 1].kind != "name" or (at and tokens[at - 1].kind in ("forall", "exists", ",", "require", "prefer")):
        return False
    return tokens[at + 1].text not in SOFT_WORDS or tokens[at + 2].kind in ("=", "[")


def join(first: Span, last: Span) -> Span:
    return Span(first.source, first.start, last.end)
