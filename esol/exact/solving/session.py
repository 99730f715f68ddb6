"""All that CP-SAT does for one model."""

import threading
from contextlib import suppress

from esol.exact.messages import Ended, Infeasible, Job
from esol.exact.solving.board import Board
from esol.exact.solving.cores import Cores
from esol.exact.solving.engine import Engine
from esol.exact.solving.methods import choose_methods
from esol.exact.solving.neighbourhoods import Neighbourhoods
from esol.exact.solving.optimum import prove_optimum
from esol.exact.translation.model import MENTIONS_IN_A_MEGABYTE, TooLarge, Unsuitable
from esol.exact.translation.translator import Translator

_LONG_TEXT = 1_500_000  # characters of a translation, or some 30,000 constraints


def work(job: Job, board: Board) -> None:
    try:
        translator = Translator(job.problem, job.megabytes * MENTIONS_IN_A_MEGABYTE)
        if not _optimise(job, translator, board):
            board.send(Infeasible())
            Cores(translator, board.send).minimise()
    except Unsuitable as obstacle:
        board.send(Ended(str(obstacle)))
    except (MemoryError, RecursionError):
        board.send(Ended(str(TooLarge())))
    else:
        board.send(Ended())


def _optimise(job: Job, translator: Translator, board: Board) -> bool:
    engine = Engine(translator.whole())
    board.is_large = len(engine.translation.constraints) > _LONG_TEXT
    ended, cost = threading.Event(), engine.translation.cost

    def improve() -> None:
        with suppress(Unsuitable, MemoryError):  # the proof meets the same obstacle, and reports it
            Neighbourhoods(engine, board, job.seed).search(ended)

    if cost is not None and cost.coefs:
        threading.Thread(target=improve, daemon=True).start()
    try:
        return prove_optimum(
            translator,
            engine,
            board,
            f"{choose_methods(engine.translation, job.threads)} random_seed:{job.seed % 2**30}",
        )
    finally:
        ended.set()
