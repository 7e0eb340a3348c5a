"""Series written in many spellings and read back. The writer here shares no code with the reader."""

import contextlib
import csv
import datetime as dt
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from epibook.errors import InputError
from epibook.reader import Options, read

MONTHS = {
    "en": "January February March April May June July August September October November December",
    "uk": "січень лютий березень квітень травень червень липень серпень вересень жовтень листопад грудень",
    "ru": "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
}
OF_MONTHS = {
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "uk": "січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня",
    "ru": "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
}
WORDS = {
    "en": {"D": "Date", "W-SUN": "Week", "M": "Month", "place": "Region", "deaths": "Deaths", "total": "Total", "note": "Source: the registry"},
    "uk": {"D": "Дата", "W-SUN": "Тиждень", "M": "Місяць", "place": "Область", "deaths": "Померло", "total": "Разом", "note": "* попередні дані"},
    "ru": {"D": "Дата", "W-SUN": "Неделя", "M": "Месяц", "place": "Регион", "deaths": "Умерло", "total": "Итого", "note": "Источник: реестр"},
}  # fmt: skip
REGIONS = {"en": ["New Vale", "South-East", "O'Hara, Upper"], "uk": ["Київська", "м. Київ", "Суми"], "ru": ["Север", "Юг", "Центр"]}  # fmt: skip
SPELLINGS = {
    "D": ["{a:%Y-%m-%d}", "{a:%d.%m.%Y}", "{a.month}/{a.day}/{a:%y}", "{a:%d/%m/%Y}", "{a.day} {of} {a.year}", "{a:%Y/%m/%d} 00:00:00", "cell"],
    "W-SUN": ["{a:%G-W%V}", "{a:%GW%V}", "W{a:%V %G}", "{a:%G-%V}", "{a:%d.%m.%Y} - {b:%d.%m.%Y}", "{a:%Y-%m-%d}", "{b:%d.%m.%Y}", "cell"],
    "M": ["{a:%Y-%m}", "{month} {a.year}", "{a:%m/%Y}", "{a:%b-%y}", "{a:%YM%m}", "{b:%Y-%m-%d}", "{a:%m.%Y}", "cell"],
}  # fmt: skip
NUMBERS = ["{}", "{:,}", "{:_}", "{}.0", "{} p"]


@st.composite
def files(draw):
    """A file's bytes, and the rows that it holds."""
    unit, language = draw(st.sampled_from(list(SPELLINGS))), draw(st.sampled_from(list(WORDS)))
    first = draw(st.dates(dt.date(2000, 1, 1), dt.date(2030, 1, 1)))
    periods = pd.period_range(first, periods=draw(st.integers(30, 60)), freq=unit)
    names, words = REGIONS[language][: draw(st.sampled_from([1, 2, 3]))], WORDS[language]
    counts = np.random.default_rng(draw(st.integers(0, 999))).integers(
        0, 5000, (len(periods), len(names))
    )
    separator = draw(st.sampled_from([",", ";", "\t", "|", "xlsx"]))
    spelling, style = draw(st.sampled_from(SPELLINGS[unit])), draw(st.sampled_from(NUMBERS))
    case, space = (
        draw(st.sampled_from([str, str.upper, str.lower])),
        draw(st.sampled_from(" \u00a0")),
    )

    def when(period):
        a, b = period.start_time.date(), period.end_time.date()
        month, of = (table[language].split()[a.month - 1] for table in (MONTHS, OF_MONTHS))
        return a if spelling == "cell" else case(spelling.format(a=a, b=b, month=month, of=of))

    def number(count):
        text = style.format(count).replace("_", space)
        if separator == ";":
            text = text.translate(str.maketrans(".,", ",."))
        return int(count) if separator == "xlsx" and style == "{}" else text

    order = range(len(periods))[:: draw(st.sampled_from([1, -1]))]
    layout = (
        draw(st.sampled_from(["long", "places across", "periods across"])) if names[1:] else "long"
    )
    if layout == "long":
        rows = [
            [when(periods[t]), name, number(counts[t, n])]
            for t in order
            for n, name in enumerate(names)
        ]
        rows = [[case(words[unit]), case(words["place"]), case(words["deaths"])], *rows]
        totals = [words["total"], "", number(counts.sum())]
    elif layout == "places across":
        rows = [
            [case(words[unit]), *names],
            *([when(periods[t]), *map(number, counts[t])] for t in order),
        ]
        totals = [words["total"], *map(number, counts.sum(axis=0))]
    else:
        rows = [[name, *map(number, counts[order, n])] for n, name in enumerate(names)]
        rows = [[case(words["place"]), *(when(periods[t]) for t in order)], *rows]
        totals = [words["total"], *map(number, counts.sum(axis=1)[order])]
    rows += [totals] * draw(st.booleans())
    if draw(st.booleans()):
        rows.insert(draw(st.integers(1, len(rows))), [])
    if layout != "long" or draw(st.booleans()):
        rows = [[words["deaths"]], *[[]] * draw(st.integers(0, 2)), *rows]
    rows += [[], [words["note"]]] * draw(st.booleans())
    rows = [[""] * indent + row for indent in [draw(st.integers(0, 1))] for row in rows]

    if separator == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([cell if cell != "" else None for cell in row])
        book.save(buffer := io.BytesIO())
        content = buffer.getvalue()
    else:
        ending, quoting = draw(st.sampled_from(["\n", "\r\n", "\r"])), draw(st.sampled_from([0, 1]))
        csv.writer(
            text := io.StringIO(), delimiter=separator, lineterminator=ending, quoting=quoting
        ).writerows(rows)
        content = text.getvalue().encode(
            draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1251"]))
        )
    days = [(period.start_time, period.end_time.normalize()) for period in periods]
    return content, [
        [name, "deaths", *days[t], counts[t, n]]
        for n, name in enumerate(names)
        for t in range(len(days))
    ]


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spellings")

    def run(content, **options):
        (path := folder / f"{len(list(folder.iterdir()))}.csv").write_bytes(content)
        return read([path], Options(**options)).tidy()

    return run


@settings(max_examples=120)
@given(files())
def test_a_series_reads_back_however_it_is_written(load, file):
    content, rows = file
    assert load(content).to_numpy().tolist() == rows


@given(st.lists(st.integers(-50, 500), min_size=2, max_size=40))
def test_running_totals_give_back_their_counts(load, counts):
    assume(np.cumsum(counts).all())  # A total that is back at zero is no report.
    days = pd.date_range("2021-03-01", periods=len(counts) + 1)
    table = pd.DataFrame({"date": days, "cumulative cases": np.cumsum([0, *counts])})
    assert load(table.to_csv(index=False).encode())["value"].tolist() == [0, *counts]


CELLS = ["", "", "date", "week", "year", "month", "region", "sex", "deaths", "total", "cumulative cases", "from", "to", "North", "Ukraine", "M", "March", "2021", "2020", "2020/21", "1", "2", "3", "53", "99", "1.234", "-5", ":", "2021-03-14", "2021-03-15", "2021-03-21", "01/02/2021", "2021-W10", "14.03", "Q1", "44269"]  # fmt: skip


@settings(max_examples=200)
@given(st.lists(st.lists(st.sampled_from(CELLS), min_size=2, max_size=4), max_size=7))
def test_any_grid_gives_ordered_periods_or_a_message(load, rows):
    with contextlib.suppress(InputError):
        table = load("\n".join(map(",".join, rows)).encode())
        following = table.groupby(["place", "series"])["start"].shift(-1)
        assert (table["start"] <= table["end"]).all()
        assert not (following <= table["end"]).any()
