"""An executable book of published epidemic models, and the library behind it.

Each name is imported when it is first used, so ``import epibook`` itself loads no other library.
"""

import importlib
from typing import TYPE_CHECKING, Any

from epibook import _compat
from epibook.errors import EpibookError, InputError, UnsupportedError

if TYPE_CHECKING:
    from epibook import excess, projections, rotavirus, travellers, waves
    from epibook.data.public import load
    from epibook.reader.dataset import read
    from epibook.series.cleaning import clean
    from epibook.series.counts import Counts
    from epibook.surveillance import backtest, forecast, nowcast, rt, score, thresholds

__version__ = "0.2.0"

__all__ = [
    "Counts", "EpibookError", "InputError", "UnsupportedError", "backtest", "clean", "excess",
    "forecast", "load", "nowcast", "projections", "read", "rotavirus", "rt", "score", "thresholds",
    "travellers", "waves",
]  # fmt: skip

_HOMES = {
    "load": "data.public",
    "read": "reader.dataset",
    "clean": "series.cleaning",
    "Counts": "series.counts",
    **dict.fromkeys(
        ("backtest", "forecast", "nowcast", "rt", "score", "thresholds"), "surveillance"
    ),
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(importlib.import_module(f"epibook.{_HOMES[name]}"), name)
    if name in __all__:
        return importlib.import_module(f"epibook.{name}")
    raise AttributeError(f"module 'epibook' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


_compat.install()
