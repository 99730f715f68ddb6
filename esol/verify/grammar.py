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
    "colour": ["red", "green"],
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


# Sequences and recurrences.
_ORDER_ATOMS: Grammar = {
    "formula": ["<stop> <relation> <stop>", "<element> <in> <sequence>", "<scalar> <relation> <element>"],
    "int": ["<stop>", "<scalar>", "position(<element>, <sequence>)", "|<sequence>|", "<element>"],
    "stop": ["<sequence>[<element>]", "first(<sequence>, <element>)", "last(<sequence>, <element>)"],
    "legs": ["legs(<sequence>)", "legs(<sequence>, <element>, <element>)", "cycle(<sequence>)"],
    "sequence": ["Q", "Tour", "Trip[<side>]", "Trip[x]"],
}
_ORDER: Grammar = {
    "formula": [
        "<int> <relation> <int>",
        *_CONNECTIVES[:5],
        "<sequence> <inclusion> <sequence>",
        "<quantifier> @ in <sequence>: <formula+element>",
        "<quantifier> @ in Trip: <formula+sequence>",
        "<quantifier> (@, k@) in <legs>: <formula+int> or @ + 1 < k@",
        "<quantifier> @ in <legs> where <formula>: @ <in> {(1, 2), (2, 1), (0, 1), (3, 0)}",
        "Hue[<int>] <relation> next(<name>, Hue, <colour>)",
        "<quantifier> (@, k@) in legs(Hue, <colour>, <colour>): @ <relation> k@",
        "previous(pair, Pairs, (0, red)) <relation> Pairs[<int>]",
        "rooted[<int>]",
        "linked[<scalar>]",
        "leader[<int>] = <name>",
        "<scalar> <in> seen[<side>]",
    ],
    "int": [
        "<int> + <int>",
        "position(<int>, <sequence>)",
        "length(<legs>)",
        "sum(@ * 3 - k@ * k@ for (@, k@) in <legs>)",
        "sum(<element> * w[@ + k@] for (@, k@) in <legs> where @ <relation> k@)",
        "sum(far[@, k@] * j@ for j@ in 1..2, (@, k@) in legs(Trip[j@], j@ - 1, 0))",
        "count(@ < k@ for j@ in Trip, (@, k@) in cycle(j@))",
        "sum(price[@] + (k@ = red) for (@, k@) in cycle(Hue))",
        "<aggregate>(<int+int> + k@ for (@, k@) in <legs>)",
        "total[<int>]",
        "factorial[<int>]",
        "depth[<int>]",
        "arrival[<int>]",
        "longest[<int>]",
        "hop[<int>]",
        "weight_below[<int>]",
    ],
    "stop": [
        "<sequence>[<int>]",
        "next(<int>, <sequence>, <element>)",
        "previous(<int>, <sequence>, <element>)",
        "next(<int>, Trip, <element>)",
        "previous(<element>, [<sequence>, <sequence>], <element>)",
    ],
    "sequence": ["if <formula> then <sequence> else <sequence>", "[<sequence>, <sequence>][<scalar>]"],
    "legs": ["if <formula> then <legs> else <legs>"],
}

# Decimals, whose penalties are in fractions of 1, and lists whose items are optional.
_MEASURED: Grammar = {
    "formula": [
        "<int> <relation> 1.5",
        "dose * <int> <relation> <int> / 4",
        "dose <relation> sqrt(2)",
        "penalty(dose <relation> <int> and <formula>) <relation> 0.5",
    ],
    "int": [
        "floor(dose * <int>)",
        "round(<int> / 2)",
        "sum(possible([z[@] + <int> for @ in 0..2 where <formula+element>]))",
        "padded([w[@] * <int> for @ in <set variable>])[<scalar>]",
    ],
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
    "mixed": (_merged(_LOGIC_ATOMS, _ARITHMETIC_ATOMS, _MIXED_ATOMS), _merged(_LOGIC, _ARITHMETIC, _MIXED, _MEASURED)),
    "order": (_ORDER_ATOMS, _ORDER),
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
    "dose": ["find dose in {0, 0.25, 1.5, 2}"],
    "far": ["let far[i in 0..n + 1, k in 0..n + 1] = (i * 5 + k * 3) % 7"],
    "Q": ["find Q sequence of U", "find Q sequence of {0, 2, 3}"],
    "Tour": ["find Tour permutation of U", "find Tour permutation of {-2, 1, 3}"],
    "Trip": [
        "find Trip[1..2] sequence of U",
        "find Trip[i in 1..2] sequence of i..n",
        "find Trip[1..2] permutation of U",
    ],
    "Hue": ["find Hue sequence of Colour", "find Hue permutation of {green, blue}"],
    "Pairs": ["find Pairs sequence of {(1, red), (1, blue), (2, red)}"],
    "total": ["let total[i in 0..3] = if i = 0 then x else max(total[i - 1], z[i - 1]) + 6 // z[i - 1]"],
    "factorial": ["let factorial[i in 0..4] = if i = 0 then 1 else i * factorial[i - 1]"],
    "seen": ["let seen[i in 0..2] = if i = 0 then {x} else seen[i - 1] union {z[i]}"],
    "depth": ["let depth[i in 0..3] = if i = 3 then 0 else depth[z[i]] + 1"],
    "arrival": ["let arrival[i in 0..n] = if i = 0 then x else max(i, arrival[previous(i, Trip, 0)] + w[i])"],
    "longest": ["let longest[i in 0..2] = if z[i] > 0 then max(longest[k] - i for k in 0..2 where z[k] <= x) else i"],
    "hop": ["let hop[i in 0..2] = if z[i] = i then i else if hop[z[i]] > 0 then hop[hop[x]] else 2 - i"],
    "weight_below": ["let weight_below[i in 0..2] = 1 + sum(2 * weight_below[k] for k in 0..2 where z[k] = i)"],
    "rooted": ["let rooted[i in 0..2] = z[i] = x or rooted[z[i]]"],
    "linked": ["let linked[i in 0..2] = not linked[z[i]] and (b -> not linked[x])"],
    "leader": ["let leader[i in 0..2] = if z[i] = 1 then c else leader[z[i]]"],
}
