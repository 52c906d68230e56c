"""The decorators for per-sample loops."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, cast

from modem.errors import AllmodeError

try:
    import numba
except (ImportError, OSError) as error:
    raise AllmodeError(
        f"The receivers need numba, which cannot be loaded: {error}",
        "Run `allmode doctor` for the fix.",
    ) from error

Function = TypeVar("Function", bound=Callable[..., object])


def compiled(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and let other threads run meanwhile."""
    loop = numba.njit(nogil=True, fastmath=True)(function)
    with suppress(RuntimeError):  # no folder can be written to, so it is compiled at every start
        loop.enable_caching()
    return cast(Function, loop)


def inlined(function: Function) -> Function:
    """A part of a compiled loop, which Python cannot call. It compiles faster and runs faster.

    The loop's copy on disk includes it, and is renewed only when the loop's own file changes.
    """
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(fastmath=True, error_model="numpy", **options)(function))
