"""One sentence on how a search or a check came out."""

from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked
from esol.render.answer import Answer
from esol.render.figures import Number, as_objective, figure_text, objective_of, objectives_of, penalty_of
from esol.search.outcome import Outcome, Progress
from esol.words import amount_text


def search_verdict(ground: GroundModel, outcome: Outcome) -> str:
    checked, early = outcome.checked, " before the interrupt" * outcome.interrupted
    if not checked.feasible:
        penalty = amount_text(penalty_of(ground, checked))
        fault = f"has a penalty of {penalty}" if checked.penalty else "leaves the objective undefined"
        if outcome.status == "infeasible":
            return f"No solution exists{' that keeps the pins' * bool(outcome.pins)}. The best attempt {fault}."
        return f"No solution found{early}. The best attempt {fault}."
    objective, bound = objective_of(ground, checked), as_objective(ground.problem, outcome.bound)
    if objective is None:
        return "Solved: every requirement holds."
    solved, several = f"Solved, with {objectives_text(ground, checked)}", len(ground.levels) > 1
    among = " with so few changes" * bool(outcome.near)
    if outcome.status == "optimal":
        return f"{solved}, which {'are' if several else 'is'} optimal{among}."
    verdict = f"{solved}, the best found{among}{early}."
    if outcome.is_exact and bound is not None:
        gap = f": a gap of {gap_text(objective, bound)}" * (objective != bound)
        which = "the first objective" if several else "the objective"
        return f"{verdict} No solution{among} has {which} better than {figure_text(bound)}{gap}."
    return verdict


def objectives_text(ground: GroundModel, checked: Checked) -> str:
    values = objectives_of(ground, checked)
    return f"objective{'s' * (len(values) > 1)} {', '.join(map(figure_text, values))}"


def gap_text(objective: Number, bound: Number) -> str:
    """As a share of the larger of the two."""
    share = abs(float(objective) - float(bound)) / max(abs(float(objective)), abs(float(bound)), 1e-18)
    return "under 0.1%" if 0 < share < 0.001 else f"{share:.1%}"


def check_verdict(ground: GroundModel, checked: Checked) -> str:
    if not checked.feasible:
        penalty = amount_text(penalty_of(ground, checked))
        fault = f"its penalty is {penalty}" if checked.penalty else "its objective is undefined"
        return f"This is not a solution: {fault}."
    values = ", ".join(map(figure_text, objectives_of(ground, checked)))
    clause = f", and the {'objectives are' if len(ground.levels) > 1 else 'objective is'} {values}"
    return f"This is a solution: every requirement holds{clause * bool(values)}."


def progress_text(progress: Progress, best: Answer | None) -> str:
    """`best` is the latest solution, if its levels and named costs are to be shown."""
    figures = [f"penalty {amount_text(progress.penalty)}"]
    if progress.changes is not None and not progress.penalty:
        figures.append(f"changes {progress.changes:,}")
    if best is not None:
        figures.append(f"best {objectives_text(best.ground, best.checked)}")
    elif progress.objective is not None and not progress.penalty:
        figures.append(f"best objective {figure_text(progress.objective)}")
    if progress.bound is not None:
        figures.append(f"bound {figure_text(progress.bound)}")
        if progress.objective is not None and not progress.penalty:
            figures.append(f"gap {gap_text(progress.objective, progress.bound)}")
    if best is not None and best.costs:
        figures.append(f"({', '.join(f'{name} {figure_text(cost)}' for name, cost in best.costs.items())})")
    return "  ".join(figures)


def effort(outcome: Outcome) -> str:
    stats = outcome.stats
    compiled = f"Compiled in {stats['compile_seconds']:.2f} s, to {stats['terms']:,} terms as rewritten for the search"
    return f"{compiled}; took {stats['steps']:,} steps in {stats['search_seconds']:.2f} s."
