"""The productions from which random formulas are written.

`<kind>` stands for an expression of that kind. `@` is a new local, and `<kind+other>` is an expression in which that
local may serve as an `other`. The first production of each kind is the one that failures shrink towards.

The domain of a compound number may be any superset of its values, so nothing here may depend on it: a `set`, which
binders range over, is made of variables and constants alone, and a `loose` set is only counted or looked into.
"""

from typing import TypeAlias

Grammar: TypeAlias = dict[str, list[str]]

# Spelled out in full at any depth.
WORDS: Grammar = {
    "relation": ["=", "!=", "<=", "<", ">=", ">"],
    "inclusion": ["subset", "=", "!=", "superset", "⊂", "⊃"],
    "in": ["in", "notin"],
    "quantifier": ["forall", "exists"],
    "operation": ["union", "intersect", "diff", "symdiff"],
    "aggregate": ["sum", "min", "max"],
    "side": ["1", "2"],
    "exponent": ["2", "3", "1", "0"],
    "element": ["1", "2", "3", "0", "n", "(n - 1)", "(n + 1)", "(n // 2)", "(-2)"],
    "members": ["U", "{1}", "{1, 3}", "(2..n)", "(1..0)", "{2, n, n + 1}"],
    "set variable": ["S", "T", "A[<side>]"],
    "constant": ["<element> <relation> <element>", "<element> <in> <members>", "true", "false"],
    "scalar": ["x", "y", "z[0]", "z[<side>]"],
    "name": ["c", "red", "green", "shade[<side>]", "blue", "shade[x]"],
}

# Set logic: its conflicts must equal the definition's.
_LOGIC_ATOMS: Grammar = {
    "formula": ["<element> <in> <set variable>", "|<set variable>| <relation> <element>", "<constant>"],
    "set": ["<set variable>", "<members>"],
}
_CONNECTIVES = [
    "<formula> and <formula>",
    "<formula> or <formula>",
    "not <formula>",
    "<formula> -> <formula>",
    "<formula> <-> <formula>",
    "<formula> or <formula> or <formula>",
    "<formula> and <formula> and <formula>",
    "if <formula> then <formula> else <formula>",
    "<quantifier> @ in <members>: <formula+element>",
    "<quantifier> @ in <members> where <formula+element>: <formula+element>",
    "<quantifier> @ in [<formula>, <formula>]: <formula+formula>",
]
_LOGIC: Grammar = {
    "formula": [
        *_CONNECTIVES,
        "<element> <in> <set>",
        "<element> <relation> |<set variable>|",
        "<set> <inclusion> <set>",
        "<quantifier> @ in <set>: <formula+element>",
        "<quantifier> @ in U: @ <in> <set+element> or @ <in> <set+element>",
        "<quantifier> @ in U: @ <in> <set+element> and @ <in> <set+element>",
        "<quantifier> @ in <set> where <formula+element>: <formula+element>",
        "<quantifier> @ in A: <formula+set variable>",
        "<quantifier> @ in [<set>, <set>]: <formula+set>",
    ],
    "set": ["<set> <operation> <set>", "if <constant> then <set> else <set>"],
}

# Differentiable invariants: their gradients may be no looser than the definition's.
_ARITHMETIC_ATOMS: Grammar = {
    "formula": ["<scalar> <relation> <element>", "<scalar> <relation> <scalar>", "b", "on[<side>]", "<constant>"],
    "int": ["<scalar>", "<element>"],
}
_ARITHMETIC: Grammar = {
    "formula": ["<int> <relation> <int>", "<int> <relation> <int> <relation> <int>", *_CONNECTIVES],
    "int": [
        "<int> + <int>",
        "<int> - <int>",
        "-<int>",
        "<int> * <int>",
        "<element> * <int> - <int> + <element>",
        "abs(<int>)",
        "(<scalar> - <element>) ^ <exponent>",
        "<int> ^ 2",
        "min(<int>, <int>)",
        "max(<int>, <int>)",
        "1 * <formula>",
        "<int> * <formula>",
        "penalty(<formula>)",
        "<aggregate>(<int+element> for @ in 1..3)",
        "<aggregate>(<int+int> for @ in z)",
        "count(<formula+element> for @ in <members>)",
        "count(@ = <element> for @ in [<int>, <scalar>, <scalar>])",
    ],
}

# Sets mixed with scalars, and values that may be undefined.
_MIXED_ATOMS: Grammar = {
    "formula": ["<scalar> <in> <set variable>", "<name> <relation> <name>", "<name> <in> N"],
    "int": ["|<set variable>|", "stair[<side>]", "price[<name>]"],
    "set": ["{<scalar>, <scalar>}", "A[<scalar>]", "<scalar>..<scalar>", "R[<side>]"],
    "loose": ["<set variable>"],
    "list": ["z", "[<scalar>, <element>]", "[<scalar>]"],
}
_MIXED: Grammar = {
    "formula": [
        "<int> <in> <loose>",
        "on[<int>]",
        "[<formula>, <formula>][<int>]",
        "(<int>, <int>) <relation> (<int>, <int>)",
        "(<int>, <name>) <in> P",
        "<quantifier> (@, k@) in P: <formula+element> or k@ = <name>",
        "<quantifier> @ in N: @ <relation> <name>",
        "<quantifier> @ in <list>: <formula+int>",
        "<quantifier> @ in [<int+element> for @ in <set>]: <formula+int>",
        "<quantifier> @ in <set>, k@ in <set+element>: @ < k@ and <formula+element>",
        "<quantifier> @ in domain(<set>): <formula+element>",
        "<quantifier> @ in domain(<scalar>): <formula+element>",
        "wide <relation> <int> + 500000000",
        "wide * <element> <in> {0, 7, 1000000000}",
        "above[<int>]",
        "pair <in> P",
        "pair <relation> (<int>, <name>)",
        "(<int>, <int>) <in> {(1, 2), (0, 0), (3, 1)}",
        "{(<scalar>, <name>), pair} <inclusion> P",
        "<quantifier> (@, k@) in [(<int>, <int>), (<element>, <element>)]: <formula+int> or k@ = 1",
        "<quantifier> @ in (if <formula> then <list> else <list>): <formula+int>",
        "<quantifier> @ in [<list>, <list>][<scalar>]: <formula+int>",
        "<quantifier> @ in R: <formula+set>",
        "<quantifier> @ in 1..2: <element+element> <in> R[@] and <formula+element>",
    ],
    "int": [
        "<int> // <int>",
        "<int> % <int>",
        "if <formula> then <int> else <int>",
        "card(<loose>)",
        "card(<set> intersect <set>)",
        "w[<int>]",
        "z[<int>]",
        "grid[<int>, <side>]",
        "grid[<scalar>, <int>]",
        "shifted[<int>]",
        "stair[<int>]",
        "sparse[<int>]",
        "toll[<int>, <name>]",
        "if <constant> then <int> else <int>",
        "card({@ * 1000 for @ in <list>})",
        "count(@ = <element> for @ in <list>)",
        "sum(count(k@ = @ for k@ in <list+element>) ^ 2 for @ in 0..3)",
        "sum(sum(@) for @ in [<list>, <list>])",
        "<aggregate>([<int+element> for @ in 1..2, k@ in 1..@])",
        "list(<list>)[<scalar>]",
        "list(<members>)[<scalar>]",
        "[<list>, <list>][<side>][<scalar>]",
        "length(<list>)",
        "length([@ for @ in <set> where <formula+element>])",
        "<aggregate>(<list>)",
        "<aggregate>(if <formula> then <list> else <list>)",
        "<aggregate>([<list>, <list>][<scalar>])",
        "<aggregate>(<set>)",
        "<aggregate>(w[@] for @ in <set variable>)",
        "<aggregate>(<int+element> for @ in <set>)",
        "<aggregate>(<int+int> for @ in <list> where <formula+int>)",
        "count(<formula+element> for @ in <set>)",
        "count(@ <in> <set+element> and @ <in> <set+element> for @ in U)",
        "count(<element> in @ for @ in A)",
        "orbit(<list>, <element>)",
    ],
    "set": [
        "if <formula> then <set> else <set>",
        "{w[@] for @ in <set variable>}",
        "{@ for @ in <members> where <formula+element>}",
        "{@ for @ in z}",
        "R[<scalar>]",
        "without[<scalar>]",
        "[<set>, <set>][<scalar>]",
    ],
    "loose": [
        "<set>",
        "{<int>, <int>}",
        "<int> % 7..<int> % 9",
        "A[<int>]",
        "{<int+element> for @ in <set>}",
        "<loose> <operation> <loose>",
    ],
    "list": ["[<int>, <int>, <int>]", "[<int+element> for @ in 1..2]", "[<int+int> for @ in z]"],
}


def _merged(*grammars: Grammar) -> Grammar:
    merged: Grammar = {}
    for grammar in grammars:
        for kind, productions in grammar.items():
            merged[kind] = list(dict.fromkeys(merged.get(kind, []) + productions))
    return merged


# For each dialect, the productions that end an expression and those that deepen it.
DIALECTS: dict[str, tuple[Grammar, Grammar]] = {
    "logic": (_LOGIC_ATOMS, _LOGIC),
    "arithmetic": (_ARITHMETIC_ATOMS, _ARITHMETIC),
    "mixed": (_merged(_LOGIC_ATOMS, _ARITHMETIC_ATOMS, _MIXED_ATOMS), _merged(_LOGIC, _ARITHMETIC, _MIXED)),
}

# Sizes of the universe: small enough to enumerate, or on either side of a machine word's end.
SMALL_SIZES = [2, 3, 1, 0, 4]
LARGE_SIZES = [63, 64, 65, 127, 128, 129]

# The alternatives for each name's declaration. One may use only the names above it.
_DOMAINS = ["0..3", "(-3)..3", "1..2", "{-2, 1, 4}", "2..2"]
DECLARATIONS: Grammar = {
    "U": ["let U = 1..n"],
    "Colour": ["enum Colour = {red, green, blue}"],
    "w": ["let w[i in (-2)..n + 1] = (i * 7) % 5 - 1"],
    "S": ["find S subset U"],
    "T": ["find T subset U", "find T subset 2..n + 1"],
    "A": ["find A[1..2] subset U"],
    "N": ["find N subset Colour"],
    "P": ["find P subset {(1, red), (1, blue), (2, red)}"],
    "x": [f"find x in {domain}" for domain in _DOMAINS],
    "y": [f"find y in {domain}" for domain in _DOMAINS],
    "z": [f"find z[0..2] in {domain}" for domain in _DOMAINS],
    "grid": ["find grid[0..1, 1..2] in 0..2"],
    "wide": ["find wide in 0..1000000000"],
    "b": ["find b in bool"],
    "on": ["find on[1..2] in bool"],
    "c": ["find c in Colour", "find c in {red, blue}"],
    "shade": ["find shade[1..2] in Colour"],
    "pair": ["find pair in {(1, red), (1, blue), (2, green)}"],
    "R": ["find R[i in 1..2] subset i..2 * i"],
    "stair": ["find stair[i in 1..2] in {0, i, 3}"],
    "sparse": ["find sparse[{-2, 1, 3}] in 0..2"],
    "price": ["find price[Colour] in 0..2", "let price[k in Colour] = 1 + (k = green)"],
    "toll": ["let toll[(i, k) in {(1, red), (1, blue), (2, red)}] = i + (k = red)"],
    "shifted": ["let shifted[i in 0..2] = z[i] + i"],
    "above": ["let above[i in 0..2] = z[i] > i"],
    "without": ["let without[i in 0..2] = if i = 0 then U else S diff {i}"],
}
