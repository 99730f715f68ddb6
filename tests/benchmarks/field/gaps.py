"""How near esol and its peers come to the best known objectives, in a fixed time."""

import math
import multiprocessing
from concurrent.futures import ProcessPoolExecutor, as_completed
from importlib import import_module
from statistics import mean
from typing import NamedTuple

from tests.benchmarks.field.cases import ORDERS, PEOPLE, Family
from tests.benchmarks.running import median, run_esol, table

_PEERS = {"C": "hand_written_field", "PyVRP": "pyvrp_field", "CP-SAT": "cpsat_field"}
_ONE_THREAD = "C", "PyVRP"


class Case(NamedTuple):
    family: Family
    instance: str
    data: dict | None  # None when nothing is to be run

    @property
    def name(self):
        return f"{self.family.problem}/{self.instance}"


def _cases(bench, families):
    for family in families:
        for instance in family.best:
            if any(bench.wants(f"{model}/{instance}") for model in family.models):
                try:
                    yield Case(family, instance, family.load(instance) if bench.results.measures else None)
                except FileNotFoundError:
                    bench.skipped.add(f"{family.problem}/{instance}")


def _run_peer(case, seconds, seed):
    peer = import_module(f"tests.benchmarks.peers.{_PEERS[case.family.peer]}")
    return peer.solve(case.family.problem, case.data, seconds, seed)


def _is_due(bench, case, solver, seed):
    return (case.name, solver, bench.seconds, seed) not in bench.results.values


def _record(bench, case, solver, seed, objective):
    bench.results.add((case.name, solver, bench.seconds, seed), objective)
    bench.row(case.name, solver, f"seed {seed}", objective, _shown(case.family.gap(case.instance, objective)))


def _label(bench, model):
    return f"{model} --exact" if bench.is_exact else model


def _run_esol(bench, cases, seed):
    for case in cases:
        for model in case.family.models:
            if bench.wants(f"{model}/{case.instance}") and _is_due(bench, case, _label(bench, model), seed):
                run = run_esol(model, case.data, None, bench.seconds, seed, exact=bench.is_exact)
                _record(bench, case, _label(bench, model), seed, run.objective)


def _run_peers(bench, cases, seed):
    due = [case for case in cases if _is_due(bench, case, case.family.peer, seed)]
    small = [case for case in due if case.family.peer in _ONE_THREAD]
    large = [case for case in due if case.family.peer not in _ONE_THREAD]
    for group, at_once in (small, bench.together), (large, 1):
        pool = ProcessPoolExecutor(at_once, multiprocessing.get_context("spawn"))
        try:
            runs = {pool.submit(_run_peer, case, bench.seconds, seed): case for case in group}
            for run in as_completed(runs):
                _record(bench, runs[run], runs[run].family.peer, seed, run.result())
        finally:
            pool.shutdown(cancel_futures=True)


def _measure(bench, cases):
    """One seed at a time, so that an interruption leaves the instances about equally covered."""
    for seed in range(1, max(len(bench.seeds), bench.peer_seeds) + 1):
        if seed in bench.seeds:
            _run_esol(bench, cases, seed)
        if seed <= bench.peer_seeds:
            _run_peers(bench, cases, seed)


def _stored_gaps(bench, case, solver):
    runs = (
        objective for key, objective in bench.results.values.items() if key[:3] == (case.name, solver, bench.seconds)
    )
    return [case.family.gap(case.instance, objective) for objective in runs]


def _shown(gap):
    return "" if gap is None else "none" if gap == math.inf else f"{gap:.{2 if abs(gap) < 10 else 1}f}%"


def _family_rows(bench, family, cases):
    """The means are over the instances that every solver that was run has solved, so that they can be compared."""
    rows, medians = [], []
    solvers = _label(bench, family.problem), _label(bench, family.rewording), family.peer
    for case in cases:
        gaps = [_stored_gaps(bench, case, solver) for solver in solvers]
        if any(gaps):
            medians.append([median(each) if each else None for each in gaps])
            seeds = ", ".join(str(len(each)) for each in gaps if each)
            rows.append([case.name, f"{family.best[case.instance]:,}", *map(_shown, medians[-1]), family.peer, seeds])
    columns = [column for column in range(3) if any(row[column] is not None for row in medians)]
    if shared := [row for row in medians if all(row[column] not in (None, math.inf) for column in columns)]:
        means = [f"**{_shown(mean(row[k] for row in shared))}**" if k in columns else "" for k in range(3)]
        over = "" if len(shared) == len(medians) else f" of the {len(shared)} that all solved"
        rows.append([f"**{family.problem}, mean{over}**", "", *means, "", ""])
    return rows


def _compare(bench, families, headings):
    cases = list(_cases(bench, families))
    if bench.results.measures:
        _measure(bench, cases)
    rows = [row for each in families for row in _family_rows(bench, each, [c for c in cases if c.family is each])]
    return table(["Instance", "Best known", *headings, "Peer's gap", "Peer", "Seeds"], rows)


def people(bench):
    return _compare(bench, PEOPLE, ["esol", "esol, scalar wording"])


def orders(bench):
    return _compare(bench, ORDERS, ["esol, with scalars", "esol, with sequences"])
