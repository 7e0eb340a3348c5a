"""The days on which measures were in force: the report's four, or each at its own strength.

Among the four, a partial measure counts as in force, except that a partial or regional order to
stay at home counts as advice. An order also counts as advice, so that advice which follows one is
no fresh start.
"""

from pathlib import Path

import pandas as pd

from epibook.data import catalogue, downloads
from epibook.errors import UnsupportedError
from epibook.series import places

# ECDC's "MassGatherAll" is left out: it includes limits of thousands.
_ECDC_CODES = {
    "order": "StayHomeOrder",
    "gatherings": "(MassGather50|BanOnAllEvents|IndoorOver50|OutdoorOver50)(Partial)?",
    "closure": "ClosPubAny(Partial)?",
    "advice": "(StayHomeGen|StayHomeOrder)(Partial)?",
}

ECDC_LAST_DAY = pd.Timestamp("2021-06-09")


def on(country: str, day: pd.Timestamp) -> set[str] | None:
    """The measures in force on a day, closed schools among them, or None if unrecorded."""
    schools = _read_oxford("oxford_schools")
    if not schools.index[0] <= day <= schools.index[-1]:
        return None
    try:
        today = load(country, pd.DatetimeIndex([day]))[0].iloc[0]
    except UnsupportedError:
        return None
    code = places.find(country).code
    closed = code in schools and schools[code].ffill()[day] >= 2  # Required, at some levels.
    return set(today.index[today]) | ({"schools"} if closed else set())


def graded_on(country: str, day: pd.Timestamp) -> set[str] | None:
    """Those of `by_strength` that were in force on a day, or None if unrecorded."""
    try:
        record = by_strength(country)
    except UnsupportedError:
        return None
    return set(record.columns[record.loc[day]]) if day in record.index else None


def by_strength(country: str) -> pd.DataFrame:
    """By day, the strictest measure of each kind, from Oxford's levels.

    One that held only in some regions counts as the next milder. Oxford's strictest limit on
    gatherings is "10 people or fewer", which counts as a ban only under an order to stay at home.
    """
    code = places.find(country).code

    def level(name: str, *, scoped: bool = True) -> pd.Series:
        levels = _read_oxford(f"oxford_{name}")
        if code not in levels or levels[code].isna().all():
            raise UnsupportedError(f"Oxford's tracker does not list the measures of {country}.")
        regional = _read_oxford(f"oxford_{name}_scope")[code] == 0 if scoped else 0
        return (levels[code] - regional).ffill().fillna(0)

    limit, closed, home = level("gatherings"), level("closures"), level("stay_home")
    order = (home >= 2) & (_read_oxford("oxford_stay_home_scope")[code] != 0)
    return pd.DataFrame(
        {
            "order": order,
            "advice": (home >= 1) & ~order,
            "gatherings": (limit == 4) & order,
            "gatherings_10": (limit == 4) & ~order,
            "gatherings_100": limit == 3,
            "gatherings_1000": limit == 2,
            "closure": closed == 3,
            "closure_some": closed == 2,
            "schools": level("schools", scoped=False) >= 2,  # Required, at some levels.
        }
    )


def load(country: str, days: pd.DatetimeIndex) -> tuple[pd.DataFrame, str]:
    """Whether each measure held on each day, and the source: ECDC, or Oxford elsewhere."""
    place = places.find(country)
    table = _read_ecdc("ecdc_measures")
    rows = table[table["place"] == place.code]
    if len(rows) and days[-1] <= ECDC_LAST_DAY:
        in_force = pd.DataFrame(False, days, list(_ECDC_CODES))
        for measure, pattern in _ECDC_CODES.items():
            for row in rows[rows["Response_measure"].str.fullmatch(pattern)].itertuples():
                in_force.loc[~(days < row.date_start) & ~(days > row.date_end), measure] = True
        return in_force, catalogue.source("ecdc_measures").citation

    def level(name: str) -> pd.Series:
        levels = _read_oxford(f"oxford_{name}")
        if place.code not in levels or (
            levels[place.code].isna().all() and name != "stay_home_scope"
        ):
            raise UnsupportedError(
                f"Neither ECDC nor Oxford's tracker lists the measures of {place.in_sentence}, and "
                "the model cannot turn a wave without them. Choose another country."
            )
        return levels[place.code].ffill().reindex(days).fillna(0)

    in_force = pd.DataFrame(
        {
            "order": (level("stay_home") >= 2) & (level("stay_home_scope") == 1),
            "gatherings": level("gatherings") >= 3,  # A limit of 100 people or fewer.
            "closure": level("closures") >= 2,  # Required, in some sectors at least.
            "advice": level("stay_home") >= 1,
        }
    )
    return in_force, catalogue.source("oxford_stay_home").citation


@downloads.parser
def _read_ecdc(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, parse_dates=["date_start", "date_end"])
    codes = {name: places.find(name).code for name in table["Country"].unique()}
    return table.assign(place=table["Country"].map(codes))


@downloads.parser
def _read_oxford(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, index_col="country_code").iloc[:, 2:].rename({"RKS": "XKX"})
    return pd.DataFrame(
        table.to_numpy(float).T, pd.to_datetime(table.columns, format="%d%b%Y"), table.index
    )
