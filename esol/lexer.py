"""Syntax highlighting of esol for Pygments."""

import re
from collections.abc import Iterable

from pygments import unistring
from pygments.lexer import RegexLexer, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

from esol.library import library_index
from esol.model.functions import FUNCTIONS
from esol.syntax import tokens as vocabulary


def _any_sign(signs: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(signs, key=len, reverse=True)))


_DIGITS = r"[0-9]+(?:_[0-9]+)*"
_MARKS = unistring.combine("Mn", "Mc", "Me") + "\u200c\u200d"
_QUANTIFIER_SIGNS = [sign for sign, word in vocabulary.SYNONYMS.items() if word in vocabulary.CLAUSE_WORDS]


class EsolLexer(RegexLexer):
    name = "esol"
    aliases = ("esol",)
    filenames = ("*.esol",)

    tokens = {  # noqa: RUF012 (Pygments reads this table from the class)
        "root": [
            (r"\s+", Whitespace),
            (r"#.*", Comment.Single),
            (r'"(?:[^"\\\n]|\\.)*"', String.Double),
            (rf"{_DIGITS}\.{_DIGITS}", Number.Float),
            (_DIGITS, Number.Integer),
            (words(vocabulary.STATEMENTS, suffix=r"\b"), Keyword.Declaration),
            (words(vocabulary.CLAUSE_WORDS, suffix=r"\b"), Keyword),
            (words(vocabulary.OPERATOR_WORDS, suffix=r"\b"), Operator.Word),
            (words(vocabulary.TRUTH_VALUES, suffix=r"\b"), Keyword.Constant),
            (words(vocabulary.TYPE_WORDS, suffix=r"\b"), Keyword.Type),
            # The words that are not reserved stand out only where they can be no name.
            (r"show(?=[ \t]+[^\W\d]\w*\s*[=\[])", Keyword.Declaration),
            (r"(?:weight|priority)(?=\s+[0-9])|from(?=\s+\")", Keyword),
            (r"(?:sequence|permutation)(?=\s+of\b)", Keyword.Type),
            (words(vocabulary.UNIT_WORDS, prefix=r"(?:(?<=: )|(?<=of ))", suffix=r"\b(?![(\[])"), Keyword.Type),
            (words((*FUNCTIONS, *library_index()), suffix=r"(?=\()"), Name.Builtin),
            (rf"[^\W\d][\w{_MARKS}]*", Name),
            (_any_sign(_QUANTIFIER_SIGNS), Keyword),
            (_any_sign([*vocabulary.OPERATOR_SIGNS, *vocabulary.SYNONYMS]), Operator),
            (_any_sign(vocabulary.PUNCTUATION), Punctuation),
        ]
    }
