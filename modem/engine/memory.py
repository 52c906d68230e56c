"""Gives back the memory that compiling and loading the receivers has used, as far as Linux can."""

import ctypes
import gc
from contextlib import suppress
from pathlib import Path

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
_MADV_DONTNEED = 4
_LARGE_BYTES, _SPARE_BYTES = 1 << 20, 4 << 20
_UNAVAILABLE = (OSError, AttributeError, TypeError)  # not Linux, or not glibc


def return_large_blocks() -> None:
    """Left to itself, glibc keeps ever larger blocks once they have been freed."""
    with suppress(*_UNAVAILABLE):
        libc = ctypes.CDLL(None)
        libc.mallopt(_M_MMAP_THRESHOLD, _LARGE_BYTES)
        libc.mallopt(_M_TRIM_THRESHOLD, _SPARE_BYTES)


def return_unused() -> None:
    """The free parts of the heap, and the compiler's own code, which is read again if needed."""
    gc.collect()
    with suppress(*_UNAVAILABLE):
        libc = ctypes.CDLL(None)
        for start, end in _unchanged_pages("libllvmlite"):
            libc.madvise(ctypes.c_void_p(start), ctypes.c_size_t(end - start), _MADV_DONTNEED)
        libc.malloc_trim(0)


def _unchanged_pages(library: str) -> list[tuple[int, int]]:
    """Mappings that cannot be written, and that the loader has not written to either."""
    spans, header = [], [""]
    for line in Path("/proc/self/smaps").read_text(errors="replace").splitlines():
        fields = line.split()
        if not fields[0].endswith(":"):
            header = fields
        elif fields[:2] == ["Anonymous:", "0"] and library in header[-1] and "w" not in header[1]:
            start, end = header[0].split("-")
            spans.append((int(start, 16), int(end, 16)))
    return spans
