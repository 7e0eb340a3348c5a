import pickle

import jupytext
import pandas as pd
import pytest

import epibook as eb
from epibook.publish import execute, pages
from epibook.reader import files, parsed
from epibook.reader.dataset import Dataset
from epibook.series.conversion import as_counts

TWO = "date,region,cases,deaths|2024-03-01,North,10,1|2024-03-01,South,20,3|2024-03-02,North,7,0|2024-03-02,South,31,2"


@pytest.fixture
def file(tmp_path):
    def write(text):
        (path := tmp_path / "counts.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return path

    return write


def test_select_gives_the_whole_with_its_regions_or_one_of_them(file):
    found = eb.read(file(TWO))
    whole = found.select(series="cases")
    assert whole.to_series().tolist() == [30, 38]
    assert whole.regions["South"].to_series().tolist() == [20, 31]
    assert found.select("north", "deaths").to_series().tolist() == [1, 0]
    assert found.summary() == {"places": 2, "series": "cases deaths", "first": "2024-03-01", "last": "2024-03-02"}  # fmt: skip
    assert len(found.plot().to_dict()["vconcat"]) == 4


def test_a_function_takes_the_kind_that_it_needs_and_otherwise_asks(file):
    found = eb.read(file(TWO))
    deaths = as_counts(found, "all_cause_deaths")
    assert deaths.to_series().tolist() == [4, 2]
    assert "taken as deaths from all causes" in " ".join(deaths.notes)
    with pytest.raises(eb.InputError, match=r"cases and deaths.*select\(series='cases'\)"):
        as_counts(found)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("date,cases|01/02/2024,1|01/03/2024,5|01/04/2024,2", "date_order='dmy'"),
        ("date,country,cases|2024-03-01,Italy,1|2024-03-02,Italy,4|2024-03-01,Spain,5|2024-03-02,Spain,2", "place='NAME'"),
    ],
)  # fmt: skip
def test_advice_names_arguments_in_python_and_flags_in_a_command(file, text, advice):
    with pytest.raises(eb.InputError, match=advice) as refusal:
        eb.read(file(text)).select()
    assert "--" not in str(refusal.value)
    with pytest.raises(eb.InputError, match="--"):
        Dataset.of([file(text)]).subject()


def test_a_changed_file_is_read_again(file):
    assert eb.read(file(TWO)).to_frame()["value"].sum() == 74
    assert eb.read(file(TWO.replace("31", "310"))).to_frame()["value"].sum() == 353


@pytest.mark.parametrize("fresh", ["", "1"])
def test_a_page_takes_what_its_command_has_parsed(file, tmp_path, monkeypatch, fresh):
    monkeypatch.setenv("EPIBOOK_FRESH_KERNELS", fresh)
    path = str(file(TWO))
    (source := tmp_path / "page.py").write_text(
        '# %% tags=["parameters"]\ninputs = []\n\n# %%\n'
        "from epibook.reader import files, select\n"
        "files._parse = None\n"
        "print(select.choose('North', 'cases', inputs, {}, None).counts.to_series().sum())\n"
    )
    page = pages.Page("page", source, jupytext.read(source))
    page.notebook.metadata.kernelspec = {
        "name": "python3",
        "display_name": "",
        "language": "python",
    }
    with pytest.raises(eb.EpibookError, match="not callable"):
        execute.execute(page, {"inputs": [path]}, "page")
    held = files.read([path])
    pd.testing.assert_frame_equal(
        pickle.loads(parsed.packed([path])).popitem()[1].tidy(), held.tidy()
    )
    assert execute.execute(page, {"inputs": [path]}, "page").cells[-1].outputs[0].text == "17.0\n"
