"""What has been recognised."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from esol.dag.ragged import Array

if TYPE_CHECKING:
    from esol.presolve.routing.encoding import Encoding
    from esol.presolve.routing.network import Network


@dataclass(eq=False, repr=False)
class Routing:
    """The network need not have all of the model in it: the engine has the last word on every solution."""

    network: "Network"
    encoding: "Encoding"
    is_cost_whole: bool  # as far as is known, the network's cost differs from the program's by a constant
    is_other: Array  # for each leaf, whether it matters although the routes do not settle it
    stop_of: Array  # for each leaf, the stop that it is about, or -1

    @property
    def is_alone(self) -> bool:
        return not self.is_other.any()
