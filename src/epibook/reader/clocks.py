"""Times of day, where they change the day: a local midnight that a database wrote in UTC."""

import datetime as dt
import re
from collections.abc import Sequence
from zoneinfo import ZoneInfo

from epibook.errors import InputError
from epibook.reader.messages import quoted
from epibook.reader.options import Options, how
from epibook.reader.sheets import Cell, as_text

_MOMENT = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d.*")
_UNIX = re.compile(r"(1\d{9})(\d{3})?")


def local_days(
    cells: Sequence[Cell], where: str, options: Options, notes: list[str]
) -> Sequence[Cell]:
    """The labels, with the local day in place of each time in UTC.

    One evening hour throughout, or two that summer time sets apart, is midnight in Europe or
    Africa. An afternoon hour may be midnight in Asia, or the hour of a report, so we ask.
    """
    moments = {cell: moment for cell in cells if (moment := _moment(as_text(cell)))}
    hours = sorted({m.hour + m.minute / 60 + m.second / 3600 for m in moments.values()})
    summer = len(hours) == 2 and hours[1] - hours[0] == 1
    zones = {moment.utcoffset() for moment in moments.values()}
    in_utc = zones == {dt.timedelta(0)}
    if options.time_zone and moments:
        zone = ZoneInfo(options.time_zone)
        days = {
            c: m.replace(tzinfo=m.tzinfo or dt.UTC).astimezone(zone) for c, m in moments.items()
        }
    elif not (summer or len(hours) == 1) or hours[0] % 0.25 or hours[-1] <= 12:
        return cells
    elif hours[0] >= 20 and (in_utc or (summer and zones == {None})):
        days = {cell: moment + dt.timedelta(hours=4) for cell, moment in moments.items()}
        notes.append(
            f"Times such as {quoted(next(iter(moments)))} are read as local midnight in UTC, and "
            f"so as the next day. If not, set {how('time_zone', 'UTC')}."
        )
    elif in_utc and (not summer or hours[0] < 15):
        raise InputError(
            f"{where}: {quoted(next(iter(moments)))} may be the local midnight that starts the "
            f"next day. Name the time zone, as in {how('time_zone', 'Asia/Manila', 'UTC')}."
        )
    else:
        return cells
    return [days[cell].date().isoformat() if cell in days else cell for cell in cells]


def _moment(text: str) -> dt.datetime | None:
    if unix := _UNIX.fullmatch(text):
        return dt.datetime.fromtimestamp(int(unix[1]), dt.UTC)
    try:
        timed = _MOMENT.fullmatch(text) and "1700" < text < "2200"
        return dt.datetime.fromisoformat(re.sub(r" ?(UTC|GMT)$", "Z", text)) if timed else None
    except ValueError:
        return None
