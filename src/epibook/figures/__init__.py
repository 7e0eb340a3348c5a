"""What a page puts out: charts, tables, numbers for its prose, and its summary."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from epibook.figures.outputs import export, glue, notice, record, show, table

__all__ = ["export", "glue", "notice", "record", "show", "table"]


def __getattr__(name: str) -> object:
    """Altair and IPython are slow to import, and a command that writes only CSV needs neither."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module("epibook.figures.outputs"), name)
