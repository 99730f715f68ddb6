# A variable x has two *sides*: 2x stands for x, and 2x + 1 for -x. Every bound is then a lower bound of a side.
# The variable 0 is the constant 0. network.py has the same records as NumPy types.

from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.native cimport quotient

cdef struct Literal:  # side >= bound
    int64_t bound
    int32_t side
    int32_t cursor  # only for the header of a clause

cdef struct View:  # coef * side + offset, where coef is not negative
    int64_t coef, offset
    int32_t side, unused

cdef struct Summand:
    int64_t coef
    int64_t span  # coef times the width of the first domain
    int32_t side, linear

cdef struct Linear:  # where the guard holds, the summands add up to at most the limit
    int64_t slack  # the limit, less the least that they can add up to
    int64_t span  # the widest summand's; while the slack is as large, nothing follows
    int64_t limit
    Literal guard
    int32_t first, count

cdef struct Option:
    Literal chosen
    View value

# The result is an operator's value on the options. For MIN it is no less than some option that is chosen.
cdef struct Rule:
    int64_t param
    int32_t op, result, first, count
    int32_t support, spare  # for MIN, the two options that last showed that nothing follows

cdef struct Use:
    int64_t coef
    int32_t constraint  # the linears are numbered first, then the rules

cdef enum:  # the rules that are no operator
    DIFFERENT = -2  # the options all differ; the parameter is the least value that any can have
    CIRCUIT = -1  # the options are successors, and the parameter is the first arc's flag

# What a variable that stands for a term must promise about it.
cdef enum:
    NO_LESS = 1
    NO_MORE = 2
    ZERO_ONLY_IF_ZERO = 4


cdef inline Literal literal_of(int32_t side, int64_t bound) noexcept nogil:
    cdef Literal literal
    literal.side, literal.bound, literal.cursor = side, bound, 0
    return literal


cdef inline Literal always() noexcept nogil:
    return literal_of(0, 0)


cdef inline Literal negation(Literal literal) noexcept nogil:
    return literal_of(literal.side ^ 1, 1 - literal.bound)


cdef inline View view_of(int32_t side, int64_t coef, int64_t offset) noexcept nogil:
    cdef View view
    view.side, view.coef, view.offset, view.unused = side ^ (coef < 0) if coef else 0, max(coef, -coef), offset, 0
    return view


cdef inline View scaled(View view, int64_t factor) noexcept nogil:
    return view_of(view.side, factor * view.coef, factor * view.offset)


cdef inline Literal at_least(View view, int64_t value) noexcept nogil:
    if view.coef == 1:
        return literal_of(view.side, value - view.offset)
    if not view.coef:
        return literal_of(0, value > view.offset)
    return literal_of(view.side, -quotient(view.offset - value, view.coef))


cdef inline Literal at_most(View view, int64_t value) noexcept nogil:
    return negation(at_least(view, value + 1))
