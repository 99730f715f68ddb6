"""Tiny models that mix all that a schedule may have, for Hypothesis."""

from hypothesis import strategies as st

_APART = [
    "{a} + {p} <= {b} or {b} + {q} <= {a}",
    "not ({b} < {a} + {p} and {a} < {b} + {q})",
    "max({b} - {a} - ({p}), {a} - {b} - ({q})) >= 0",
    "{b} < {a} + {p} -> {a} >= {b} + {q}",
    "({a} + {p} <= {b}) + ({b} + {q} <= {a}) >= 1",
    "if {a} <= {b} then {a} + {p} <= {b} else {b} + {q} <= {a}",
]
_COSTS = [
    "max(s[t] + d[t] for t in T)",
    "max(s[t] + d[t] for t in T) + 2 * sum(m)",
    "sum(t * (s[t] + d[t]) for t in T)",
    "sum(max(0, s[t] + d[t] - 2 * t) for t in T)",
    "sum(abs(s[t] - 2 * t) for t in T)",
]


@st.composite
def schedules(draw):
    tasks = draw(st.integers(3, 4))
    task, small = st.integers(1, tasks), st.integers(0, 3)
    pair = st.lists(task, min_size=2, max_size=2, unique=True)

    def row(least, most):
        return draw(st.lists(st.integers(least, most), min_size=tasks, max_size=tasks))

    lines = [
        f"let T = 1..{tasks}",
        f"find s[t in T] in {row(0, 3)}[t]..{row(6, 11)}[t]",
        f"find m[t in T] in 0..{row(0, 1)}[t]",
        f"let d[t in T] = [{row(1, 3)}[t], {row(0, 3)}[t]][1 + m[t]]",
        f"let r[t in T] = [{row(0, 2)}[t], {row(1, 3)}[t]][1 + m[t]]",
    ]
    apart = draw(st.sampled_from(_APART)).format(a="s[a]", b="s[b]", p="d[a]", q="d[b]")
    capacity = draw(st.integers(2, 4))
    resources = [
        f"forall a, b in T where a < b: {apart}",
        f"forall a, b in T where a < b and m[a] = m[b]: {apart}",
        f"cumulative(s, d, r, {capacity})",
        f"cumulative([s[t] + {row(0, 2)}[t] for t in T], {row(1, 4)}, {row(1, 2)}, {capacity})",
        f"forall time in 0..15: demand_at(time, s, d, r) <= {capacity} + (time % 5 < 2)",
    ]
    lines += [
        f"require {each}" for each in draw(st.sets(st.sampled_from(resources), min_size=1, max_size=2).map(sorted))
    ]
    for _ in range(draw(small)):
        (a, b), k = draw(pair), draw(small)
        extras = [
            f"s[{a}] + d[{a}] <= s[{b}]",
            f"s[{a}] + d[{a}] <= s[{b}] and s[{b}] <= s[{a}] + {3 + k}",
            f"m[{a}] = 1 -> s[{a}] + {k} <= s[{b}]",
            f"s[{a}] + d[{a}] <= {5 + k}",
            f"s[{a}] + d[{a}] <= {2 + k} or s[{a}] >= {4 + k}",
            f"s[{a}] % 3 != {k}",
            f"s[{a}] + s[{b}] >= {4 + k}",
            f"sum(m) <= {k}",
        ]
        lines.append(f"require {draw(st.sampled_from(extras))}")
    return "\n".join([*lines, f"minimize {draw(st.sampled_from(_COSTS))}"])


@st.composite
def shops(draw):
    """Jobs of two steps, with set-up times, release dates and deadlines, and perhaps a choice of machine."""
    jobs = draw(st.integers(2, 5))

    def row(least, most, size=2 * jobs):
        return draw(st.lists(st.integers(least, most), min_size=size, max_size=size))

    setup = f"{draw(st.integers(0, 1))} * (2 + (a + 2 * b) % 3)"
    return f"""
        let Op = 1..{2 * jobs}
        given takes[Op, 0..2]: int = {row(1, 9, 6 * jobs)}
        let setup[a, b in Op] = {setup}
        find on[o in Op] in {{{row(0, 2)}[o]}} union {{{row(0, 2)}[o] for k in 1..{draw(st.integers(0, 1))}}}
        find start[o in Op] in {row(0, 6)}[o]..200
        let end[o in Op] = start[o] + takes[o, on[o]]
        require forall j in 1..{jobs}: end[2 * j - 1] <= start[2 * j] and end[2 * j] <= {row(25, 90)}[j]
        require forall a, b in Op where a < b and on[a] = on[b]:
            end[a] + setup[a, b] <= start[b] or end[b] + setup[b, a] <= start[a]
        minimize max(end)"""
