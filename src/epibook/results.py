"""What every result of the public API can do."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

import pandas as pd

if TYPE_CHECKING:
    import altair as alt


class Result(ABC):
    """A result can summarise, tabulate and plot itself, and has ``notes``.

    ``notes`` are sentences on all that was assumed, repaired or left out.
    """

    _headline: ClassVar[tuple[str, ...]] = ()
    """The keys of the summary that its repr shows."""

    if TYPE_CHECKING:

        @property
        def notes(self) -> tuple[str, ...]: ...

    @abstractmethod
    def summary(self) -> dict[str, Any]:
        """The headline numbers, under the keys of ``summary.json``."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """The result as a table. Estimates through time have the columns date, median, lo, hi."""

    @abstractmethod
    def plot(self) -> "alt.TopLevelMixin":
        """An Altair chart. Save it with ``.save("chart.html")``, or as .png or .svg."""

    def __repr__(self) -> str:
        summary = self.summary()
        shown = (f"{key}={_short(summary[key])}" for key in self._headline if key in summary)
        return f"<{type(self).__name__}: {', '.join(shown)}>"


R = TypeVar("R", bound=Result)


class ByPlace(Result, Mapping[str, R], Generic[R]):
    """The result for each column of a DataFrame, by its name."""

    def __init__(self, results: Mapping[str, R]) -> None:
        self._results = dict(results)

    def __getitem__(self, place: str) -> R:
        return self._results[place]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __repr__(self) -> str:
        return f"<ByPlace: {', '.join([*list(self)[:5], *['...'] * (len(self) > 5)])}>"

    @property
    def notes(self) -> tuple[str, ...]:
        """Each place's notes, after its name."""
        return tuple(f"{place}: {note}" for place in self for note in self[place].notes)

    def summary(self) -> dict[str, Any]:
        """Each place's summary, with keys such as "North.peak_date"."""
        return {f"{place}.{k}": v for place in self for k, v in self[place].summary().items()}

    def to_frame(self) -> pd.DataFrame:
        """The places' tables, one under another, with a column ``place``."""
        frames = {place: result.to_frame() for place, result in self.items()}
        stacked = pd.concat(frames, names=["place"]).reset_index("place")
        return stacked.reset_index(drop=True) if stacked.index.name is None else stacked

    def plot(self) -> "alt.TopLevelMixin":
        """The places' charts, one under another."""
        from epibook.figures.theme import stack  # Altair is slow to import.

        return stack({place: result.plot() for place, result in self.items()})


def _short(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return str(value)
