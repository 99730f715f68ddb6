"""What the searches for schedules have in common: how they hand over their best."""

from typing import Any

from cython.cimports.esol.kernel.strategies.strategy import Strategy

_WORK_BETWEEN_REPORTS = 10  # times that of the last one; on a large shop, a report costs as much as hundreds of steps


class Specialist(Strategy):
    """A subclass searches a state of its own, sets `has_news` when it has a better point, and writes `write_best`."""

    def write_best(self, point: Any) -> None:
        raise NotImplementedError

    def run(self, work: int, steps: int) -> None:
        last_step = self.worker.steps + steps
        Strategy.run(self, work, steps)
        is_last = self.worker.steps >= last_step or self.worker.stop[0]
        if self.has_news and (is_last or self.state.best_penalty or self.engine.work >= self.quiet_until):
            began, point = self.engine.work, self.state.point()
            self.write_best(point)
            self.state.jump(point)
            self.has_news = False
            self.quiet_until = self.engine.work + _WORK_BETWEEN_REPORTS * (self.engine.work - began)
