"""The one `clean`: faults of reporting in a series, and what is done about each."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, overload

import numpy as np
import pandas as pd

from epibook.results import ByPlace, Result
from epibook.series import faults
from epibook.series.conversion import CountsLike, Selectable, for_each_place
from epibook.series.counts import ALL_CAUSE, UNNAMED, Counts
from epibook.series.faults import Kind

if TYPE_CHECKING:
    import altair as alt

_DAY = pd.Timedelta(days=1)
_NOTES: dict[Kind, str] = {
    "gap": "{count} missing, the first on {day}. They stay unknown, and are not taken as zero.",
    "correction": "{count} negative, by {size} in all and most on {day}. Before a fit, each is "
    "taken out of the earlier periods in proportion, which keeps the revised total.",
    "skipped": "{count} zero between busy days, as on weekends, the first on {day}. A fit takes "
    "the next report as the total of those days.",
    "backlog": "{count} far above the periods around, by {size} in all and most on {day}. A fit "
    f"takes that as a backlog, and spreads it over the {faults.BACKLOG_DAYS} days before.",
    "incomplete": "{count} too low to be complete, from {day} to the end. A fit leaves that out.",
    "placeholder": "{count} zero where many are usual, the first on {day}. That is taken as "
    "unknown.",
}


@dataclass(frozen=True)
class Finding:
    """One kind of fault: how many periods have it, its size in events, and a day to look at."""

    kind: Kind
    step: str
    count: int
    size: float
    day: pd.Timestamp

    @property
    def note(self) -> str:
        """What was found and what is done about it, in English."""
        unit = {"daily": "day", "weekly": "week", "monthly": "month"}[self.step]
        count = f"1 {unit} is" if self.count == 1 else f"{self.count:,} {unit}s are"
        return _NOTES[self.kind].format(
            count=count, size=f"{self.size:,.0f}", day=f"{self.day:%Y-%m-%d}"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Cleaned(Result):
    """A series as ``reported``, its ``counts`` as an analysis should see them, and its faults.

    ``regions`` has the same for each of its regions.
    """

    reported: Counts
    counts: Counts
    findings: tuple[Finding, ...] = ()
    regions: Mapping[str, "Cleaned"] = field(default_factory=dict)

    _headline = ("periods", "left_out", "changed", "last_day")

    @property
    def notes(self) -> tuple[str, ...]:
        """How the series was read, and what was found and done."""
        return *self.reported.notes, *(finding.note for finding in self.findings)

    @property
    def incomplete(self) -> pd.DataFrame:
        """The last periods as reported, if they were left out."""
        frame, kept = self.reported.periods, self.counts.periods
        return frame[frame["start"] > kept["start"].iloc[-1]] if len(kept) else frame

    @property
    def complete(self) -> Counts:
        """The series as reported, without those. A back-test cuts it, and cleans each piece."""
        frame = self.reported.periods
        kept = frame.iloc[: len(frame) - len(self.incomplete)]
        return replace(self.reported, periods=kept, provisional=0)

    def summary(self) -> dict[str, Any]:
        """The periods kept, left out and changed, and how many have each fault that was found."""
        frame, ends = self.to_frame(), self.counts.periods["end"]
        return {
            "periods": len(ends),
            "left_out": int(frame["cleaned"].isna().sum()),
            "changed": int(((frame["cleaned"] - frame["reported"]).abs() > 1e-9).sum()),
            "last_day": f"{ends.iloc[-1]:%Y-%m-%d}" if len(ends) else None,
        } | {finding.kind: finding.count for finding in self.findings}

    def to_frame(self) -> pd.DataFrame:
        """Each period's ``start``, ``end``, and value as ``reported`` and ``cleaned``."""
        frame = self.reported.periods.rename(columns={"value": "reported"})
        cleaned = frame["start"].map(self.counts.periods.set_index("start")["value"])
        return frame.assign(cleaned=cleaned).reset_index(drop=True)

    def plot(self) -> "alt.TopLevelMixin":
        """The cleaned series over the reported one."""
        import altair as alt  # It is slow to import.

        from epibook.figures import theme

        base = alt.Chart(self.to_frame()).encode(x=theme.dates("end"))
        title = self.counts.series.replace("_", " ").capitalize()
        looks = {"reported": theme.RAW, "cleaned": theme.FITTED}
        lines = (
            base.mark_line(**look).encode(y=alt.Y(f"{name}:Q", title=title))
            for name, look in looks.items()
        )
        return theme.styled(alt.layer(*lines, theme.key(looks)))


@overload
def clean(counts: "Counts | Cleaned | Selectable", *, final: bool = False) -> Cleaned: ...
@overload
def clean(counts: CountsLike, *, final: bool = False) -> Cleaned | ByPlace[Cleaned]: ...
def clean(counts: CountsLike, *, final: bool = False) -> Cleaned | ByPlace[Cleaned]:
    r"""Find the faults of reporting in a series, and repair them or leave them out.

    A negative count :math:`c_t` is a correction. It is taken out of the earlier counts in
    proportion, :math:`c_s \leftarrow c_s (1 + c_t / \sum_{u<t} c_u)`, and a backlog is spread
    back in the same way. A report after unreported days is shared among them. Last periods that
    are too low to be complete are left out. A gap stays unknown, and is never taken as zero.

    It looks only at the periods that it is given, so cut a series first to see it as on an earlier
    day. Cleaning twice changes nothing.

    Parameters
    ----------
    counts
        A pandas Series indexed by date, a DataFrame with a column for each place, or what
        `epibook.read` or `epibook.load` returns.
    final
        Whether the last periods are known to be complete, as in a piece cut from the past.

    Examples
    --------
    >>> import pandas as pd, epibook as eb
    >>> weeks = pd.period_range("2025-01-06", periods=14, freq="W")
    >>> cleaned = eb.clean(pd.Series([200] * 13 + [60], weeks, name="admissions"))
    >>> cleaned
    <Cleaned: periods=13, left_out=1, changed=0, last_day=2025-04-06>
    >>> cleaned.findings[0].kind
    'incomplete'
    """
    return for_each_place(lambda each: each.cleaned or _clean(each, final), counts, UNNAMED)


def repair(counts: Counts) -> tuple[Counts, list[Finding]]:
    """`clean`, as a pair: the series and the findings."""
    cleaned = clean(counts)
    return cleaned.counts, list(cleaned.findings)


def _clean(counts: Counts, final: bool) -> Cleaned:
    frame = counts.periods.reset_index(drop=True)
    if frame.empty:
        return Cleaned(counts, counts)
    step, starts = counts.step, pd.DatetimeIndex(frame["start"])
    declared = 0 if final else counts.provisional
    regions = {
        name: _clean(replace(part, provisional=0), final) for name, part in counts.regions.items()
    }
    values, found = _repair(counts, len(frame) - min(declared, len(frame)), final)
    if not final and step != "daily":
        found["incomplete"][starts >= _late_in_regions(counts, regions)] = True
    values[found["incomplete"] > 0] = np.nan
    kept = frame.assign(value=values).dropna()
    findings = _gaps(frame[(found["incomplete"] == 0) & _no_gap(values, found)], step) + [
        Finding(kind, step, int(np.count_nonzero(sizes)), sizes.sum(), starts[np.argmax(sizes)])
        for kind, sizes in found.items()
        if sizes.any()
    ]
    parts = {name: each.counts for name, each in regions.items() if len(each.counts.periods)}
    mended = replace(counts, periods=kept, regions=parts, provisional=0)
    cleaned = Cleaned(counts, mended, tuple(findings), regions)
    object.__setattr__(mended, "cleaned", cleaned)
    return cleaned


def _no_gap(values: np.ndarray, found: dict[Kind, np.ndarray]) -> np.ndarray:
    return np.asarray(np.isfinite(values) | found.get("placeholder", False))


def _repair(counts: Counts, settled: int, final: bool) -> tuple[np.ndarray, dict[Kind, np.ndarray]]:
    """The values and each fault's size in each period. Only the first ``settled`` are used."""
    frame, step = counts.periods.iloc[:settled], counts.step
    reported = frame["value"].to_numpy(float)
    lengths = (frame["end"] - frame["start"]).dt.days.to_numpy() + 1
    values, found = reported, dict[Kind, np.ndarray]()
    if settled:
        values, found = faults.repair_values(reported, lengths, counts.series, step)
    late = found.setdefault("incomplete", np.zeros(settled, bool))
    if final:
        values[late], late[:] = np.where(reported < 0, np.nan, reported)[late], False
    if counts.series == ALL_CAUSE:
        found["placeholder"] = faults.blanks(values)
        values[found["placeholder"]] = np.nan
        known = np.flatnonzero(np.isfinite(values))
        if len(known) and not final:
            kept = replace(counts, periods=frame.assign(value=values).dropna())
            late[known[-1 - faults.short_for_the_season(kept)] + 1 :] = True
            found["placeholder"] &= ~late
    elif settled and step != "daily" and not final and not counts.series.endswith("beds"):
        late[-1] |= faults.short_of_trend(values / lengths * lengths.max())
    more = (0, len(counts.periods) - settled)
    found = {k: np.pad(v, more, constant_values=k == "incomplete") for k, v in found.items()}
    return np.pad(values, more), found


def _late_in_regions(counts: Counts, regions: Mapping[str, Cleaned]) -> pd.Timestamp:
    """The day from which regions that make up a tenth of the whole are incomplete, or NaT."""
    late = sorted(
        (each.incomplete["start"].iloc[0], each.reported.periods["value"].iloc[-9:].sum())
        for each in regions.values()
        if len(each.incomplete)
    )
    enough = np.cumsum([size for _, size in late]) >= counts.periods["value"].iloc[-9:].sum() / 10
    return late[np.argmax(enough)][0] if enough.any() else pd.NaT


def _gaps(frame: pd.DataFrame, step: str) -> list[Finding]:
    holes = (frame["start"].shift(-1) - frame["end"]).dt.days.fillna(1) - 1
    if not (holes > 0).any():
        return []
    length = {"daily": 1, "weekly": 7, "monthly": 30.4}[step]
    count = int((holes[holes > 0] / length).round().clip(lower=1).sum())
    return [Finding("gap", step, count, 0, frame["end"][holes > 0].iloc[0] + _DAY)]
