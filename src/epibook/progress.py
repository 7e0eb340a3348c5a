"""A bar of plain text on stderr, which works in a terminal, in a log and in a notebook."""

import re
import sys
from collections.abc import Callable

_MARKS = 20

BAR = re.compile(r"\r[^\r\n]* \[[#.]+\] +\d+%\n?")
"""One redrawing of a bar, for those who pass it on or take it out."""


def bar(title: str) -> Callable[[float], None]:
    """A function to call with the share of the work that is done."""
    shown = -1

    def update(share: float) -> None:
        nonlocal shown
        if (marks := int(share * _MARKS)) > shown:
            shown, end = marks, "\n" * (marks == _MARKS)
            sys.stderr.write(f"\r{title} [{'#' * marks:.<{_MARKS}}] {marks / _MARKS:4.0%}{end}")
            sys.stderr.flush()

    return update
