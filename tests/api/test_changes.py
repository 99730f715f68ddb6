"""Living with a plan: costs, shows, pins, repairs, what-ifs, several solutions, frames and stopping."""

import math
import threading
from datetime import date
from decimal import Decimal

import pytest

import esol

QUICK = {"steps": 100_000, "threads": 1}
ROTA = """
enum Staff = {Ann, Bob, Dee}
let Day = date("2027-03-01")..date("2027-03-04")
given rate[Staff]: decimal = [12.50, 10.25, 11]
find who[Day] in Staff
require fair: forall p in Staff: count(who[d] = p for d in Day) <= 2
prefer rested priority 1 weight 0.5: forall d in Day where d + 1 in Day: who[d] != who[d + 1]
minimize wages: sum(rate[who[d]] for d in Day)
show pay[p in Staff] = sum(rate[p] for d in Day where who[d] = p)
show Days[p in Staff] = {d for d in Day where who[d] = p}
"""
MON, TUE, WED, THU = DAYS = [date(2027, 3, day) for day in range(1, 5)]
PLAN = {"who": {MON: "Bob", TUE: "Dee", WED: "Bob", THU: "Dee"}}
ENDLESS = "find S subset 1..60 minimize abs(2 * sum(i * i for i in S) - 4001)"  # its bound of 0 is out of reach


@pytest.fixture(scope="module")
def rota():
    return esol.loads(ROTA)


def test_levels_costs_and_shows_are_in_the_users_units(rota):
    result = rota.solve(pin={"who": {MON: "Bob"}}, **QUICK)
    assert (result.status, result.solution) == ("optimal", PLAN)
    assert (result.objective, result.objectives) == (0, [0, Decimal("42.5")])
    assert result.costs == {"rested": 0, "wages": Decimal("42.5")}
    assert result.shown == {
        "pay": {"Ann": 0, "Bob": Decimal("20.5"), "Dee": 22},
        "Days": {"Ann": set(), "Bob": {MON, WED}, "Dee": {TUE, THU}},
    }
    assert isinstance(result.objectives[1], Decimal) and type(result.penalty) is int


def test_a_model_with_nothing_new_has_plain_values():
    result = esol.loads("find x in 1..3 minimize x").solve(**QUICK)
    assert (result.objectives, result.costs, result.shown, result.changes, result.bound) == ([1], {}, {}, None, None)
    assert type(result.objective) is int and result.solutions[0]["solution"] == {"x": 1}


def test_every_type_can_be_shown():
    model = esol.loads("""find R permutation of 1..3 find x in 0..2 require R[1] = 2 and R[2] = 3 and x = 0
        show big = x > 1 show share[i in 1..2] = 6 // (x + i - 1) show pair = (x, R[3]) show at = clock(x + 450)
        show order = R show doubles = [2 * i + x for i in 1..2] show place[i in 1..3] = position(i, R)""")
    assert model.solve(start={"R": [2, 3, 1], "x": 0}, **QUICK).shown == {
        "big": False,
        "share": {1: None, 2: 6},
        "pair": (0, 1),
        "at": "07:30",
        "order": [2, 3, 1],
        "doubles": [2, 4],
        "place": {1: 3, 2: 1, 3: 2},
    }


def test_a_show_adds_nothing_to_the_search():
    plain = "find x[1..9] in 1..9 require all_different(x)\n"
    models = esol.loads(plain), esol.loads(plain + "show s = sum(x[i] * x[j] for i, j in 1..9)")
    assert len({model._ground.terms.size for model in models}) == 1


def test_a_sick_call_changes_the_least(rota):
    result = rota.solve(near=PLAN, require=['who[date("2027-03-02")] != Dee'])
    assert (result.status, result.changes) == ("optimal", 1)
    assert result.solution == {"who": {**PLAN["who"], TUE: "Ann"}}
    assert rota.solve(near=PLAN).changes == 0  # the what-if has left the model as it was


def test_a_repair_that_cannot_be_proved_ends_by_itself(monkeypatch):
    monkeypatch.setattr("esol.search.options.DEFAULT_SECONDS", math.inf)
    model = esol.loads(ENDLESS + " find x in 1..2 require x = 2")
    assert model.solve(near={"x": 1}, threads=1).changes == 1


@pytest.mark.parametrize("argument", ["start", "near"])
def test_what_is_gone_from_an_old_plan_is_skipped(rota, argument):
    old = {"who": {**PLAN["who"], TUE: "Cas", date(2027, 2, 28): "Ann"}, "cook": "Ann"}
    with pytest.warns(esol.EsolWarning) as warned:
        result = rota.solve(**{argument: old}, steps=0 if argument == "start" else 1000, threads=1)
    assert len(warned) == 1 and warned[0].filename == __file__
    assert [result.solution["who"][day] for day in (MON, WED, THU)] == ["Bob", "Bob", "Dee"]
    with pytest.raises(esol.EsolError, match="Cas"):
        rota.solve(pin={"who": {TUE: "Cas"}})


def test_a_start_on_a_defined_variable_is_kept():
    model = esol.loads("""find begin[1..3], finish[1..3] in 0..40
        require forall j in 1..3: finish[j] = begin[j] + j require forall j in 1..2: finish[j] <= begin[j + 1]""")
    assert model.solve(math.inf, start={"finish": [5, 12, 20]}).solution["begin"] == {1: 4, 2: 10, 3: 17}


def test_a_pin_that_contradicts_a_requirement_is_explained_by_both(rota):
    result = rota.solve(pin={"who": dict.fromkeys(DAYS[:3], "Ann")}, **QUICK)
    assert result.status == "infeasible" and [one["constraint"] for one in result.violations] == ["fair"]
    assert "fair is broken once" in result.explanation
    assert "The pins keep these values, which bear on fair:\n  who[2027-03-01] = Ann\n" in result.explanation


def test_without_leaves_out_requirements_and_preferences(rota):
    assert set(rota.solve(without=["fair", "rested"], **QUICK).solution["who"].values()) == {"Bob"}
    with pytest.raises(esol.EsolError, match="did you mean `fair`"):
        rota.solve(without=["fiar"])


def test_requests_do_not_grow_the_model(rota):
    size = rota._ground.terms.size
    rota.solve(pin={"who": {MON: "Ann"}}, near=PLAN, solutions=2, **QUICK)
    assert rota._ground.terms.size == size


@pytest.mark.parametrize("threads", [1, 3])
def test_each_different_solution_is_announced(threads):
    heard = []
    model = esol.loads("find S subset 1..99 require sum(S) = 700")
    result = model.solve(math.inf, solutions=6, threads=threads, on_solution=lambda one: heard.append(one.solution))
    assert [one.solution for one in result.solutions] == heard[:6]
    assert len({frozenset(one["S"]) for one in heard}) == len(heard) >= 6


@pytest.mark.parametrize("is_early", [False, True])
def test_another_thread_can_stop_the_search(is_early):
    stop, found = threading.Event(), threading.Event()
    stopper = threading.Thread(target=lambda: (is_early or found.wait(), stop.set()), daemon=True)
    stopper.start()
    if is_early:
        stopper.join()
    result = esol.loads(ENDLESS).solve(math.inf, stop=stop, on_solution=lambda _: found.set())
    assert result.objective == abs(2 * sum(i * i for i in result.solution["S"]) - 4001)


async def coroutine(result):
    pass


def generator(result):
    yield


@pytest.mark.parametrize("callback", [coroutine, generator, lambda result: coroutine(result)])
def test_a_callback_that_would_never_run_is_refused(callback):
    with pytest.raises(esol.EsolError, match="`on_solution` must be a plain function"):
        esol.loads("find x in 1..3 minimize x").solve(on_solution=callback, **QUICK)


def test_a_target_may_have_a_fraction():
    model = esol.loads("find S subset 1..60 minimize abs(2 * sum(i * i for i in S) - 4001) / 4")
    assert model.solve(math.inf, target=0.3, threads=1).objective == Decimal("0.25")


def test_frames_are_tidy(rota):
    pytest.importorskip("pandas")
    result = rota.solve(pin=PLAN, **QUICK)
    assert result.frame("who").to_dict("list") == {"Day": DAYS, "value": ["Bob", "Dee", "Bob", "Dee"]}
    assert result.frame("Days").values.tolist() == [["Bob", MON], ["Bob", WED], ["Dee", TUE], ["Dee", THU]]
    grid = esol.loads("let N = 1..2 find g[N, N, 1..1] in 7..7 require g[1, 1, 1] = 7").solve(**QUICK).frame("g")
    assert list(grid.columns) == ["N", "N_2", "index", "value"]
    with pytest.raises(esol.EsolError, match="did you mean `Days`"):
        result.frame("days")


def test_a_state_speaks_in_the_users_units():
    model = esol.loads("""let Day = date("2027-03-01")..date("2027-03-02")
        find hours[Day] in {7.5, 8, 8.25} require sum(hours) <= 15.5 minimize hours[min(Day)] / 2""")
    state, monday = model.state({"hours": [8.25, 8]}), model.variable("hours", MON)
    total = state.watch("sum(hours)")
    assert (monday.index, state.value(monday), total.value) == ((MON,), Decimal("8.25"), Decimal("16.25"))
    assert (state.penalty, state.objective, state.conflict(monday)) == tuple(map(Decimal, ["0.75", "4.125", "0.75"]))
    assert state.delta({monday: 8}) == total.delta({monday: Decimal(8)}) == Decimal("-0.25")
    assert (state.best_value(monday), total.decrease(monday)) == (Decimal("7.5"), Decimal("0.75"))


def test_a_state_holds_sequences():
    model = esol.loads("find R sequence of 1..4 find P permutation of 1..3 require R[1] = 4 and P[1] = 1")
    state, route = model.state({"R": [2, 1]}, seed=3), model.variable("R")
    place = state.watch("position(1, R)")
    assert (state.value(route), place.value, sorted(state.solution["P"])) == ([2, 1], 2, [1, 2, 3])
    assert state.best_value(route) == [4, 2, 1] and place.delta({route: [1]}) == -1
    state.apply({route: [4, 3, 2, 1], model.variable("P"): [1, 3, 2]})
    assert (state.penalty, place.value, state.solution) == (0, 4, {"R": [4, 3, 2, 1], "P": [1, 3, 2]})


def test_files_are_read_as_the_user_says(tmp_path):
    (tmp_path / "due.csv").write_text("Job,due\na,1/2/2027\na,3/2/2027\n")
    text = "given Job: set given due[Job]: date find x in 1..99 require x = day(due[min(Job)])"
    for dates, duplicates, day in (("dmy", "first", 1), ("dmy", "last", 3), ("mdy", "last", 2)):
        model = esol.loads(text, files=[tmp_path / "due.csv"], dates=dates, duplicates=duplicates)
        assert model.solve(**QUICK).solution == {"x": day}
    with pytest.raises(esol.EsolError, match="`dates` must be 'dmy' or 'mdy'"):
        esol.loads(text, dates="ymd")


def test_a_result_serves_as_a_plan(rota):
    plan = rota.solve(pin=PLAN, **QUICK)
    assert rota.solve(pin=plan, **QUICK).solution == PLAN
    assert rota.solve(near=plan, **QUICK).changes == 0


def test_a_broken_what_if_is_quoted_once(rota):
    explanation = rota.solve(pin=PLAN, require=["who[min(Day)] = Ann"], **QUICK).explanation
    assert "--require `who[min(Day)] = Ann` is broken once, for a penalty of 1\n  - Bob is not Ann" in explanation
    assert "--require:1" not in explanation
