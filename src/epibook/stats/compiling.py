"""One way to compile numerical code."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

import numba

from epibook import workarounds

P = ParamSpec("P")
R = TypeVar("R")

# Reordering sums is allowed. Assuming that nothing is NaN or infinite is not.
_FAST_MATH = {"contract", "reassoc", "arcp", "nsz"}


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile a function that allocates nothing: cached on disk, and free of Python's lock.

    numba's cache watches only the function's own file, so a kernel calls none from another.
    """
    options: dict[str, Any] = {
        **workarounds.NUMBA_NO_REFERENCE_COUNTS,
        "cache": True,
        "nogil": True,
        "fastmath": _FAST_MATH,
        "error_model": "numpy",
    }
    return cast("Callable[P, R]", numba.njit(**options)(function))
