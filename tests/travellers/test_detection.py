import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from release import offered

import epibook as eb
from epibook.data import travel
from epibook.errors import MissingDataError

RUNS = json.loads((Path(offered.__file__).with_name("f31f379") / "runs.json").read_bytes())
FILE = Path(__file__).parents[2] / "docs/outbreak.csv"
TABLE = pd.read_csv(FILE)


@pytest.fixture(scope="module")
def found():
    return eb.travellers.fit(FILE, "North Example", reference="Port Simulated")


@pytest.mark.parametrize(
    "places",
    [
        str(FILE),
        TABLE,
        TABLE.set_index("place").rename_axis(None),
        TABLE.convert_dtypes(),
        TABLE.astype({"place": "category", "level": "category"}).assign(region="Simulated"),
        TABLE.set_axis(["Country", "Imported_cases", "Passengers ", "Surveillance"], axis=1),
        TABLE.assign(level=TABLE["level"].str.title().fillna("Reference")),
    ],
)
def test_a_dataframe_as_people_have_it_gives_what_its_file_gives(found, places):
    assert eb.travellers.fit(places, "north example").summary() == found.summary()


def test_it_recovers_simulated_detection():
    rng, truth = np.random.default_rng(0), {"reference": 1, "high": 0.6, "low": 0.2}
    places = pd.DataFrame({"level": ["reference", *["high", "low"] * 10], "passengers": 5000})
    places["cases"] = rng.poisson(0.2 * places["passengers"] * places["level"].map(truth))
    fitted = eb.travellers.fit(places.rename(index="Place {}".format))
    frame, summary = fitted.to_frame(), fitted.summary()
    assert frame["level"].map(truth).between(frame["lo"], frame["hi"]).all()
    assert summary["global_detection"] == pytest.approx(0.4, rel=0.07)
    assert summary["observed_imports"] == places["cases"][1:].sum()
    assert summary["missed_imports_lo"] < 20 * 1000 * 0.6 < summary["missed_imports_hi"]
    assert frame["missed"].sum() == pytest.approx(summary["missed_imports"], rel=0.001)


def test_it_plots_and_notes_a_poor_reference(found):
    assert "layer" in found.plot().to_dict()
    assert not found.notes
    poor = eb.travellers.fit(TABLE.fillna("high"), reference="West Example")
    assert "Try reference=Port Simulated" in poor.notes[0]


@pytest.mark.parametrize(
    ("places", "arguments", "message"),
    [
        (TABLE.drop(columns="level"), {}, "places needs one column named level"),
        (TABLE.drop(columns="place"), {}, "places needs one column named place"),
        (pd.concat([TABLE, TABLE[-1:]]), {}, "one row for each place.*West Example"),
        (TABLE.replace({9: np.nan}), {}, "cases of Côte Inventée is nan"),
        (TABLE.replace({9: 9.5}), {}, "Give a whole number"),
        (TABLE.astype({"passengers": str}), {}, "passengers of Port Simulated is '120.5'"),
        (TABLE.replace({9: -9}), {}, "negative"),
        (TABLE.replace({21: 0}), {}, "Choose another with reference=NAME"),
        (TABLE.fillna("high"), {}, "Singapore is not among.*reference=NAME"),
        (TABLE.replace({"high": None}), {}, "North Example needs a level"),
        (TABLE, {"country": "Nort Example"}, "Did you mean: North Example.*country=NAME"),
        (TABLE, {"window_days": 0}, "window_days"),
        (TABLE[:0], {}, "0 places"),
        ([1, 2], {}, "places is of type list"),
    ],
)
def test_bad_input_names_the_argument_and_no_flag(places, arguments, message):
    with pytest.raises(eb.InputError, match=message) as error:
        eb.travellers.fit(places, **arguments)
    assert "--" not in str(error.value)


def test_the_api_gives_the_recorded_run(mirror):
    summary = eb.travellers.fit(country="Thailand", source_population=19e6).summary()
    assert summary == pytest.approx(RUNS["travellers"]["summary"], rel=1e-4)


def test_with_no_download_the_papers_totals_give_the_same(mirror, monkeypatch):
    def missing():
        raise MissingDataError("Not downloaded.")

    whole = eb.travellers.fit()
    monkeypatch.setattr(travel, "wuhan", missing)
    totals = eb.travellers.fit()
    assert totals.summary() == pytest.approx(whole.summary())
    assert (len(whole.to_frame()), len(totals.to_frame())) == (194, 4)
    assert "not downloaded" in totals.notes[0]
    for arguments in ({"country": "Italy"}, {"reference": "Japan"}, {"source_population": 1e6}):
        with pytest.raises(MissingDataError):
            eb.travellers.fit(**arguments)
