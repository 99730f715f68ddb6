"""Every way to fill the sequences, as a series of choices: where each member goes among those before it."""

from math import log
from typing import NamedTuple

import numpy as np

from esol.presolve.routing.sharing import FREELY, ONCE, Sharing


class Choice(NamedTuple):
    options: list[tuple[int, int]]  # each a sequence and a slot; one of them is inserted, at any place
    is_optional: bool


def choices(sharing: Sharing) -> list[Choice]:
    """The fillings that they leave out all break a root."""
    sequences, shared = sharing.sequences, {}
    found = []
    for sequence, size in enumerate(sequences.size.tolist()):
        for slot, member in enumerate(sharing.member[sharing.domain[sequence], 1 : size + 1].tolist(), 1):
            if sequences.is_permutation[sequence] or sharing.rule[member] == FREELY:
                found.append(Choice([(sequence, slot)], not sequences.is_permutation[sequence]))
                continue
            if member not in shared:
                shared[member] = Choice([], bool(sharing.rule[member] != ONCE))
                found.append(shared[member])
            shared[member].options.append((sequence, slot))
    return found


def log_fillings(sharing: Sharing) -> float:
    """The logarithm of their number, or of something larger."""
    all_choices, total = choices(sharing), 0.0
    may_hold = np.zeros((len(all_choices), len(sharing.sequences)), bool)
    for at, choice in enumerate(all_choices):
        holders = [sequence for sequence, _ in choice.options]
        may_hold[at, holders] = True
        total += log(int(may_hold[:at, holders].any(axis=1).sum()) + len(holders) + choice.is_optional)
    return total
