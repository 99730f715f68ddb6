"""Random models of the whole language, with several requirements so that their cores are worth finding."""

from esol.verify.grammar import DIALECTS
from esol.verify.writer import Writer

_GOALS = ["", "minimize <int>", "maximize <int> prefer <formula>", "minimize <int>", "prefer weight 2: <formula>"]


def random_model(random, dialect=None):
    dialect = dialect or random.choice([*DIALECTS, "mixed"])
    writer = Writer(random.choice, dialect, random.choice([1, 2, 2, 3]))
    statements = [writer.fill("require <formula>", random.choice([1, 2, 3])) for _ in range(random.choice([0, 1, 1, 2, 3]))]
    goal = _GOALS[-1] if dialect == "logic" else random.choice(_GOALS)
    return writer.draft([*statements, writer.fill(goal, random.choice([2, 3]))]).text
