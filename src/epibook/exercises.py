"""Check a learner's answer against an exercise's solution, without showing either.

No answer is stored. A solution ends with `answer`, and `check` runs the book's own copy of the
page out of sight to hear it, so that nothing a learner has changed can move it.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from pathlib import Path

import numpy as np
from IPython.utils.capture import capture_output

from epibook import resources
from epibook.cache.store import cached
from epibook.errors import EpibookError, InputError
from epibook.figures import text

__all__ = ["answer", "check"]

_SOLUTION = re.compile(r"\{solution-start\} (\S+)|\{solution-end\}")


@dataclass(frozen=True)
class _Answer:
    value: float | str
    within: float


_heard: dict[str, _Answer] = {}


def answer(label: str, value: float | str, *, within: float = 0.02) -> None:
    """End a solution with its answer: a number, or one of the words that the exercise offers.

    A learner's number may be off by the share ``within`` of it.
    """
    value = value if isinstance(value, str) else float(value)
    _heard[label] = _Answer(value, within)
    print(f"Answer: {value if isinstance(value, str) else _written(value)}")


def check(label: str, value: object) -> None:
    """Say whether this is the answer to the exercise with that label."""
    page = _page_of(label)
    if value is ...:
        print("Put your answer in place of the three dots.")
        return
    source = page.read_text(encoding="utf-8")
    answers = cached(f"answers-{page.parent.name}-{page.stem}", lambda: _solve(page), source)
    if label not in answers:
        raise EpibookError(
            f"The solution to {label} in {page} must end with answer({label!r}, ...)."
        )
    print(_verdict(value, answers[label]))


def _verdict(given: object, right: _Answer) -> str:
    if isinstance(right.value, str):
        if not isinstance(given, str):
            return "This one takes a word from the exercise, in quotes."
        same = given.casefold().split() == right.value.casefold().split()
        return "Correct." if same else "Not yet. Try the hint."
    if isinstance(given, np.ndarray) and given.size == 1:
        given = given.item()
    if isinstance(given, bool) or not isinstance(given, Real) or not math.isfinite(given):
        return "This one takes a single number, with no quotes, commas or % sign."
    number, target = float(given), right.value

    def near(guess: float) -> bool:
        return abs(guess - target) <= right.within * abs(target) + 1e-9

    if near(number):
        return "Correct."
    if near(number * 100) or near(number / 100):
        return "Not yet. Does the exercise ask for a share, or for per cent?"
    return f"Not yet: that is too {'high' if number > target else 'low'}."


def _written(value: float) -> str:
    """Three significant digits, or the whole number."""
    whole = value == round(value)
    return text.number(value, 0 if whole else max(0, 2 - math.floor(math.log10(abs(value)))))


def _page_of(label: str) -> Path:
    pages = {
        found: path
        for path in sorted((resources.ROOT / "book").glob("*/*.py"))
        for found in _SOLUTION.findall(path.read_text(encoding="utf-8"))
        if found
    }
    if label not in pages:
        raise InputError(f"There is no exercise {label!r}. Choose from: {', '.join(pages)}.")
    return pages[label]


def _solve(page: Path) -> dict[str, _Answer]:
    """Run a page. Each solution sees the page's own names, and none of another solution's."""
    names: dict[str, object] = {"__name__": "__page__"}
    own: dict[str, dict[str, object]] = {}
    _heard.clear()
    print("Working out this page's answers, just this once...", flush=True)
    with capture_output():
        for label, code in _code_cells(page):
            scope = own.setdefault(label, dict(names)) if label else names
            exec(compile(code, page, "exec"), scope)
    return dict(_heard)


def _code_cells(page: Path) -> Iterator[tuple[str, str]]:
    """Each code cell, after the label of the solution that it is part of, if any."""
    import jupytext

    label = ""
    for cell in jupytext.read(page).cells:
        if cell.cell_type == "code":
            yield label, cell.source
        else:
            label = [label, *_SOLUTION.findall(cell.source)][-1]
