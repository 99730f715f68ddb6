"""What has been recognised."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from esol.presolve.routing.encoding import Encoding
    from esol.presolve.routing.network import Network


@dataclass(eq=False, repr=False)
class Routing:
    """The network need not have all of the model in it: the engine has the last word on every solution."""

    network: "Network"
    encoding: "Encoding"
    is_cost_whole: bool  # as far as is known, the network's cost differs from the program's by a constant
    is_alone: bool  # the routes settle every leaf
