"""Random models of the whole language, and of the wordings that become CP-SAT's global constraints."""

import re

from esol.verify.grammar import DIALECTS
from esol.verify.writer import Writer

_GOALS = ["prefer weight 2: <formula>", "", "minimize <int>", "minimize <int>", "maximize <int> prefer <formula>"]

# `«a ¦ b»` is one of the alternatives, `#` a digit from 0 to 3, and `$` a list of three such digits.
_STARTS = "find s[1..3] in «0..3 ¦ 0..4 ¦ {0, 2, 3, 5}»\nlet d = «$ ¦ [1, 1, 1] ¦ [2, 1, 2]»\nlet r = $\n"
_SPAN = "\n«minimize max(s[i] + d[i] for i in 1..3) ¦ minimize r[1] * s[1] + r[2] * s[3] ¦ maximize s[1] - s[2] ¦ »"
_SIDE = "\n« ¦ ¦ require s[1] + # <= s[2] ¦ require s[3] = # ¦ require sum(s) <= # + #»"
_APART = "s[i] + d[i] «<= ¦ <= ¦ <» s[j] or s[j] + d[j] « ¦ ¦ + 1 ¦ + (i = 1)» <= s[i]"
_ORDER_FORMULAS = (
    "«R[#] = # ¦ position(#, R) <= # ¦ first(R, 0) != # ¦ last(R, 0) > # ¦ next(#, R, 0) = # ¦ # in R ¦ |R| >= # "
    "¦ previous(#, R, 0) != # ¦ position(1, R) < position(3, R) ¦ (forall (a, b) in legs(R): a < b + #) ¦ true»"
)
_ORDER_NUMBERS = (
    "«sum(w[a, b] for (a, b) in legs(R, 0, 0)) ¦ sum(w[a, b] for (a, b) in cycle(R)) ¦ R[1] - R[2] ¦ last(R, 0) "
    "¦ sum(w[a, b] for (a, b) in legs(R)) - 2 * |R| ¦ sum(w[c, position(c, R)] for c in 1..3) ¦ previous(2, R, 0)»"
)
_WEIGHTS = "let w[a in 0..5, b in 0..5] = (a * # + b * b * # + a * b * #) % 7\n"
TEMPLATES = {
    "machines": _STARTS + f"require «no_overlap(s, d) ¦ forall i, j in 1..3 where i < j: {_APART}»" + _SIDE + _SPAN,
    "optional tasks": "find s[1..3] in 0..2\nfind m[1..3] in 0..1\nlet d = $\nlet r = $\n"
    "require forall i, j in 1..3 where i < j: «m[i] != m[j] ¦ m[i] = 0 or m[j] = 0 ¦ m[i] = 1 ¦ m[1] = 0 ¦ false» "
    f"or «{_APART} ¦ s[i] + d[i] + m[i] <= s[j] or s[j] + d[j] + m[j] <= s[i]»\nrequire sum(m) >= #" + _SPAN,
    "cumulatives": _STARTS
    + "«require cumulative(s, d, r, # + #) ¦ require cumulative(s, d, r, 3) and cumulative(s, d, $, 3) "
    "¦ require forall j in 1..«3 ¦ 3 ¦ 2»: "
    "r[j] + sum(r[i] * (s[i] «<= ¦ <= ¦ <» s[j] and s[j] < s[i] + d[i]) for i in 1..3 where i != j) <= 3 + (j = #) "
    "¦ require forall k in 1..2, t in s: "
    "sum((r[i] + (k = i)) * (s[i] <= t and t < s[i] + d[i]) for i in 1..3) <= # + k»" + _SIDE + _SPAN,
    "different": _WEIGHTS + "find x[1..«3 ¦ 4»] in «1..4 ¦ 1..3 ¦ 0..3 ¦ {1, 2, 4}»\n"
    "require «all_different(x) ¦ circuit(x) ¦ circuit(x) ¦ orbit(x, #) >= # + 1 "
    "¦ all_different([x[1] - x[2], x[3], #]) "
    "¦ all_different([x[1] * 9999, x[2] * 9999, x[3] * x[1]]) ¦ (forall v in 1..# + 1: count(y = v for y in x) <= 1) "
    "¦ all_different([x[1] // 2, x[2] % 3, 3 - x[3]]) ¦ nvalue(x) = #»\n"
    "require «true ¦ true ¦ x[1] > # ¦ sum(x) <= 9»\n"
    "«minimize ¦ maximize» «sum(w[i, x[i]] for i in 1..3) ¦ orbit(x, 2) ¦ x[1] - x[2] "
    "¦ sum(w[x[i], x[i % length(x) + 1]] for i in 1..length(x)) ¦ sum(w[x[i], x[i + 1]] for i in 1..length(x) - 1)»",
    "tours": _WEIGHTS
    + "«find x[1..4] in «1..4 ¦ {0, 2, 3, 5}»\nrequire all_different(x) ¦ find x permutation of 1..4»\n"
    "require «true ¦ true ¦ true ¦ x[2] > #»\n«minimize ¦ maximize» «¦ 2 * ¦ x[1] +» "
    "sum(w[x[i], x[i + 1]] « ¦ ¦ ¦ * i» for i in 1..3) + «0 ¦ w[x[4], x[1]] ¦ w[x[1], x[4]] ¦ w[0, x[1]] + w[x[4], 0]»",
    "sequences": f"{_WEIGHTS}find R «sequence ¦ permutation» of 1..«3 ¦ 4»\n"
    f"require «true ¦ {_ORDER_FORMULAS}»\nrequire «true ¦ {_ORDER_FORMULAS}»\n«minimize ¦ maximize» {_ORDER_NUMBERS}",
    "routes": f"{_WEIGHTS}find Route[1..2] sequence of 1..3\n"
    "let beside[c in 1..3] = «previous ¦ previous ¦ next»(c, «Route ¦ Route ¦ [Route[2], Route[1]]», «0 ¦ 0 ¦ 4»)\n"
    "let at[c in 0..4] = if c notin 1..3 then 0 else max(w[c, c], at[beside[c]] + w[beside[c], c])\n"
    "require «partition(Route, 1..3) ¦ partition(Route, 1..3) ¦ all_disjoint(Route) ¦ |Route[1]| >= #»\n"
    "require «true ¦ forall R in Route: sum(c for c in R) <= 2 + # ¦ forall c in 1..3: at[c] <= 3 + # + #»\n"
    "«minimize ¦ minimize ¦ maximize» «sum(w[a, b] for R in Route, (a, b) in legs(R, 0, 0)) ¦ sum(at) ¦ at[2]»",
    "fleets": f"{_WEIGHTS}find Route[1..2] sequence of 1..3\nrequire partition(Route, 1..3)\n"
    "let beside[c in 1..3] = «previous ¦ next»(c, Route, «0 ¦ 4»)\n"
    "let at[c in 0..4] = if c notin 1..3 then 0 else max(#, at[beside[c]] + # + w[beside[c], c] « ¦ - 2»)\n"
    "require «true ¦ forall k in 1..2: sum(w[c, 1] « ¦ ¦ - 1» for c in Route[k]) <= 4 + # « ¦ ¦ + k»»\n"
    "require «true ¦ forall c in 1..3: at[c] <= 3 + # + # ¦ beside[1] != # ¦ forall R in Route: |R| <= 2»\n"
    "«minimize ¦ maximize» «sum(at) ¦ sum(« ¦ ¦ k *» w[a, b] "
    "for k in 1..2, (a, b) in legs(Route[k]«, 0, 0 ¦ , 4, 5 ¦ »))»",
    "job shops": f"{_WEIGHTS}find O[1..2] permutation of 1..3\nlet done[j in 0..3, m in 1..2] = if j = 0 then 0 else "
    "«max ¦ max ¦ max ¦ min»(done[«previous ¦ previous ¦ next»(j, O[m], 0), m], "
    "if (m + j * #) % 2 = 0 then done[j, 3 - m] else 0) + w[j, m] « ¦ ¦ % 2 ¦ - 1 ¦ * 0»\n"
    "require «true ¦ true ¦ done[1, 1] > done[2, 1] ¦ not done[2, 2] >= 0 ¦ done[3, 1] <= #»\n"
    "«minimize ¦ minimize ¦ maximize» «max(done) ¦ sum(done) ¦ done[2, 1] ¦ O[1][1]»",
    "cycles": "find p[1..3] in 0..3\nlet a[i in 0..3] = if i = 0 then # else "
    "«a[p[i]] + # ¦ a[p[i]] ¦ 1 * (a[p[i]] > 0) "
    "¦ min(a[p[i]], #) ¦ if p[i] > 1 then a[p[i]] - 1 else i ¦ a[a[p[i]] % 3] + 1»\n"
    "require «true ¦ a[1] >= # ¦ not a[2] >= 0 ¦ p[1] = 2 ¦ sum(p) >= 6»\nrequire «true ¦ p[2] != 0 ¦ a[3] = a[2]»\n"
    "«minimize sum(a) ¦ maximize a[1] + sum(p) ¦ minimize p[1] - p[3] ¦ »",
    "decimals": "find x, y in «0..4 ¦ {0.5, 1.25, 2}»\nrequire x * 1.5 + y / «2 ¦ 3» «<= ¦ >= ¦ =» #.5\n"
    "prefer weight 0.#5: y <= 0.#\n«minimize ¦ maximize» «round(x * 0.7) - y ¦ x * y ¦ floor(y / 3) + 0.1 * x»",
}
KINDS = [*DIALECTS, *TEMPLATES]


def random_model(random, kind):
    if kind in TEMPLATES:
        return _filled(random, TEMPLATES[kind])
    writer = Writer(random.choice, kind, random.choice([1, 2, 2, 3]))
    rules = [writer.fill("require <formula>", random.randint(1, 3)) for _ in range(random.choice([0, 1, 1, 2, 3]))]
    goal = _GOALS[0] if kind == "logic" else random.choice(_GOALS)
    return writer.draft([*rules, writer.fill(goal, random.randint(2, 3))]).text


def _filled(random, text):
    while "«" in text:
        text = re.sub("«([^«»]*)»", lambda match: random.choice(match[1].split("¦")).strip(), text)
    return re.sub("#", lambda _: str(random.randrange(4)), text.replace("$", "[#, #, #]"))
