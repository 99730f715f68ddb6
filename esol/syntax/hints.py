"""What people write out of habit from other languages, and what esol has in its place."""

import re
from collections.abc import Iterable

from esol.errors import Span


def _each(hints: dict[str, str]) -> dict[str, str]:
    return {spelling: hint for spellings, hint in hints.items() for spelling in spellings.split()}


COMMENT = "a comment starts with `#`"
DATE = 'a date is written `date("2027-03-01")`'

SIGNS = _each(
    {
        "&& /\\": "write `and`",
        "&": "write `and` between formulas, or `intersect` between sets",
        "\\/": "write `or`",
        "! ~": "write `not`",
        "÷": "write `/`, or `//` to round down",
        "£ € $": "write the number alone, as in `12.50`",
        "**": "write `^` for a power",
        "× · ⋅": "write `*`",
        "− – —": "write `-`, the plain hyphen",
        ";": "a statement needs no terminator: remove the `;`",
        "=> ⇒": "write `->` for an implication, or `>=` for a comparison",
        "<=> ⇔": "write `<->`",
        "<>": "write `!=`",
        ":=": "write `=`",
        "\\": "write `diff` between sets; a long line needs no mark to go on",
        "' ‘ ’ “ ” `": 'a name goes in plain double quotes: `"Ann"`',
        '"': "close the quotes on the same line",
        "... …": "a range has two dots: `1..n`",
        ".": "there are no fields or methods: write `a[i]` or `f(a)`",
        "?": "write `if c then a else b`",
        "∅": "write `{}`",
        "∑ Σ": "write `sum(e for x in A)`",
        "/*": COMMENT,
    }
)

# Words that open a statement elsewhere.
STATEMENT_WORDS = _each(
    {
        "constraint assert subject such": "a constraint starts with `require`",
        "var variable": "declare a variable with `find x in 1..9` or `find S subset 1..9`",
        "array": "declare an array with `find x[1..n] in 1..9` or `given a[1..n]: int`",
        "int bool par param set float": "declare data with `given n: int`, or name a value with `let n = 8`",
        "solve satisfy": "write `minimize e` or `maximize e`; with neither, any solution will do",
        "include from": 'the library is always in scope; read a file of your own with `import "rules.esol"`',
        "predicate function": "write `def name(a, b) = ...`",
        "output print": "every `find` is printed; print another value with `show total = ...`",
        "letting const": "name a value with `let n = 8`",
        "forall exists for": "a constraint starts with `require`: `require forall x in A: ...`",
    }
)

# Words that stand between or after operands elsewhere.
OPERATOR_WORDS = _each(
    {
        "div": "write `//`",
        "mod": "write `%`",
        "xor": "write `!=` between the two formulas, each in parentheses",
        "implies": "write `->`",
        "iff": "write `<->`",
        "is": "write `=`",
        "subseteq": "write `subset`",
        "minus": "write `diff`",
        "elif elseif": "write `else if`",
        "endif": "an `if` needs no `endif`: its `else` reaches as far right as it can",
    }
)

# Names that are built in elsewhere.
NAMES = _each(
    {
        "True TRUE": "write `true`",
        "False FALSE": "write `false`",
        "len": "write `length(xs)` for a list, or `|S|` for a set",
        "range": "write `a..b`, which takes in both ends",
        "all": "write `forall x in A: ...`",
        "any": "write `exists x in A: ...`",
        "bool2int": "a formula used as a number is already 1 or 0",
        "alldifferent alldiff distinct": "write `all_different`",
        "pow": "write `a ^ b`",
        "set": "write `{e for x in A}`",
        "int": "a variable needs its values, as in `0..9`",
        "decimal": "a variable needs its values, as in `{0.5, 1, 1.5}` or `{k / 4 for k in 0..40}`",
        "integer Int Integer nat": "write `int`",
        "prev pred": "write `previous(x, R, a)`",
        "boolean Bool Boolean": "write `bool`",
        "return": "a `def` is one expression, with no `return`",
    }
)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    meant = closest(word, known)
    return f"did you mean `{meant}`?" if meant else ""


def closest(word: str, known: Iterable[str]) -> str | None:
    import difflib  # only a fault needs it

    by_case = {other.casefold(): other for other in sorted(known) if other != word}
    word = word.casefold()
    # difflib is hard on swapped letters in a short word.
    close = [other for other in by_case if sorted(other) == sorted(word)]
    close = close or difflib.get_close_matches(word, by_case, n=1, cutoff=0.7)
    return by_case[close[0]] if close else None


def in_foreign_comment(span: Span) -> bool:
    """Whether the line starts as a comment does in MiniZinc or C. Both signs are operators here."""
    return re.match(r"\s*(%|//)", span.place.excerpt) is not None
