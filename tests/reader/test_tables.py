import openpyxl
import pytest

from epibook.data import travel
from epibook.errors import InputError
from epibook.reader import Options

HEADER = "place,cases,passengers,level\n"
EXPECTED = {"Côte": [1200, 1480.25, "high"], "NA": [0, 12.5, "low"]}


@pytest.fixture
def read(tmp_path):
    def run(content, encoding="utf-8"):
        path = tmp_path / "t.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return travel.read(path).T.to_dict("list")

    return run


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (HEADER + "Côte,1200,1480.25,high\nNA,0,12.5,low", "utf-8-sig"),
        (HEADER + 'Côte,"1,200","1,480.25",High\r\n\r\nNA, 0 , 12.5, LOW\r\n', "cp1252"),
        (
            "Imports\n\nLevel;Country;Cases;Passengers (daily);\nhigh;Côte;1.200;1.480,25;\nlow;NA;0;12,5;\n;Total;1200;;\nSource: WHO",
            "utf-8",
        ),
        (
            "place\tcases\tpassengers per day\tlevel\nCôte\t1 200\t1\u00a0480,25\thigh\nNA\t0\t12,5\tlow",
            "utf-16",
        ),
    ],
)
def test_a_table_as_people_save_it(read, content, encoding):
    assert read(content, encoding) == EXPECTED


def test_cyrillic_names_in_a_windows_file(read):
    assert list(read(HEADER + "Київ,1,2,low\nЛьвів,1,2,low", "cp1251")) == ["Київ", "Львів"]


def test_ukrainian_headings_and_levels_with_a_row_of_units(read):
    content = "Країна;Випадки;Пасажири на день;Рівень\n;осіб;осіб;\nCôte;1200;1480,25;Високий\nNA;0;12,5;низький."
    assert read(content) == EXPECTED


def test_an_option_settles_the_decimal_mark(tmp_path):
    (path := tmp_path / "t.csv").write_text(HEADER.replace(",", ";") + "A;1;1.480;low")
    assert travel.read(path, Options(decimal=","))["passengers"].tolist() == [1480]


def test_a_workbook_with_a_cover_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Data")
    for row in [
        ["A title"],
        [None, *HEADER.strip().split(",")],
        *([None, k, *v] for k, v in EXPECTED.items()),
    ]:
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    assert travel.read(tmp_path / "t.xlsx").T.to_dict("list") == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADER + "A,12.5k,1,low\nB,2,,low", r'(?s)row 2: cases "12.5k".*row 3: passengers ""'),
        (HEADER + "A,1.5,1,low", "not a whole number"),
        (HEADER + "Norway,1,1,low\nNO,2,2,low", 'row 3: "NO" is also in row 2'),
        (HEADER + "A,1,1,480,low", "row 2: there are more cells than columns"),
        (HEADER + "A,1,1,low\nB,n/a,n/a,low", "row 3: cases"),
        (HEADER.replace(",", ";") + "A;1;1.480;low", "could be read two ways"),
        ("place,cases,level\nA,1,low", "no column named passengers"),
        (HEADER, "no rows"),
        ("", "no column named"),
        (b"PK\x03\x04cut off", "cannot be opened as a workbook"),
    ],
)
def test_a_fault_is_named_with_its_row(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("heading", "a_day"),
    [
        ("passengers (per month)", 1461 / 30.4375),
        ("Weekly passengers", 1461 / 7),
        ("passengers/year", 4),
        ("passengers in 3 days", 487),
        ("passengers (thousands a year)", 4000),
        ("daily passengers", 1461),
    ],
)
def test_passengers_become_those_of_a_day(read, heading, a_day):
    table = read(f"place,cases,{heading},level\nA,1,1461,low")
    assert table["A"][1] == pytest.approx(a_day)
