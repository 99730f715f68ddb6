"""How large the cells of a recurrence can become, given that no chain of reads is longer than the array."""

import math

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, owners, row_maxima, row_sums, starts
from esol.dag.terms import Terms

# A term whose bounds are this far within those of the reads does not grow with them.
_UNMOVED = 2.0**-10


def largest_cell(terms: Terms, reads: Array, results: Linear) -> float:
    """A bound on the magnitude of every result, as long as the reads stay within their bounds."""
    # Each term is at most `slope * M + base` in magnitude, where M bounds the reads. Its own bounds give one such pair.
    slope = np.zeros(terms.size)
    base = np.maximum(-terms.low[: terms.size], terms.high[: terms.size]).astype(float)
    unmoved = base[reads].max() * _UNMOVED
    slope[reads], base[reads] = 1, 0
    for op, start, stop in terms.batches:
        if start > reads.min() and (found := _growth(terms, op, np.arange(start, stop), slope, base)) is not None:
            rows = np.flatnonzero(base[start:stop] > unmoved)
            slope[start + rows], base[start + rows] = found[0][rows], found[1][rows]
    factor = float((np.abs(results.coef) * slope[results.term]).max())
    step = float((np.abs(results.coef) * base[results.term] + np.abs(results.offset)).max())
    exponent = math.log2(max(factor, 1)) * len(results)
    return math.inf if exponent > 64 else len(results) * step * 2**exponent


def _growth(terms: Terms, op: Op, chosen: Array, slope: Array, base: Array) -> tuple[Array, Array] | None:
    inputs = terms.inputs_of(chosen)
    slopes = np.abs(inputs.coef) * slope[inputs.child]
    bases = np.abs(inputs.coef) * base[inputs.child] + np.abs(inputs.offset)
    if op in (Op.SUM, Op.HINGE, Op.ABS):
        return row_sums(slopes, inputs.counts), row_sums(bases, inputs.counts) + np.abs(terms.param[chosen])
    if op in (Op.MIN, Op.ELEMENT):
        is_option = (op == Op.MIN) | (np.arange(len(bases)) > starts(inputs.counts)[owners(inputs.counts)])
        return row_maxima(slopes * is_option, inputs.counts), row_maxima(bases * is_option, inputs.counts)
    if op not in (Op.PRODUCT, Op.QUOTIENT):
        return None
    ends = [bound[inputs.child] * inputs.coef + inputs.offset for bound in (terms.low, terms.high)]
    low, high = np.minimum(*ends), np.maximum(*ends)
    if op == Op.QUOTIENT:
        divisor = np.maximum(np.maximum(low, -high), 1)[1::2]
        return slopes[::2] / divisor, bases[::2] / divisor + 1
    grows = 2 * np.arange(len(chosen)) + (slopes[1::2] > slopes[::2])
    factor = np.maximum(-low, high)[grows ^ 1]
    return slopes[grows] * factor, bases[grows] * factor
