"""Gives freed memory back to the system, since a search's threads cannot reuse what the compiler's has freed."""

_FEWEST_TERMS = 300_000  # below this there is too little to matter


def is_large(terms: int) -> bool:
    return terms >= _FEWEST_TERMS


def give_back(terms: int) -> None:
    if is_large(terms):
        import ctypes

        try:
            ctypes.CDLL(None).malloc_trim(0)
        except (AttributeError, OSError, TypeError):
            return  # only glibc has it, or needs it
