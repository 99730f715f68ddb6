# The constants, records and machine operations that every part of the kernel shares.

from libc.stdint cimport int8_t, int32_t, int64_t, uint64_t

# The operators of dag/operators.py, and the kinds of signal of dag/wiring.py.
include "enums.pxi"

# dag/wiring.py says what these records hold.
cdef struct Wires:
    int32_t addend, signal, run

cdef struct Addend:
    int64_t coef
    int32_t target

cdef struct Signal:
    int64_t coef, offset
    int32_t target, slot, kind

cdef struct Run:
    uint64_t mask, invert
    int32_t word, first

cdef struct Pair:
    int32_t target, coef

cdef struct Popcount:
    int32_t target, shift
    int8_t alone, together

cdef struct Histogram:
    int64_t lowest
    int32_t first, size, dense, histogram_term

cdef struct Bin:
    int64_t value, coef
    int32_t target, counter

# The commonest kinds of move fit in a `Move`. Each other kind is numbered by moves/registry.py, from LISTED on, and its
# `Move` points to a list of edits.
cdef enum:
    NO_MOVE = -1
    FLIP = 0  # the bit a
    EXCHANGE  # the bits a and b, of one cardinality group
    TRADE  # the free bits a and b
    SWAP  # the bits a, b, c and d
    ASSIGN  # a takes the value
    CHANGE_SLOT  # a takes the slot b of its permutation, and whoever held that takes a's
    LISTED  # c edits, kept by the search state from position b on; the first is of the leaf a

cdef struct Move:
    int32_t kind, a, b, c, d
    int64_t value

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    #define esol_popcount(word) ((int) __popcnt64(word))
    static inline int esol_lowest_bit(uint64_t word) { unsigned long at; _BitScanForward64(&at, word); return at; }
    #else
    #define esol_popcount __builtin_popcountll
    #define esol_lowest_bit __builtin_ctzll
    #endif
    #define esol_mask(bit) (1ull << ((bit) & 63))
    static inline int64_t esol_quotient(int64_t a, int64_t b) {
        return b ? a / b - (a % b != 0 && (a < 0) != (b < 0)) : 0;
    }
    """
    int popcount "esol_popcount" (uint64_t word) noexcept nogil
    int lowest_bit "esol_lowest_bit" (uint64_t word) noexcept nogil
    uint64_t mask_of "esol_mask" (int64_t bit) noexcept nogil
    int64_t quotient "esol_quotient" (int64_t a, int64_t b) noexcept nogil  # rounds down; 0 for a zero divisor
    const int64_t HIGHEST "INT64_MAX"
    const int64_t LOWEST "INT64_MIN"


cdef inline int64_t clamp(int64_t value, int64_t low, int64_t high) noexcept nogil:
    return low if value < low else high if value > high else value


cdef inline uint64_t scramble(uint64_t value) noexcept nogil:
    return value * 0x9E3779B97F4A7C15ULL >> 32


cdef inline Move move_of(int kind, int32_t a, int32_t b, int32_t c, int32_t d, int64_t value) noexcept nogil:
    cdef Move move
    move.kind, move.a, move.b, move.c, move.d, move.value = kind, a, b, c, d, value
    return move
