import pytest

from esol.errors import EsolError, Source
from esol.syntax.parser import parse_model, whole

# `§` marks the place of the error.
FAULTS = [
    ("require a §&& b", "write `and`"),
    ("require a §/\\ b", "write `and`"),
    ("require a §\\/ b", "write `or`"),
    ("require a §|| b", "write `or`"),
    ("require (|S| > 0 §|| b)", "write `or`"),
    ("require §!a", "write `not`"),
    ("require a §=> b", "write `->`"),
    ("let h = a §÷ 2", "write `/`"),
    ("let h = a §** 2", "write `^`"),
    ("let h = a §mod 2", "write `%`"),
    ("let h = a §− 2", "plain hyphen"),
    ("require a§;", "remove the `;`"),
    ("let h = §1.5e3", "write it out in full"),
    ("let h = 12§,50", "written with a point"),
    ("let h = 15% §* x", "15 per cent is `0.15`"),
    ("minimize cost priority 1 §x", "a colon ends the label"),
    ("let h = §.5", "write `0.5`"),
    ("let h = §£12.50", "the number alone"),
    ("let h = §0.1234567890123456789", "too many digits"),
    ("let d = §1.3.2027", 'date("2027-03-01")'),
    ("let t = §07:30", 'write `time("07:30")`'),
    ("find R sequence §A", "expected `of`"),
    ("let h = 1\nshow §h", "in place of `let`"),
    ("given a: int from §Pay", "a header in double quotes"),
    ('given a, b: int from §"Pay"', "a `given` of its own"),
    ("let h = §2x", "to multiply"),
    ("let h = 2§(x)", "to multiply"),
    (f"let h = §{2**62 + 1}", "too large"),
    ("let h = §" + "9" * 5000, "too large"),
    ("let h = §'Ann'", "double quotes"),
    ('let h = §"Ann', "never closed"),
    ("let h = a§\u200b", "U+200B"),
    ("§% a note", "starts with `#`"),
    ("require a\n§// a note, too", "starts with `#`"),
    ("require a §% must hold", "starts with `#`"),
    ("§/* a note */", "starts with `#`"),
    ("§constraint a", "starts with `require`"),
    ("§var 1..9: x", "find x in"),
    ("require a\n§solve satisfy", "minimize"),
    ("§minimise a", "did you mean `minimize`"),
    ("§n = 3", "let n ="),
    ("require a\n§x[1] = 3", "starts with a keyword"),
    ("require a §adn b", "did you mean `and`"),
    ("require foral §i in A: b", "did you mean `forall`"),
    ("require a§, b", "with `and`"),
    ("let s = sum(x for x in A §if x > 1)", "`where c`"),
    ("let s = a §if c else b", "if c then a else b"),
    ("let s = [x for x in A §for y in B]", "`for` once"),
    ("let s = [§x, y for x in A]", "in parentheses"),
    ("let s = [x §| x in A]", "a comprehension is"),
    ("let s = sum(i in A)§(x[i])", "sum(x[i] for i"),
    ("require forall(i, j §in A)(b)", "no parentheses"),
    ("require forall i in A §x[i] > 0", "a colon ends"),
    ("require forall i in A: b §where c", "follows a binder"),
    ("require if a then §b", "needs an `else`"),
    ("require §(a\nrequire b", "never closed"),
    ("require x[1§)", "expected `]`"),
    ("require a§)", "closes nothing"),
    ("require a §>\nrequire b", "expected an expression after `>`"),
    ("let §diff = 3", "`diff` is a keyword"),
    ("let k = §data + 1", "`data` is a keyword"),
    ("find §in 1..3", "`in` is a keyword"),
    ("find x§: 1..3", "expected `in`, `subset`, `sequence of`"),
    ("given n §= 3", "given n: int"),
    ("enum E = {a, §1}", "expected a name"),
    ("import §rules", "double quotes"),
]


@pytest.mark.parametrize(("marked", "words"), FAULTS, ids=[marked[:40] for marked, _ in FAULTS])
def test_a_fault_has_its_place_and_its_cause(marked, words):
    with pytest.raises(EsolError) as caught:
        parse_model(whole(Source("m.esol", marked.replace("§", ""))))
    lines = marked.partition("§")[0].split("\n")
    assert str(caught.value).startswith(f"m.esol:{len(lines)}:{len(lines[-1]) + 1}: ")
    assert words in f"{caught.value.message} {caught.value.hint}"
