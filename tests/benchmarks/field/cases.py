"""The public optimisation instances, each with its best known objective. docs/performance.md has the sources."""

from collections.abc import Callable
from dataclasses import dataclass

from tests.benchmarks.field import orders, people
from tests.benchmarks.running import sense
from tests.benchmarks.suite import read


@dataclass(frozen=True)
class Family:
    problem: str
    parse: Callable[[str], dict]
    path: str  # within the data folder, with {} for the instance's name
    peer: str
    best: dict[str, int]
    rewording: str | None = None  # a second model of the same problem, on the same data

    @property
    def models(self):
        return [self.problem, *filter(None, [self.rewording])]

    def load(self, instance):
        return self.parse(read(self.path.format(instance)))

    def gap(self, instance, objective):
        """How far an objective is from the best known, in per cent. Without a solution it is infinite."""
        best = self.best[instance]
        return float("inf") if objective is None else 100 * sense(self.problem) * (objective - best) / best


_NURSES = {"2": 828, "7": 1056, "10": 4631, "13": 1348, "15": 3829, "19": 3149}
_COURSES = {"comp01": 5, "comp02": 24, "comp05": 284, "comp07": 6, "comp12": 294}
_TSP = {"kroA100": 21282, "rd400": 15281, "pr1002": 259045}
_CVRP = {"X-n101-k25": 27591, "X-n204-k19": 19565, "X-n502-k39": 69226}
_VRPTW = {"RC105": 15137, "R201": 11432, "R1_4_1": 103058}
_JOBSHOP = {"ft10": 930, "la40": 1222, "ta21js": 1642, "ta41js": 2005}
_FLOWSHOP = {"tfs051": 3846, "tfs081": 6173}

PEOPLE = [
    Family("nurses", people.nurses, "nurses/Instance{}.txt", "C", _NURSES, "nurses_scalar"),
    Family("courses", people.courses, "courses/{}.ctt", "C", _COURSES),
    Family("gap", people.gap, "gap/{}", "CP-SAT", {"c20200": 2391, "d10200": 12430, "e20400": 44877}),
    Family("mknap", people.mknap, "mknap/{}.txt", "CP-SAT", {"mknapcb5": 59187, "mknapcb7": 21946}),
    Family("qap", people.qap, "qap/{}.txt", "C", {"tai50a": 4938796, "sko100a": 152002}),
]
ORDERS = [
    Family("tsp", orders.tsp, "tsp/{}.tsp", "PyVRP", _TSP, "tsp_sequence"),
    Family("cvrp", orders.cvrp, "cvrp/{}.vrp", "PyVRP", _CVRP, "cvrp_sequence"),
    Family("vrptw", orders.vrptw, "vrptw/{}.vrp", "PyVRP", _VRPTW, "vrptw_sequence"),
    Family("jobshop", orders.jobshop, "jobshop/{}.txt", "CP-SAT", _JOBSHOP, "jobshop_sequence"),
    Family("flowshop", orders.flowshop, "flowshop/{}.txt", "CP-SAT", _FLOWSHOP, "flowshop_sequence"),
    Family("rcpsp", orders.rcpsp, "rcpsp/{}.rcp", "CP-SAT", {"j60_13_1": 112, "j120_1_1": 105, "j120_11_1": 173}),
]
