import random

from esol.errors import Source
from esol.syntax import tokens
from esol.syntax.parser import parse_model, whole
from esol.syntax.precedence import LOOSEST_FIRST
from tests.grammar.ebnf import RULES, draw, terminals


def test_every_sentence_of_the_grammar_parses():
    chance, used = random.Random(1), set()
    for number in range(500):
        statements = [draw(chance, ("rule", "statement"), 6 + number % 5) for _ in range(2)]
        text = "\n".join(map(" ".join, statements))
        assert [statement.span.text for statement in parse_model(whole(Source("drawn", text)))] == text.split("\n")
        used.update(*statements)
    assert used >= terminals("model")


def test_the_grammar_has_the_parsers_words_and_signs():
    signs = {*tokens.OPERATOR_SIGNS, *tokens.PUNCTUATION, *tokens.SYNONYMS}
    soft = {*tokens.TYPE_WORDS, *tokens.UNIT_WORDS, *tokens.SOFT_WORDS}
    assert terminals("model") == tokens.KEYWORDS | signs | {*soft, "show", "not in"}


def test_the_grammar_lists_the_operators_in_the_parsers_order():
    levels = [sequence[1][0][1] for group in ("loose", "tight") for sequence in RULES[group][1]]
    kinds = [{tokens.tokenize(whole(Source("sign", sign)))[0].kind for sign in terminals(level)} for level in levels]
    assert kinds == list(map(set, LOOSEST_FIRST))
