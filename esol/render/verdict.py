"""One sentence on how a search or a check came out."""

from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked
from esol.search.outcome import Outcome


def objective_of(ground: GroundModel, checked: Checked) -> int | None:
    return None if checked.cost is None else ground.sign * checked.cost


def search_verdict(ground: GroundModel, outcome: Outcome) -> str:
    checked, objective = outcome.checked, objective_of(ground, outcome.checked)
    if not checked.feasible:
        fault = f"has a penalty of {checked.penalty:,}" if checked.penalty else "leaves the objective undefined"
        if outcome.status == "infeasible":
            return f"No solution exists. The best attempt {fault}."
        return f"No solution found{' before the interrupt' * outcome.interrupted}. The best attempt {fault}."
    if objective is None:
        return "Solved: every requirement holds."
    if outcome.status == "optimal":
        return f"Solved, with objective {objective}, which is optimal."
    return f"Solved, with objective {objective}, the best found{' before the interrupt' * outcome.interrupted}."


def check_verdict(ground: GroundModel, checked: Checked) -> str:
    if not checked.feasible:
        fault = f"its penalty is {checked.penalty:,}" if checked.penalty else "its objective is undefined"
        return f"This is not a solution: {fault}."
    objective = objective_of(ground, checked)
    return "This is a solution: every requirement holds" + (
        "." if objective is None else f", and the objective is {objective}."
    )


def effort(outcome: Outcome) -> str:
    stats = outcome.stats
    compiled = f"Compiled in {stats['compile_seconds']:.2f} s, to {stats['terms']:,} terms as rewritten for the search"
    return f"{compiled}; took {stats['steps']:,} steps in {stats['search_seconds']:.2f} s."
