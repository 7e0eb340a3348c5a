"""The impact and cost-effectiveness of rotavirus vaccination."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from epibook.rotavirus.api import Impact, impact

__all__ = ["Impact", "impact"]


def __getattr__(name: str) -> Any:
    """Import on first use, since the transmission model needs numba and the claims do not."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.api"), name)
