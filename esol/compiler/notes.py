"""Says, in the model's names, what the passes found."""

import numpy as np

from esol.compiler.draft import Draft
from esol.compiler.layout import Layout
from esol.compiler.operators import Op
from esol.compiler.ragged import Array, filled, zeros


def describe(layout: Layout, draft: Draft) -> list[str]:
    terms, findings = draft.terms, draft.findings
    bases = np.array(list(layout.first_variable.values()), np.int64)
    home = filled(int(layout.terms.max(initial=0)) + 2, -1)  # the `find` of each leaf; the last entry is for added bits
    home[layout.terms] = np.searchsorted(bases, layout.owner, side="right") - 1

    def names(leaves: Array) -> str:
        found = np.flatnonzero(np.bincount(home[np.minimum(leaves, len(home) - 1)] + 1)[1:])
        return ", ".join(f"`{layout.finds[at].name}`" for at in found)

    notes = []
    spelt = np.concatenate([zeros(0), *findings.spelt_out])
    replaced = np.setdiff1d(layout.terms[terms.op[layout.terms] > Op.SCALAR], spelt, assume_unique=True)
    fixed = terms.count[replaced] == 0
    for leaves, how in ((replaced[~fixed], "defined by constraints"), (replaced[fixed], "fixed")):
        if len(leaves):
            notes.append(f"{names(leaves)}: values or memberships are {how}, and leave the search ({len(leaves):,})")
    if len(spelt):
        notes.append(f"{names(spelt)}: scalars are searched as a partition into sets ({len(spelt):,})")
    for groups in findings.groups[len(findings.spelt_out) :]:
        loose = home[np.minimum(groups.bits[groups.counts.cumsum() - 1], len(home) - 1)] < 0
        single = groups.quota == 1
        kinds = {"exactly one": single & ~loose, "at most one": loose, "a fixed number": ~single}
        for kind, chosen in kinds.items():
            if chosen.any():
                members = names(groups.bits[chosen.repeat(groups.counts)])
                notes.append(f'{members}: every move keeps "{kind} of these memberships" satisfied ({chosen.sum():,})')
    if findings.pools:
        members = names(np.concatenate([pool.members for pool in findings.pools]))
        notes.append(
            f"{members}: every move keeps a permutation or counts of values satisfied ({len(findings.pools):,})"
        )
    return notes
