"""Which sequences can hold the same members, and the roots that let only one of them have each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.dag.ragged import Array, filled, owners, row_all, row_sums, spread, starts, tally, zeros
from esol.dag.sequences import Sequences
from esol.grounding.layout import Layout

FREELY, AT_MOST_ONCE, ONCE = range(3)  # how a member may be held


@dataclass(eq=False, repr=False)
class Sharing:
    """Members are numbered, so that a value has one number in all the sequences whose domains have it."""

    sequences: Sequences
    domain: Array  # of each sequence
    member: Array  # [domain, slot]; -1 for slot 0 and past the domain's end
    rule: Array  # of each member
    # A member's spare bit belongs to no sequence, and says whether one holds it: as a set of those left out does.
    spare_bit: Array  # or -1
    spare_if_absent: Array  # the value that it then has

    @cached_property
    def slot(self) -> Array:
        """[domain, member]; 0 where the domain lacks the member."""
        slot = np.zeros((len(self.member), len(self.rule)), np.int32)
        domains, slots = np.nonzero(self.member >= 0)
        slot[domains, self.member[domains, slots]] = slots
        return slot

    def bits(self) -> tuple[Array, Array, Array]:
        """Each bit of a sequence, with that sequence and its member."""
        sizes = self.sequences.size * (self.sequences.bits >= 0)
        sequence = owners(sizes)
        slots = np.arange(len(sequence)) - starts(sizes)[sequence] + 1
        return spread(self.sequences.bits, sizes), sequence, self.member[self.domain[sequence], slots]


def find_sharing(program: Program, sequences: Sequences, layout: Layout) -> Sharing:
    domain, member = _number_members(sequences, layout)
    count = int(member.max(initial=-1)) + 1
    sharing = Sharing(sequences, domain, member, filled(count, FREELY), filled(count, -1), zeros(count))
    if (sequences.bits >= 0).any():
        _find_rules(program, sharing)
    return sharing


def _number_members(sequences: Sequences, layout: Layout) -> tuple[Array, Array]:
    """A sequence that presolve has made has no variable of the layout's, and members of its own."""
    numbers: dict[object, int] = {}
    domains: dict[object, int] = {}
    rows: list[list[int]] = []
    domain = zeros(len(sequences))
    for sequence, size in enumerate(sequences.size.tolist()):
        if sequence < len(layout.sequences):
            find, cell = layout.cell(int(sequences.variable[sequence]))
            members = tuple(find.domain(cell))
        else:
            members = tuple((None, sequence, slot) for slot in range(size))  # type: ignore[misc]
        domain[sequence] = domains.setdefault(members, len(domains))
        if len(domains) > len(rows):
            rows.append([numbers.setdefault(value, len(numbers)) for value in members])
    member = np.full((len(rows), int(sequences.size.max(initial=0)) + 1), -1, np.int32)
    for at, row in enumerate(rows):
        member[at, 1 : len(row) + 1] = row
    return domain, member


def _find_rules(program: Program, sharing: Sharing) -> None:
    """From the roots that count all the bits of one member, and at most one other bit."""
    terms, (bits, _, members) = program.terms, sharing.bits()
    member_of = filled(terms.size, -1)
    member_of[bits] = members
    roots = program.roots[np.isin(terms.op[program.roots], (Op.ABS, Op.HINGE, Op.AND, Op.SUM))]
    roots = roots[terms.count[roots] > 0]
    inputs = terms.inputs_of(roots)
    plain = row_all((inputs.child < program.bits) & (np.abs(inputs.coef) == 1), inputs.counts)
    roots, inputs = roots[plain], inputs.of(plain)
    if not len(roots):
        return
    rows, held = inputs.rows, member_of[inputs.child]
    member = np.maximum.reduceat(held, starts(inputs.counts))
    is_own, needed = (held == member[rows]) & (held >= 0), tally(members, len(sharing.rule))[member]
    signs, others = row_sums(inputs.coef * is_own, inputs.counts), inputs.counts - needed
    is_whole = (member >= 0) & (np.abs(signs) == needed) & (row_sums(held < 0, inputs.counts) == others) & (others <= 1)
    op, sign = terms.op[roots], np.sign(signs)
    limit = -(terms.param[roots] + row_sums(inputs.offset, inputs.counts) - (op == Op.AND)) * sign
    other = row_sums(inputs.coef * ~is_own, inputs.counts) * sign
    # The root reads `count + other * spare <= limit`, or `=`, or `>=`.
    is_whole &= limit == (other >= 0)
    at_most, at_least = is_whole & ((op == Op.ABS) | (sign > 0)), is_whole & ((op == Op.ABS) | (sign < 0))
    sharing.rule[member[at_most]] = AT_MOST_ONCE
    is_single = (sharing.rule == AT_MOST_ONCE) | (tally(members, len(sharing.rule)) == 1)
    sharing.rule[member[at_least & (others == 0) & is_single[member]]] = ONCE
    spared = at_least & (others == 1)
    spare = row_sums(inputs.child * ~is_own, inputs.counts)
    spared &= tally(spare[spared], program.bits)[spare * spared] == 1
    sharing.spare_bit[member[spared]], sharing.spare_if_absent[member[spared]] = spare[spared], other[spared] > 0
