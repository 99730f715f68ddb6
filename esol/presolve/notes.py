"""Says, in the model's names, what the passes found."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, zeros
from esol.grounding.layout import Layout
from esol.presolve.draft import Draft


def describe(layout: Layout, draft: Draft) -> list[str]:
    terms, findings = draft.terms, draft.findings
    bases = np.array(list(layout.first_variable.values()), np.int64)
    home = filled(int(layout.terms.max(initial=0)) + 2, -1)  # the `find` of each leaf; the last entry is for added bits
    home[layout.terms] = np.searchsorted(bases, layout.owner, side="right") - 1

    def names(leaves: Array) -> str:
        found = np.flatnonzero(np.bincount(home[np.minimum(leaves, len(home) - 1)] + 1)[1:])
        return ", ".join(f"`{layout.finds[at].name}`" for at in found)

    notes = []
    encoded = np.concatenate([zeros(0), *findings.one_hot_scalars])
    toured = np.concatenate([zeros(0), *(tour.successors for tour in findings.tours)])
    if len(toured):
        notes.append(f"{names(toured)}: a circuit is searched as the order of its visits ({len(findings.tours):,})")
    replaced = layout.terms[terms.op[layout.terms] > Op.SCALAR]
    replaced = np.setdiff1d(replaced, np.append(encoded, toured), assume_unique=True)
    fixed = terms.count[replaced] == 0
    for leaves, how in ((replaced[~fixed], "defined by constraints"), (replaced[fixed], "fixed")):
        if len(leaves):
            notes.append(f"{names(leaves)}: values or memberships are {how}, and leave the search ({len(leaves):,})")
    if len(encoded):
        notes.append(f"{names(encoded)}: scalars are searched as a partition into sets ({len(encoded):,})")
    for groups in findings.cardinalities[len(findings.one_hot_scalars) :]:
        loose = home[np.minimum(groups.bits[groups.counts.cumsum() - 1], len(home) - 1)] < 0
        single = groups.cardinality == 1
        kinds = {"exactly one": single & ~loose, "at most one": loose, "a fixed number": ~single}
        for kind, chosen in kinds.items():
            if chosen.any():
                members = names(groups.bits[chosen.repeat(groups.counts)])
                notes.append(f'{members}: every move keeps "{kind} of these memberships" satisfied ({chosen.sum():,})')
    if findings.permutations:
        members = names(np.concatenate([permutation.members for permutation in findings.permutations]))
        notes.append(
            f"{members}: every move keeps a permutation or counts of values satisfied ({len(findings.permutations):,})"
        )
    return notes
