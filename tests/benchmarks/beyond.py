"""Instances past those that the papers solved. They may have no solution."""

import math

from tests.benchmarks.running import shown, table
from tests.benchmarks.suite import party

_PARTIES = [("1-13", 10), ("1,3-13,19", 10), ("3-13,25,26", 10), ("1-11,19,21", 8)]


def beyond(bench):
    instances = {f"party/{hosts}/{periods}": ("party", party(hosts, periods)) for hosts, periods in _PARTIES}
    instances["golfers/8-4-9"] = "golfers", {"groups": 8, "size": 4, "weeks": 9}
    rows = []
    for name in filter(bench.wants, instances):
        run = bench.esol(name, *instances[name], None, 30 * bench.seconds, 1, threads=1)
        result = f"solved in {shown(run.seconds)}" if run.seconds < math.inf else f"unsolved, penalty {run.penalty}"
        rows.append(bench.row(name, result, f"{run.stats['steps']:,}"))
    return table(["Instance", "Result", "Steps"], rows)
