"""Chooses CP-SAT's workers. They are different methods as much as threads, so with few cores the choice matters."""

from esol.exact.sharing import CAN_CONFINE
from esol.exact.translation.translator import Translation

# Branching on the order of two tasks proves the job shop ft10 in a fifth of the time. The search does what CP-SAT's
# feasibility jump would.
_ALWAYS = "use_dynamic_precedence_in_disjunctive:true use_feasibility_jump:false"
_MOST_THREADS = 3  # with more, CP-SAT's own choice has all of these methods
_LONG_COST = 50  # variables; learning clauses alone says little about a sum of so many
_FEW_WEIGHTS = 4  # in a cost that counts violations, which the search by cores suits


def choose_methods(translation: Translation, threads: int) -> str:
    """Parameters for CP-SAT. There may be more workers than threads, where they can be confined to so many cores."""
    if threads > _MOST_THREADS or not CAN_CONFINE:
        return f"{_ALWAYS} num_workers:{threads}"
    weights = [] if translation.cost is None else list(translation.cost.coefs.values())
    if len(weights) >= _LONG_COST:
        methods = ["max_lp", *["core"] * (len(set(map(abs, weights))) <= _FEW_WEIGHTS)]
    elif "interval{" in translation.constraints:
        methods = ["no_lp", *["quick_restart_no_lp"] * (not weights)]
    else:
        methods = ["max_lp", "no_lp"]
    workers = max(threads, len(methods) + bool(weights))  # the last takes turns at CP-SAT's own neighbourhoods
    return f"{_ALWAYS} num_workers:{workers} num_full_subsolvers:{len(methods)} subsolvers:{methods}"
