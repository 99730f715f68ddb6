"""The words and signs of the language, and a text cut into them."""

import re
from typing import NamedTuple

from esol.errors import Span

STATEMENTS = (
    "given", "data", "enum", "universe", "find", "let", "def", "import", "require", "prefer", "minimize", "maximize",
)  # fmt: skip
OPERATOR_WORDS = ("and", "or", "not", "in", "notin", "subset", "superset", "union", "intersect", "diff", "symdiff")
CLAUSE_WORDS = ("forall", "exists", "for", "where", "if", "then", "else")
TRUTH_VALUES = ("true", "false")
KEYWORDS = frozenset(STATEMENTS + OPERATOR_WORDS + CLAUSE_WORDS + TRUTH_VALUES)

# These mean something in a type, and are ordinary names everywhere else.
TYPE_WORDS = ("int", "bool", "set", "of")

OPERATOR_SIGNS = ("<->", "->", "=", "!=", "<=", ">=", "<", ">", "⊂", "⊃", "..", "+", "-", "*", "//", "%", "^", "|")
PUNCTUATION = ("(", ")", "[", "]", "{", "}", ",", ":")
SYNONYMS = {
    "∀": "forall", "∃": "exists", "↔": "<->", "→": "->", "∨": "or", "∧": "and", "¬": "not",
    "==": "=", "≠": "!=", "≤": "<=", "≥": ">=", "∈": "in", "∉": "notin", "⊆": "subset", "⊇": "superset",
    "∪": "union", "∖": "diff", "∩": "intersect",
}  # fmt: skip

_KINDS = {spelling: spelling for spelling in (*KEYWORDS, *OPERATOR_SIGNS, *PUNCTUATION)} | SYNONYMS

# Longer signs of other languages are cut whole too, so that a message can name them.
_TOKEN = re.compile(
    r"""(?P<blank>[\s\ufeff]+|\#[^\n\r]*)
      | (?P<name>[^\W\d]\w*)
      | (?P<number>[0-9]+(?:_[0-9]+)*(?!\w|\.[0-9]))
      | (?P<string>"(?:[^"\\\n\r]|\\[^\n\r])*")
      | (?P<stray><->|->|<=>|=>|[<>!=:]=|<>|\.\.\.?|//|/\\|\\/|/\*|\*\*|&&|[0-9]\w*(?:\.[0-9]+)?|.)""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str  # the usual spelling of a keyword or sign; else "name", "number", "string", "stray" or "end"
    text: str
    span: Span


def tokenize(span: Span) -> list[Token]:
    """The tokens of `span`, and one for its end. What is no token is "stray", and is refused in its turn."""
    source = span.source
    tokens: list[Token] = []
    for match in _TOKEN.finditer(source.text, span.start, span.end):
        if match.lastgroup == "blank":
            continue
        text, start = match.group(), match.start()
        kind = _KINDS.get(text) or str(match.lastgroup)
        if kind == "in" and tokens and tokens[-1].kind == "not":
            kind, text, start = "notin", "not in", tokens.pop().span.start
        tokens.append(Token(kind, text, Span(source, start, match.end())))
    last = tokens[-1].span.end if tokens else span.start
    return [*tokens, Token("end", "", Span(source, last, last))]


def join(first: Span, last: Span) -> Span:
    return Span(first.source, first.start, last.end)
