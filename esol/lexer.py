"""Syntax highlighting of esol for Pygments."""

import re
from collections.abc import Iterable

from pygments.lexer import RegexLexer, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

from esol.library import library_index
from esol.model.functions import FUNCTIONS
from esol.syntax import tokens as vocabulary


def _any_sign(signs: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(signs, key=len, reverse=True)))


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
            (r"[0-9]+(?:_[0-9]+)*", Number.Integer),
            (words(vocabulary.STATEMENTS, suffix=r"\b"), Keyword.Declaration),
            (words(vocabulary.CLAUSE_WORDS, suffix=r"\b"), Keyword),
            (words(vocabulary.OPERATOR_WORDS, suffix=r"\b"), Operator.Word),
            (words(vocabulary.TRUTH_VALUES, suffix=r"\b"), Keyword.Constant),
            (words(vocabulary.TYPE_WORDS, suffix=r"\b"), Keyword.Type),
            (r"weight(?=\s+[0-9])", Keyword),
            (words((*FUNCTIONS, *library_index()), suffix=r"(?=\()"), Name.Builtin),
            (r"[^\W\d]\w*", Name),
            (_any_sign(_QUANTIFIER_SIGNS), Keyword),
            (_any_sign([*vocabulary.OPERATOR_SIGNS, *vocabulary.SYNONYMS]), Operator),
            (_any_sign(vocabulary.PUNCTUATION), Punctuation),
        ]
    }
