"""Say why a text does not parse: the place, the cause, and what was probably meant."""

import re

from esol.errors import EsolError, Span
from esol.syntax import hints
from esol.syntax.tokens import KEYWORDS, OPENERS, Token, join
from esol.values import parse_clock

_CLOSERS = {"(": ")", "[": "]", "{": "}"}

_FORMS = {
    "given": "write `given n: int = 8`, `given Staff: set` or `given cost[Staff]: int`",
    "enum": "write `enum Shift = {early, late}`",
    "find": "write `find x[1..n] in 0..9` for numbers or names, `find S subset A` for a set, "
    "and `find R sequence of A` for an order",
    "show": "write `show total = ...` or `show hours[p in Staff] = ...`, in place of `let`",
    "let": "write `let n = 8` or `let double[i in 1..n] = 2 * i`",
    "def": "write `def name(a, b) = ...`",
}


def diagnose(tokens: list[Token], at: int, expected: str) -> EsolError:
    """The error for `tokens[at]`, which stands where `expected` was due."""
    found, before = tokens[at], tokens[:at]
    if comment := _foreign_comment(before, found):
        return EsolError(f"`{comment.text}` does not start a comment", comment.span, hints.COMMENT)
    if found.kind == ":" and (clock := _bare_time(tokens, at)):
        return EsolError(f"`{clock.text}` is not a number", clock, f'write `time("{clock.text}")`')
    if found.kind == "stray":
        return _stray(found)
    if found.kind == "|" and (tokens[at + 1].kind == "|" or expected == "a statement"):
        return EsolError("`|` only marks the size of a set, as in `|S|`", found.span, "write `or`, or `union` for sets")
    if _misused_keyword(before, found, expected):
        return EsolError(f"`{found.text}` is a keyword, so it cannot be a name", found.span, "choose another name")
    if unbalanced := _unbalanced(before, found, expected):
        return unbalanced
    hint = _hint(before, found, tokens[at + 1 :], expected)
    if expected == "a statement" and before and not _starts_line(found):
        expected = "an operator or a new statement"
    if before and (found.kind == "end" or (found.kind in OPENERS and _starts_line(found))):
        return EsolError(f"expected {expected} after `{before[-1].text}`", before[-1].span, hint)
    return EsolError(f"expected {expected}, found {f'`{found.text}`' if found.text else 'nothing'}", found.span, hint)


def _bare_time(tokens: list[Token], colon: int) -> Span | None:
    span = join(tokens[colon - 1].span, tokens[colon + 1].span) if colon else None
    return span if span and parse_clock(span.text) is not None else None


def _starts_line(token: Token) -> bool:
    place = token.span.place
    return not place.excerpt[: place.column - 1].strip()


def _foreign_comment(before: list[Token], found: Token) -> Token | None:
    """The `%` or `//` that opens the line of `found`, or that prose follows up to it."""
    line_start = found.span.start - found.span.place.column + 1
    line = [token for token in (*before, found) if token.span.start >= line_start]
    if hints.in_foreign_comment(found.span):
        return line[0]
    if len(line) > 2 and line[-3].kind in ("%", "//") and line[-2].kind == found.kind == "name":
        return line[-3]
    return None


def _stray(found: Token) -> EsolError:
    text = found.text
    if text[0] == "." and text[1:2].isdigit():
        return EsolError(f"`{text}` is not a number", found.span, f"write `0{text}`")
    if text[0] in "0123456789":
        if re.fullmatch(r"[0-9.]+[eE][0-9]*", text):
            return EsolError(f"`{text}` is not a number", found.span, "write it out in full, or as in `15 * 10 ^ 6`")
        if text.count(".") > 1:
            return EsolError(f"`{text}` is not a number", found.span, hints.DATE)
        return EsolError(f"`{text}` is not a number or a name", found.span, "to multiply, write `*`")
    if text == '"':
        return EsolError("these quotes are never closed", found.span, hints.SIGNS[text])
    shown = f"`{text}`" if text.isprintable() else f"the character U+{ord(text):04X}"
    return EsolError(f"{shown} is not part of the language", found.span, hints.SIGNS.get(text, ""))


def _misused_keyword(before: list[Token], found: Token, expected: str) -> bool:
    if found.text not in KEYWORDS or _starts_line(found):
        return False
    if expected == "an expression":
        return found.kind in OPENERS
    declares = before[-1].kind in OPENERS or found.kind not in ("in", "subset", "where")
    return expected.startswith(("a name", "a parameter")) and declares


def _unbalanced(before: list[Token], found: Token, expected: str) -> EsolError | None:
    unclosed: list[Token] = []
    for token in before:
        if token.kind in _CLOSERS:
            unclosed.append(token)
        elif token.kind in _CLOSERS.values():
            unclosed.pop()
    closes = found.kind in _CLOSERS.values()
    if not unclosed:
        return EsolError(f"this `{found.text}` closes nothing", found.span) if closes else None
    opener, closer = unclosed[-1], _CLOSERS[unclosed[-1].kind]
    if f"`{closer}`" not in expected:
        return None
    if closes:
        hint = f"the `{opener.text}` on line {opener.span.place.line} is still open"
        return EsolError(f"expected `{closer}`, found `{found.text}`", found.span, hint)
    if found.kind == "end" or found.kind in OPENERS:
        return EsolError(f"this `{opener.text}` is never closed", opener.span, f"add the `{closer}`")
    return None


def _hint(before: list[Token], found: Token, later: list[Token], expected: str) -> str:
    start = max((at for at, token in enumerate(before) if token.kind in OPENERS), default=0)
    statement = [token.kind for token in before[start:]]
    if found.text in hints.OPERATOR_WORDS:
        return hints.OPERATOR_WORDS[found.text]
    if expected == "a statement" and _starts_line(found):
        return _statement_hint(found, later)
    return (
        _misplaced_hint(statement, found, expected)
        or _spelling_hint([found, *before[-1:]] if found.kind == "name" else [])
        or _missing_hint(statement, expected)
    )


def _misplaced_hint(statement: list[str], found: Token, expected: str) -> str:
    """For a keyword or sign that stands where another language would have it."""
    opening = [kind for kind in statement if kind not in ("name", ",")][-2:]
    if found.kind in ("in", "[") and opening in (["forall", "("], ["exists", "("]):
        return f"write `{opening[0]} i in 1..n: ...`, with no parentheses"
    if found.kind == "if":
        binds = {"for", "forall", "exists"} & set(statement)
        return "a condition on a binder is written `where c`" if binds else "write `if c then a else b`"
    if found.kind == "for" and "for" in statement:
        return "write `for` once, with commas between the binders: `for x in A, y in B`"
    if found.kind == "for":
        return "write `forall x in A: ...`, or `sum(e for x in A)`"
    if found.kind == "where":
        return "`where` follows a binder: `forall x in A where c: ...`"
    if found.kind in ("|", ":") and expected.endswith(("`]`", "`}`")):
        return "a comprehension is written `[e for x in A where c]`"
    if found.kind == "," and expected == "a statement":
        if re.match(r"[0-9],[0-9]", found.span.source.text[found.span.start - 1 :]):
            return "a decimal is written with a point, as in `12.50`, and thousands as in `1_200`"
        return "join formulas with `and`" if statement[0] in ("require", "prefer") else ""
    if statement[-2:] == ["number", "%"]:
        return "`%` gives a remainder; 15 per cent is `0.15`"
    return ""


def _spelling_hint(words: list[Token]) -> str:
    """A misspelt keyword reads as a name, so the fault shows there or at the word after it."""
    close = (hints.did_you_mean(word.text, KEYWORDS) for word in words if word.kind == "name" and len(word.text) > 2)
    return next(filter(None, close), "")


def _missing_hint(statement: list[str], expected: str) -> str:
    if expected == "`else`":
        return "an `if` needs an `else`; for a rule that holds only under a condition, write `c -> ...`"
    if expected == "`:`" and {"forall", "exists"} & set(statement):
        return "a colon ends the binders: `forall x in A: ...`"
    if expected == "`:`" and statement[0] in ("require", "prefer", "minimize", "maximize"):
        return "a colon ends the label: `prefer name priority 1 weight 2: ...`"
    if statement and "=" not in statement and expected != "an expression":
        return _FORMS.get(statement[0], "")
    return ""


def _statement_hint(found: Token, later: list[Token]) -> str:
    if found.text in hints.STATEMENT_WORDS:
        return hints.STATEMENT_WORDS[found.text]
    if found.kind == "name" and later[0].kind == "=":
        return f"name a value with `let {found.text} = ...`, or state a constraint with `require`"
    return hints.did_you_mean(found.text, OPENERS) or "each statement starts with a keyword, such as `require`"
