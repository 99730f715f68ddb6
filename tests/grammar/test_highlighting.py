import json
import re

import pytest
from pygments.token import Comment, Error, Keyword, Name, Number, Operator, Punctuation, String

from esol.lexer import EsolLexer
from esol.library import library_index
from esol.model.functions import FUNCTIONS
from esol.syntax import tokens
from tests.grammar.ebnf import GRAMMAR

EXTENSION = GRAMMAR / "vscode"
TEXTMATE = json.loads((EXTENSION / "esol.tmLanguage.json").read_text(encoding="utf-8"))

# Words and signs, their scope in TextMate and their token in Pygments.
CLASSES = [
    (tokens.STATEMENTS, "keyword.other.statement", Keyword.Declaration),
    ((*tokens.CLAUSE_WORDS, "∀", "∃"), "keyword.control", Keyword),
    (tokens.OPERATOR_WORDS, "keyword.operator.word", Operator.Word),
    (tokens.TRUTH_VALUES, "constant.language", Keyword.Constant),
    (tokens.TYPE_WORDS, "storage.type", Keyword.Type),
    ((*tokens.OPERATOR_SIGNS, *tokens.SYNONYMS.keys() - {"∀", "∃"}), "keyword.operator", Operator),
    (tokens.PUNCTUATION, "punctuation", Punctuation),
    (["12", "1_000"], "constant.numeric.integer", Number.Integer),
    (["12.50"], "constant.numeric.float", Number.Float),
    (['"a # \\" if"'], "string.quoted.double", String.Double),
    (['# if "a'], "comment.line.number-sign", Comment.Single),
]


def textmate(text):
    """The scope and text of the first rule that matches at the start."""
    matches = ((rule["name"], re.match(rule["match"], text)) for rule in TEXTMATE["patterns"])
    return next(((name.removesuffix(".esol"), match[0]) for name, match in matches if match), None)


def pygments(text):
    return next(iter(EsolLexer().get_tokens(text)))


@pytest.mark.parametrize(("spellings", "scope", "token"), CLASSES, ids=[scope for _, scope, _ in CLASSES])
def test_each_word_and_sign_is_highlighted_whole(spellings, scope, token):
    for spelling in spellings:
        assert textmate(spelling) == (scope, spelling)
        assert pygments(spelling) == (token, spelling)


def test_textmate_has_no_keyword_that_the_parser_lacks():
    words = {
        word for rule in TEXTMATE["patterns"] for word in re.findall(r"[a-z]{2,}", rule["match"].replace(r"\b", ""))
    }
    assert words == {*tokens.KEYWORDS, *tokens.TYPE_WORDS, *FUNCTIONS, *tokens.UNIT_WORDS, *tokens.SOFT_WORDS, "show"}


def test_functions_are_highlighted_only_in_calls():
    for name in FUNCTIONS:
        assert textmate(f"{name}(x)") == ("support.function", name)
        assert pygments(f"{name}(x)") == (Name.Builtin, name)
        assert textmate(name) is None
        assert pygments(name) == (Name, name)


@pytest.mark.parametrize("name", ["index", "format", "settle", "weight", "show", "from", "time", "sequence", "पाली"])
def test_a_name_that_starts_like_a_keyword_is_a_name(name):
    assert textmate(name) is None
    assert pygments(name) == (Name, name)


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ("show hours[p in Staff] = 1", "show"),
        ("minimize late priority 2: x", "priority"),
        ('given pay: int from "Pay"', "from"),
        ("find R sequence of A", "sequence"),
        ("given Day: set of date", "date"),
        ("given pay: decimal", "decimal"),
    ],
)
def test_a_word_that_is_not_reserved_is_highlighted_in_its_place(line, word):
    assert any(found[0] == word for rule in TEXTMATE["patterns"] for found in re.finditer(rule["match"], line))
    assert next(token for token, text in EsolLexer().get_tokens(line) if text == word) in Keyword


def test_pygments_reads_the_library():
    for source in {span.source for span in library_index().values()}:
        assert Error not in {token for token, _ in EsolLexer().get_tokens(source.text)}


def test_the_extension_names_its_own_files():
    contributes = json.loads((EXTENSION / "package.json").read_text())["contributes"]
    (language,), (grammar,) = contributes["languages"], contributes["grammars"]
    assert json.loads((EXTENSION / language["configuration"]).read_text())["comments"]["lineComment"] == "#"
    assert json.loads((EXTENSION / grammar["path"]).read_bytes())["scopeName"] == grammar["scopeName"]
    assert grammar["language"] == language["id"]
