"""Keeps the memory of a large model small."""

import mmap
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

_FEWEST_TERMS = 300_000  # below this there is too little to matter
_FEWEST_MAPPED = 1_000_000  # fresh pages are slower than the heap's, which smaller arrays reuse


def is_large(terms: int) -> bool:
    return terms >= _FEWEST_TERMS


def untouched(size: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeros. In a large array a page takes no memory until it is written, and all go back to the system with it."""
    if size < _FEWEST_MAPPED or not hasattr(mmap, "MAP_PRIVATE"):
        return np.zeros(size, dtype)
    try:
        pages = mmap.mmap(-1, int(size) * np.dtype(dtype).itemsize, mmap.MAP_PRIVATE)
    except OSError as error:
        raise MemoryError from error
    if hasattr(mmap, "MADV_HUGEPAGE"):
        with suppress(OSError):  # the system may have none
            pages.madvise(mmap.MADV_HUGEPAGE)
    return np.frombuffer(pages, dtype)


def give_back(terms: int) -> None:
    """Return freed memory to the system, since a search's threads cannot reuse what the compiler's has freed."""
    if is_large(terms):
        import ctypes

        try:
            ctypes.CDLL(None).malloc_trim(0)
        except (AttributeError, OSError, TypeError):
            return  # only glibc has it, or needs it
