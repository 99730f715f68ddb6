# The effect of one or two flips, read without making them: Kangaroo's simulation, for terms that nothing waits on.
#
# It is sound only if the flips reach such terms alone, and each but the cost once. A direct term is never queued, so
# its link is free to mark that it has been reached.

from libc.stdint cimport int32_t, int64_t, uint64_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.native cimport Pair, Run, Wires, mask_of, popcount
from esol.kernel.engine.store cimport Node

cdef struct Simulation:
    double weighted_violation
    int64_t cost, visits
    int32_t stamp, cost_term
    bint is_sound


cdef inline void _reach(Simulation* simulation, Node* nodes, int32_t term, int64_t amount) noexcept nogil:
    cdef Node* node = nodes + term
    cdef int64_t total = node.total + amount
    simulation.visits += 1
    if not node.direct:
        simulation.is_sound = False
        return
    if term == simulation.cost_term:
        simulation.cost += amount
        simulation.weighted_violation += node.weight * amount
        return
    simulation.is_sound &= node.link != simulation.stamp
    node.link = simulation.stamp
    simulation.weighted_violation += node.weight * (max(total, node.slope * total) - node.value)


cdef inline void _follow(Simulation* simulation, Engine engine, int32_t bit) noexcept nogil:
    cdef Wires here = engine.graph.wires[bit], after = engine.graph.wires[bit + 1]
    cdef Node* nodes = &engine.nodes[0]
    cdef int64_t sign = 1 - 2 * engine.bit(bit)
    cdef int32_t at
    cdef uint64_t partners
    cdef Run run
    cdef Pair pair
    simulation.is_sound &= here.signal == after.signal
    for at in range(here.addend, after.addend):
        _reach(simulation, nodes, engine.graph.addends[at].target, sign * engine.graph.addends[at].coef)
    for at in range(here.run, after.run):
        run = engine.graph.runs[at]
        partners = (engine.words[run.word] ^ run.invert) & run.mask
        while partners:
            pair = engine.graph.pairs[run.first + popcount(run.mask & (partners - 1) & ~partners)]
            _reach(simulation, nodes, pair.target, sign * pair.coef)
            partners &= partners - 1


cdef inline Simulation simulate_flips(Engine engine, int32_t bit, int32_t other) noexcept nogil:
    # `other` may be -1.
    cdef Simulation simulation
    engine.simulations += 1
    simulation.weighted_violation, simulation.cost, simulation.visits = engine.weighted_violation, engine.cost(), 1
    simulation.stamp, simulation.cost_term, simulation.is_sound = engine.simulations, engine.graph.cost, True
    _follow(&simulation, engine, bit)
    if other >= 0:
        engine.words[bit >> 6] ^= mask_of(bit)
        _follow(&simulation, engine, other)
        engine.words[bit >> 6] ^= mask_of(bit)
    engine.visit(simulation.visits)
    return simulation
