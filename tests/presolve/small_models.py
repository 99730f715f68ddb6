"""Random models that are small enough to enumerate, worded in the shapes that the passes and the moves look for."""

import re

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from esol.verify.writer import write_model

_WORDS = {
    "k": ["1", "2", "0", "3"],
    "u": ["1", "2", "3"],
    "factor": ["1", "2", "-1", "3", "-2"],
    "relation": ["<=", "=", ">=", "!=", "<", ">"],
    "limit": ["=", "<=", ">="],
    "in": ["in", "notin"],
    "operation": ["intersect", "union", "diff", "symdiff"],
    "domain": ["0..3", "1..3", "1..4", "-1..2", "{0, 2, 5}", "0..1"],
    "wide": ["0..5", "-3..4", "{0, 1, 3, 6}", "2..3"],
    "sum": ["<int>", "<factor> * <int> + <factor> * <int>", "<int> + <int> - <k>", "<int> - <int> + <int>"],
    "formula": [
        "<atom>",
        "<sum> <relation> <k>",
        "<int> <relation> <int>",
        "(<atom> or <atom>)",
        "(<atom> -> <atom>)",
        "(<atom> <-> <atom>)",
        "not (<atom> and <atom>)",
        "(<atom> or (<atom> and <atom>))",
    ],
    "rule": ["require <shape>", "require <formula>", "require weight 2: <shape>"],
    "goal": [
        "",
        "minimize <sum>",
        "maximize <sum>",
        "prefer <shape> prefer weight 3: <formula>",
        "minimize <sum> prefer weight 2: <shape>",
        "maximize <sum> prefer <formula>",
    ],
}
_SETS = {
    "find": ["find A[1..3] subset U", "find A[1..3] subset U", "find A[i in 1..3] subset U diff {i}"],
    "set": ["A[<u>]"],
    "atom": ["<u> <in> <set>", "|<set>| <limit> <k>"],
    "int": ["|<set>|", "sum(w[e] for e in <set>)", "|<set> <operation> <set>|", "count(<u> in S for S in A)"],
    "shape": [
        "partition(A, U)",
        "all_disjoint(A)",
        "|<set>| <limit> <k>",
        "forall S in A: |S| <limit> <k>",
        "forall e in U: count(e in S for S in A) <limit> <k>",
        "forall e in U: exists S in A: e in S",
        "forall i, j in 1..3 where i < j: forall e in A[i]: e notin A[j]",
        "forall i in 1..3, e in A[i]: forall j in 1..3 where j != i: e notin A[j]",
        "forall e in U: (e in A[1]) != (e in A[2])",
        "<set> = <set> <operation> <set>",
        "<set> subset <set>",
        "max_intersect(A, <k>)",
        "forall S in A: max_weighted_sum(S, w, <k>)",
        "<atom> <-> <formula>",
    ],
}
_SCALARS = {
    "find": ["find z[1..3] in <domain> find x in <wide>"],
    "scalar": ["z[<u>]", "x"],
    "atom": ["<scalar> = <k>", "<scalar> != <scalar>", "<scalar> <relation> <scalar>", "<scalar> in {0, 2}"],
    "int": [
        "<scalar>",
        "x",
        "w[<scalar>]",
        "abs(<scalar> - <scalar>)",
        "count(v = <k> for v in z)",
        "<scalar> * <scalar>",
        "max(z)",
        "z[<scalar>]",
        "<scalar> // <scalar>",
        "nvalue(z)",
        "(<atom>)",
    ],
    "shape": [
        "all_different(z)",
        "all_different([z[i] + <factor> * i for i in 1..3])",
        "all_different([z[1], z[2], <int>])",
        "forall i, j in 1..3 where i < j: z[i] != z[j]",
        "forall k in domain(z): count(v = k for v in z) <limit> <k>",
        "global_cardinality(z, [<k>, 1, 2], [<k>, 1, 1])",
        "knapsack(z, [1, 2, 2], w)",
        "circuit(z)",
        "<scalar> = <sum>",
        "<sum> = <sum>",
        "x >= <sum>",
        "forall v in z: x <limit> v + <k>",
    ],
}
_FLAGS = {
    "find": ["find on[1..3], off[1..3] in bool find x in <wide>"],
    "atom": ["on[<u>]", "off[<u>]", "(not on[<u>])", "(not off[<u>])"],
    "int": ["on[<u>]", "off[<u>]", "count(on)", "sum(w[i] * off[i] for i in 1..3)", "x", "(<atom> and <atom>)"],
    "shape": [
        "count(on) <limit> <k>",
        "count(off) + count(on) <limit> <k>",
        "count([<atom>, <atom>]) <limit> 1",
        "count([<atom>, <atom>, <atom>]) <limit> <k>",
        "forall i, j in 1..3 where i < j: not (on[i] and on[j])",
        "exists i in 1..3: on[i]",
        "forall i in 1..3: on[i] <relation> off[i]",
        "<atom> <-> <formula>",
        "<int> <limit> <sum>",
    ],
}
_MIXED = {
    "find": [f"find A[1..2] subset U find x in {domain} find b in bool" for domain in ("U", "<wide>")],
    "set": ["A[1]", "A[2]", "A[x]"],
    "atom": ["b", "x <in> <set>", "<u> <in> <set>", "x <relation> <k>"],
    "int": ["x", "b", "|<set>|", "sum(w[e] for e in <set>)", "max(<set>)", "|A[1] <operation> A[2]|"],
    "shape": [
        "partition(A, U)",
        "|<set>| <limit> <int>",
        "x = <sum>",
        "b <-> <formula>",
        "forall S in A: x >= sum(S)",
        "forall e in <set>: e <relation> x",
        "<set> = {x, <u>}",
        "A[1] = U diff A[2]",
    ],
}
_LINEAR = {
    "find": ["find x in <wide> find y in <wide> find v in <domain> find b in bool"],
    "wide": ["0..5", "-3..4", "{0, 1, 3, 6}", "2..2", "0..1", "1..9"],
    "scalar": ["x", "y", "v", "b"],
    "atom": ["b", "<scalar> <relation> <k>", "<scalar> <limit> <scalar>"],
    "int": ["<scalar>"] * 5 + ["max(<scalar>, <scalar>)", "<scalar> % 3", "<scalar> ^ 2", "(if b then x else <k>)"],
    "shape": ["<scalar> <limit> <sum>", "<sum> <limit> <sum>", "<scalar> <limit> <k>", "b <-> <formula>"],
}
_COUNTS = {
    "find": ["find z[1..4] in <domain> let seen[k in -3..6] = count(v = k for v in z)"],
    "u": ["1", "2", "3", "4"],
    "some": ["z", "[z[1], z[2], z[3]]", "[z[2], z[4]]", "[z[<u>], z[<u>], <k>]", "[<factor> * v + <k> for v in z]"],
    "atom": ["z[<u>] = <k>", "z[<u>] != z[<u>]", "z[<u>] < z[<u>]", "all_different(<some>)"],
    "int": ["z[<u>]", "seen[<k>]", "w[z[<u>]]", "nvalue(<some>)", "(<atom>)", "abs(z[<u>] - z[<u>])"],
    "shape": [
        "all_different(<some>)",
        "all_different_except(<some>, <k>)",
        "forall k in domain(z): count(v = k for v in <some>) <limit> <k>",
        "forall k in domain(z): seen[k] <limit> w[k] % 3",
        "forall k in domain(z): <k> - 1 <= seen[k] <= 2",
        "seen[<k>] <limit> <k>",
        "z[<u>] = <sum>",
    ],
}
_THEMES = [_SETS, _SCALARS, _FLAGS, _MIXED, _LINEAR, _COUNTS]
_CONSTANTS = "let U = 1..3 let w[i in -3..6] = (i * 7) % 5"


def write_shaped(choose):
    """`choose` picks one of a list, in which the first is the simplest."""
    words = _WORDS | choose(_THEMES)

    def fill(text):
        return re.sub(r"<([a-z]+)>", lambda hole: fill(choose(words[hole[1]])), text)

    statements = ["<find>", "require <shape>", *["<rule>"] * choose([0, 1, 1, 2, 3]), "<goal>"]
    return "\n".join([_CONSTANTS, *map(fill, statements)]).strip()


def write_any(choose):
    return write_model(choose, size=2).text


@st.composite
def models(draw):
    write = draw(st.sampled_from([write_shaped] * 3 + [write_any]))
    return write(lambda options: options[draw(st.integers(0, len(options) - 1))])


def quickly(examples):
    """Settings under which every run draws the same examples."""
    checks = list(HealthCheck)
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=checks,
        report_multiple_bugs=False,
    )
