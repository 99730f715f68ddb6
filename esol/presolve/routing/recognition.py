"""Looks for routing in a program. Most have no order in them, and are spared the import of the readers."""

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.presolve.routing.routing import Routing
from esol.presolve.routing.sharing import Sharing
from esol.presolve.structure import Structure

__all__ = ["Routing", "find_routing"]


def find_routing(program: Program, structure: Structure, sharing: Sharing) -> Routing | None:
    has_order = len(sharing.sequences) or len(structure.permutation_members)
    if not has_order or not (program.terms.op == Op.LOOKUP).any():
        return None
    from esol.presolve.routing.readers import read_permutation, read_sequences

    return read_sequences(program, sharing) if len(sharing.sequences) else read_permutation(program, structure, sharing)
