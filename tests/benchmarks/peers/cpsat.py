"""Runs CP-SAT in a process of its own, since building a large model can outlast any limit. Needs ortools."""

import multiprocessing
import time

from ortools.sat.python import cp_model

from tests.benchmarks.peers import cpsat_further, cpsat_suite, cpsat_symmetry
from tests.benchmarks.running import Run

_WORKERS = 8  # the smallest full portfolio, which does better than two workers even on two cores


class _StopAt(cp_model.CpSolverSolutionCallback):
    def __init__(self, reached):
        super().__init__()
        self.reached, self.found_at = reached, None

    def on_solution_callback(self):
        self.found_at = time.perf_counter()
        if self.reached(self.objective_value):
            self.stop_search()


def _read(solver, value):
    if isinstance(value, cpsat_suite.Members):
        return [x for x, flag in value.items() if solver.value(flag)]
    if isinstance(value, cpsat_further.Circuit):
        return value.read(solver)
    if isinstance(value, dict):
        return {str(key): _read(solver, inner) for key, inner in value.items()}
    return solver.value(value)


def _solve(pipe, problem, data, target, seconds, seed, mode):
    pipe.send("ready")
    began, model, solver = time.perf_counter(), cp_model.CpModel(), cp_model.CpSolver()
    variables = (getattr(cpsat_suite, problem, None) or getattr(cpsat_further, problem))(model, data)
    if "symmetry" in mode:
        getattr(cpsat_symmetry, problem)(model, data, variables)
    settings = solver.parameters
    settings.max_time_in_seconds = max(0.0, seconds - (time.perf_counter() - began))
    settings.random_seed, settings.num_workers, settings.use_ls_only = seed, _WORKERS, "local" in mode
    sense = -1 if model.has_objective() and model.proto.objective.scaling_factor < 0 else 1
    callback = _StopAt(lambda objective: target is not None and sense * objective <= sense * target)
    if solver.solve(model, callback) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        pipe.send((callback.found_at - began, _read(solver, variables)))
    else:
        pipe.send(None)


def modes(problem):
    """Broken symmetry only hinders a local search."""
    return ["portfolio", "local search"] + ["portfolio, symmetry broken"] * hasattr(cpsat_symmetry, problem)


def run(problem, data, target, seconds, seed, mode):
    """The time is to its last solution, from when it began to build the model."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__])
    ours, theirs = context.Pipe()
    process = context.Process(target=_solve, args=(theirs, problem, data, target, seconds, seed, mode))
    process.start()
    theirs.close()
    try:
        ours.recv()
        answer = ours.recv() if ours.poll(seconds + (2 if target is None else 0.3)) else None
    except EOFError:  # it ran out of memory
        answer = None
    process.kill()
    process.join()
    return Run.checked(problem, data, target, *answer) if answer else Run()
