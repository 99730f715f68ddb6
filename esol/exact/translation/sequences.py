"""Ties the leaves of each sequence together. `dag/sequences.py` describes them.

Only the blocks that the model reads are translated: neighbours make a circuit, and places make a matching.
"""

from itertools import pairwise

from esol.dag.sequences import BLOCKS, Sequences
from esol.exact.translation.reader import Reader
from esol.exact.translation.sums import FALSE, TRUE, Literal, Sum, count, indicator

_MENTIONS_FOR_AN_ARC = 6


def tie_sequences(reader: Reader, sequences: Sequences) -> list[str | None]:
    """The leaves are numbered as terms. Gives, for each sequence, the block from which its order can be read."""
    return [_Sequence(reader, sequences, number).tie() for number in range(len(sequences))]


class _Sequence:
    def __init__(self, reader: Reader, sequences: Sequences, number: int) -> None:
        self._reader, self._size = reader, int(sequences.size[number])
        self._is_permutation = bool(sequences.is_permutation[number])
        self._terms: dict[str, range] = {}
        for block, extra in BLOCKS.items():
            first = int(getattr(sequences, block)[number])
            self._terms[block] = range(first, first + self._size + extra) if first >= 0 else range(0)
        self._read = {block for block, terms in self._terms.items() if any(term in reader.values for term in terms)}

    def _block(self, block: str) -> list[Sum]:
        return [self._reader.value(term) for term in self._terms[block]]

    def _literals(self, block: str) -> list[list[Literal]]:
        """For each leaf of the block, whether it has each value from 0 to the size."""
        reader = self._reader
        reader.model.spend(_MENTIONS_FOR_AN_ARC * self._size**2)
        values = range(self._size + 1)
        return [[reader.literal(reader.equals(leaf, value)) for value in values] for leaf in self._block(block)]

    def tie(self) -> str | None:
        has_circuit = not self._read.isdisjoint({"next", "previous"})
        if not self._size or not self._read - {"bits"}:
            return None
        present = [TRUE] * self._size
        if not self._is_permutation:
            present = [self._reader.literal(self._reader.equals(bit, 1)) for bit in self._block("bits")]
        places = None
        if "item" in self._read or not has_circuit:
            places = self._matching(present)
        if has_circuit:
            arcs = self._circuit(present)
            if places is not None or "position" in self._read:
                self._number(arcs, present, self._positions(places))
            return "next" if self._terms["next"][0] in self._reader.values else "previous"
        return "item" if "item" in self._read else "position"

    def _circuit(self, present: list[Literal]) -> list[list[Literal]]:
        """Whether each slot leads to each other. CP-SAT's circuit skips a node that leads to itself, as we do."""
        model = self._reader.model
        backward = list(map(list, zip(*self._literals("previous")))) if "previous" in self._read else None
        arcs = self._literals("next") if "next" in self._read or backward is None else backward
        if backward is not None and backward is not arcs:
            for ours, theirs in zip(arcs, backward):
                for arc, twin in zip(ours, theirs):
                    self._reader.identify(arc, twin)
        for slot, is_present in enumerate(present, 1):
            self._reader.identify(arcs[slot][slot], ~is_present)
        model.on_literals("bool_and", [~is_present for is_present in present], [arcs[0][0]])
        model.circuit([(tail, head, arc) for tail, row in enumerate(arcs) for head, arc in enumerate(row)])
        return arcs

    def _matching(self, present: list[Literal]) -> list[list[Literal]]:
        """Whether each member is at each place."""
        model = self._reader.model
        by_item = by_position = None
        if "item" in self._read:
            by_item = list(map(list, zip(*self._literals("item"))))[1:]
        if "position" in self._read:
            by_position = [row[1:] for row in self._literals("position")]
        places = by_item or by_position
        assert places is not None
        if by_item and by_position:
            for ours, theirs in zip(by_item, by_position):
                for place, twin in zip(ours, theirs):
                    self._reader.identify(place, twin)
        for row, is_present in zip(places, present):
            model.on_literals("exactly_one", [*row, ~is_present])
        is_empty = [FALSE if self._is_permutation else model.boolean() for _ in places]
        for column, empty in zip(zip(*places), is_empty):
            model.on_literals("exactly_one", [*column, empty])
        for empty, following in pairwise(is_empty):
            model.clause([following], [empty])
        if not self._is_permutation:
            model.equate(count(present), count(~empty for empty in is_empty))  # implied, but only by counting
        return places

    def _positions(self, places: list[list[Literal]] | None) -> list[Sum]:
        if "position" in self._read or places is None:
            return self._block("position")
        positions = [self._reader.number(0, self._size) for _ in places]
        for position, row in zip(positions, places):
            for place, literal in enumerate(row, 1):
                self._reader.model.linear(position, [place, place], [literal])
                self._reader.require(~self._reader.equals(position, place), [~literal])
        return positions

    def _number(self, arcs: list[list[Literal]], present: list[Literal], positions: list[Sum]) -> None:
        """Each member's position is one more than that of the slot before it."""
        model, before = self._reader.model, [indicator(FALSE), *positions]
        for head, (position, is_present) in enumerate(zip(positions, present), 1):
            model.linear(position, [0, 0], [~is_present])
            for tail, earlier in enumerate(before):
                if tail != head:
                    model.equate(position, earlier.affine(1, 1), [arcs[tail][head]])
