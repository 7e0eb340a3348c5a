"""Keep the result of a long computation for as long as nothing that it depends on has changed."""

from collections.abc import Callable
from typing import TypeVar

from epibook.cache import store

T = TypeVar("T")


def cached(name: str, compute: Callable[[], T], *settings: object) -> T:
    """The stored result, or a new one if the code, the data, a library or a setting has changed.

    A damaged entry is computed again, and a cache that cannot be written is done without.
    """
    return store.result("results", name, compute, *settings)
