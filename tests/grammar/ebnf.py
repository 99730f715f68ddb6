"""Reads grammar/esol.ebnf, and draws sentences from it."""

import re
from pathlib import Path

import pyparsing as pp

GRAMMAR = Path(__file__).parents[2] / "grammar"
SAMPLES = {
    "NAME": ["a", "Boat", "x_1", "φ", "sum", "indices", "_", "पाली", "next"],
    "NUMBER": ["0", "7", "1_000", "12.50"],
    "STRING": ['"Ann"', '""', r'"a \" # b"'],
}


def read_rules():
    """Each rule as nested pairs: ("text", "if"), ("rule", "atom"), ("sequence", [...]), ("[", choice) and so on."""
    choice = pp.Forward()
    name = pp.Word(pp.alphas + "_")
    item = (
        pp.QuotedString('"').set_parse_action(lambda found: ("text", found[0]))
        | name.copy().set_parse_action(lambda found: ("rule", found[0]))
        | (pp.one_of("( [ {") + choice + pp.one_of(") ] }")).set_parse_action(lambda found: (found[0], found[1]))
    )
    sequence = pp.OneOrMore(item).set_parse_action(lambda found: ("sequence", list(found)))
    choice <<= pp.DelimitedList(sequence, "|").set_parse_action(lambda found: ("choice", list(found)))
    rule = pp.Group(name + pp.Suppress("=") + choice + pp.Suppress(";"))
    text = re.sub(r"\(\*.*?\*\)", "", (GRAMMAR / "esol.ebnf").read_text(encoding="utf-8"), flags=re.DOTALL)
    return dict(map(tuple, pp.OneOrMore(rule).parse_string(text, parse_all=True)))


RULES = read_rules()


def terminals(rule):
    """Every quoted text that the rule can reach."""
    found, seen, pending = set(), set(), [("rule", rule)]
    while pending:
        kind, content = pending.pop()
        if kind == "text":
            found.add(content)
        elif kind != "rule":
            pending += content if isinstance(content, list) else [content]
        elif content in RULES and content not in seen:
            seen.add(content)
            pending.append(RULES[content])
    return found


def draw(random, part, fuel):
    """The tokens of one sentence. With no fuel left it takes the first choice and nothing optional, so it ends."""
    kind, content = part
    if kind == "text":
        return [content]
    if kind == "rule":
        return [random.choice(SAMPLES[content])] if content in SAMPLES else draw(random, RULES[content], fuel - 1)
    if kind == "choice":
        return draw(random, random.choice(content) if fuel > 0 else content[0], fuel)
    if kind != "sequence":
        counts = {"(": [1], "[": [0, 1], "{": [0, 0, 0, 1, 1, 2]}[kind]
        content = [content] * (random.choice(counts) if fuel > 0 else counts[0])
    return [token for each in content for token in draw(random, each, fuel)]
