"""Whole files: the samples of each kind, other formats, limits, and `epibook read`'s output."""

import csv
import gzip
import io
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from epibook.cli.read import print_reading
from epibook.errors import InputError
from epibook.reader import Options, read, sheets
from epibook.series import cleaning

INPUTS = Path(__file__).parent / "inputs"
EXPECTED = pd.read_csv(INPUTS / "expected.csv", keep_default_na=False)
SMALL = "date,deaths\n2021-03-14,5\n2021-03-15,3\n"


@pytest.fixture
def show(capsys):
    def run(path, **options):
        print_reading([INPUTS / path], Options(**options))
        return capsys.readouterr()

    return run


def values(*paths, **options):
    return read(paths, Options(**options)).tidy()["value"].tolist()


@pytest.mark.parametrize("name", EXPECTED["file"].unique())
def test_a_sample_prints_its_expected_rows(show, name):
    printed = pd.read_csv(io.StringIO(show(name).out), keep_default_na=False)
    expected = EXPECTED[EXPECTED["file"] == name].drop(columns="file")
    assert list(printed) == ["place", "series", "start", "end", "value"]
    assert sorted(printed[list(expected)].to_numpy().tolist()) == sorted(
        expected.to_numpy().tolist()
    )


@pytest.mark.parametrize(
    ("name", "notes"),
    [
        ("semicolon-cp1251.csv", ["cp1251", "checked against the sum and dropped: they agree"]),
        ("cumulative-falls.csv", ["running totals", "negative, by 30"]),
        ("week-53.tsv", ["provisional", "Unknown, and not zero", "in no period: 37"]),
        ("thousands-decimal-comma.csv", ["multiplied by 1,000"]),
        ("weekend-zeros.csv", ["as on weekends"]),
    ],
)
def test_a_sample_has_its_notes(show, name, notes):
    said = show(name).err
    assert [note for note in notes if note not in said] == []


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("ambiguous-dates.csv", "--date-order dmy .* --date-order mdy"),
        ("duplicate-period.csv", "line 3 and line 4"),
        ("text-in-number.csv", '(?s)line 3: "about 15".*line 5: "1O"'),
    ],
)
def test_a_bad_sample_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        read([INPUTS / name])


def test_the_date_order_gives_three_months_or_three_days():
    for order, step in {"dmy": "monthly", "mdy": "daily"}.items():
        (series,) = read([INPUTS / "ambiguous-dates.csv"], Options(date_order=order)).series
        assert series.counts.step == step


def test_a_fit_keeps_the_revised_total_and_shares_out_monday():
    falls, zeros = (
        cleaning.repair(read([INPUTS / name]).series[0].counts)[0].periods["value"]
        for name in ("cumulative-falls.csv", "weekend-zeros.csv")
    )
    assert falls.min() >= 0
    assert falls.sum() == pytest.approx(190)
    assert zeros[5:8].tolist() == pytest.approx([2800 / 3] * 3)


def test_names_stay_text_and_read_back(show, tmp_path):
    names = ["=1+1", "<b>North</b> & *East*", "#South $x$ {ref}`a`"]
    assert list(read([INPUTS / "markup-in-names.csv"]).counts) == names
    names += ["=SUM(A1:A9)", "@SUM(1)", "-2+3", '+cmd|"x"', "# East", "Загальна лікарня", "'t Zand"]
    with (path := tmp_path / "t.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [["region", "date", "deaths"], *([n, "2021-03-14", 1] for n in names)]
        )
    printed = show(path).out
    assert not any(row[0].startswith(tuple("=+-@")) for row in csv.reader(io.StringIO(printed)))
    (again := tmp_path / "again.csv").write_text(printed, encoding="utf-8")
    assert list(read([again]).counts) == names


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_older_and_open_workbooks(suffix):
    saved, source = (read([INPUTS / f"years-across.{end}"]).tidy() for end in (suffix, "xlsx"))
    pd.testing.assert_frame_equal(saved, source)


def test_packed_files(tmp_path):
    (packed := tmp_path / "t.csv.gz").write_bytes(gzip.compress(SMALL.encode()))
    with zipfile.ZipFile(zipped := tmp_path / "t.zip", "w") as archive:
        archive.writestr("t.csv", SMALL)
        archive.writestr("readme.md", "About")
    assert values(packed) == values(zipped) == [5, 3]


def test_a_table_away_from_the_corner_beside_a_hidden_sheet(tmp_path):
    book = openpyxl.Workbook()
    for sheet, count in ((book.active, "x1"), (book.create_sheet("Copy"), 9)):
        for address, cell in {
            "C4": "date",
            "D4": "deaths",
            "C5": "2021-03-14",
            "D5": 5,
            "C6": "2021-03-15",
            "D6": count,
        }.items():
            sheet[address] = cell
    book["Copy"].sheet_state = "hidden"
    book.save(path := tmp_path / "t.xlsx")
    with pytest.raises(InputError, match='sheet "Sheet", cell D6: "x1"'):
        read([path])
    assert values(path, sheet=("copy",)) == [5, 9]


def test_several_files_make_one_series(tmp_path):
    old, new, revised = (tmp_path / f"{name}.csv" for name in "abc")
    old.write_text("week ending,deaths\n2021-03-07,5\n2021-03-14,3\n")
    new.write_text("date,deaths\n2021-03-21,4\n")
    revised.write_text("week,deaths\n2021-W10,6\n")
    assert read([old, new]).tidy()["start"].dt.day.tolist() == [1, 8, 15]
    with pytest.raises(InputError, match=r"a\.csv, line 3 and c\.csv, line 2"):
        read([old, revised])
    assert values(old, revised, duplicates="last") == [5, 6]


def test_lines_are_counted_past_a_cell_of_several(tmp_path):
    (path := tmp_path / "t.csv").write_text(
        'date,deaths,note\n2021-03-14,5,"a\nb"\n2021-03-15,x1,\n'
    )
    with pytest.raises(InputError, match="line 4"):
        read([path])


def test_a_file_is_parsed_once_until_it_changes(tmp_path):
    (path := tmp_path / "t.csv").write_text(SMALL)
    assert read([path]) is read([str(path)], Options())
    path.write_text(SMALL + "2021-03-16,1\n")
    assert values(path) == [5, 3, 1]


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ("MAX_BYTES", "1 bytes"),
        ("MAX_ROWS", "1 rows"),
        ("MAX_COLUMNS", "1 columns"),
        ("MAX_CELLS", "1 cells"),
    ],
)
def test_each_limit_is_named(tmp_path, monkeypatch, limit, message):
    (path := tmp_path / "t.csv").write_text(SMALL)
    monkeypatch.setattr(sheets, limit, 1)
    with pytest.raises(InputError, match=f"over the limit of {message}"):
        read([path])


def test_sizes_are_refused_before_anything_is_read(tmp_path, monkeypatch):
    with (large := tmp_path / "large.csv").open("wb") as file:
        file.truncate(sheets.MAX_BYTES + 10**6)
    with pytest.raises(InputError, match="250 MB"):
        read([large])
    with zipfile.ZipFile(packed := tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", " " * 3_000_000)
    monkeypatch.setattr(sheets, "MAX_UNPACKED_BYTES", 2_000_000)
    with pytest.raises(InputError, match="2 MB once unpacked"):
        read([packed])


def test_a_stray_cell_far_away_is_refused_but_stray_formatting_is_not(tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(SMALL)):
        book.active.append(row)
    book.active["XFD1048576"].number_format = "0.0"
    book.save(formatted := tmp_path / "formatted.xlsx")
    book.active["XFD1048576"] = 1
    book.save(stray := tmp_path / "stray.xlsx")
    assert values(formatted) == [5, 3]
    with pytest.raises(InputError, match="column XFD and row 1,048,576"):
        read([stray])


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ({"date_oder": "dmy"}, "week.yml: date_oder is not an option. Did you mean date_order"),
        ({"date_order": "ymd", "step": 7}, "(?s)Choose from: dmy, mdy.*step cannot be 7"),
        ({"columns": {"Died": "dead"}}, "unknown role 'dead'"),
        ({"columns": {False: "ignore"}}, "YAML"),
        ({"encoding": "base64"}, "Name an encoding"),
        ({"population": "many"}, "number of people"),
        (["dmy"], "keys with values"),
    ],
)
def test_bad_options_are_named(mapping, message):
    with pytest.raises(InputError, match=message):
        Options.from_mapping(mapping, "week.yml")


def test_options_go_to_plain_values_and_back():
    given = {
        "sheet": 2021,
        "running_totals": "no",
        "columns": {2020: "ignore"},
        "series": "ICU beds",
        "year": None,
    }
    options = Options.from_mapping(given, "")
    assert options == Options(
        "icu_beds", sheet=("2021",), running_totals=False, columns={"2020": "ignore"}
    )
    assert Options.from_mapping(options.to_mapping(), "") == options
