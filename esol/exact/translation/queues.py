"""Finds a recurrence in which each member of a permutation waits for the one before, as on a machine.

The `no_overlap` that this adds follows from the recurrence, and CP-SAT proves far more with it than with a circuit.
"""

from esol.dag.operators import Op
from esol.dag.sequences import Sequences
from esol.exact.translation.reader import Dag, Reader, View
from esol.exact.translation.sums import constant


def add_queues(reader: Reader, sequences: Sequences) -> None:
    """The leaves of the sequences are numbered as terms."""
    dag, model = reader.dag, reader.model
    slot_of = {}  # for the variable of each `previous` leaf, its sequence and slot
    for number, (first, size) in enumerate(zip(sequences.previous.tolist(), sequences.size.tolist())):
        for slot in range(1, size + 1) if first >= 0 and sequences.is_permutation[number] else ():
            if first + slot in reader.values:
                slot_of.update(dict.fromkeys(reader.values[first + slot].coefs, (number, slot)))
    # By recurrence, sequence and the slots' cells: each slot's cell as a term, and its least delay after the last.
    queues: dict[tuple[int, ...], dict[int, tuple[int, int]]] = {}
    for whole in [term for term in reader.values if dag.op[term] == Op.RECURRENCE] if slot_of else ():
        for place, (cell, _, _) in enumerate(dag.inputs(whole)):
            for read, delay in _delays(dag, _body(dag, cell)).items():
                (target,) = reader.operands(read)
                if delay >= 0 and (subject := reader.encodings.subject([target])) in slot_of and subject is not None:
                    (number, slot), cells = slot_of[subject], reader.encodings.table(target, subject)
                    if len(cells) == sequences.size[number] + 1 and cells[slot] == place:
                        queues.setdefault((whole, number, *cells[1:]), {})[slot] = cell, delay
    for (_, number, *_), members in queues.items():
        if len(members) == sequences.size[number]:
            intervals = []
            for cell, delay in members.values():
                end = reader.named(reader.value(cell))
                is_defined = reader.literal(reader.at_most(end, dag.high[cell] - 1))
                if delay:
                    intervals.append(model.interval(end.affine(1, -delay), constant(delay), end, is_defined))
            model.add("no_overlap", f"intervals:{intervals}", len(intervals))


def _body(dag: Dag, cell: int) -> View:
    """What the cell equals if it is defined."""
    result = term, coef, offset = dag.inputs(cell)[0]
    if dag.op[term] == Op.ELEMENT and (coef, offset) == (1, 0) and len(inputs := dag.inputs(term)) == 3:
        return inputs[1] if dag.bounds(inputs[2])[0] >= dag.high[cell] else result
    return result


def _delays(dag: Dag, view: View, depth: int = 4) -> dict[int, int]:
    """Reads, each with a constant by which the view is sure to exceed it."""
    term, coef, offset = view
    if dag.op[term] == Op.READ and coef == 1:
        return {term: offset}
    found: dict[int, int] = {}
    if depth and (dag.op[term], coef) in ((Op.SUM, 1), (Op.MIN, -1)):
        inputs = [(child, factor * coef, shift * coef) for child, factor, shift in dag.inputs(term)]
        least = dag.param[term] + sum(dag.bounds(each)[0] for each in inputs)
        for each in inputs:
            others = least - dag.bounds(each)[0] if coef > 0 else 0
            found |= {read: delay + others + offset for read, delay in _delays(dag, each, depth - 1).items()}
    return found
