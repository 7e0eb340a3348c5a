import pandas as pd
import pytest

from epibook.data import examples
from epibook.models import waves
from epibook.waves import paper

PRINTED = examples.printed("waves")
ON_JHU = [(103.75, 0.0675, 38.09), (808.51, 0.0181, 56.61), (35287.5, 0.2038, 39.33)]


@pytest.mark.parametrize("name", PRINTED.index)
def test_the_papers_own_counts_give_its_parameters(check_file, name):
    row = PRINTED.loc[name]
    table = pd.read_csv(check_file("worldometer/worldometer_coronavirus_daily_data.csv"))
    table = table[table["country"] == name.split(",")[0]]
    totals = table["cumulative_total_deaths"].set_axis(pd.to_datetime(table["date"]))
    fit = waves.fit(totals.diff()[row["start"] : row["end"]], row["lag_days"])
    assert fit.deaths.sum() == row["deaths"]
    assert fit.wave.toll == pytest.approx(row["toll"], rel=0.001)
    assert fit.wave.shape == pytest.approx(row["shape"], abs=0.001)
    assert fit.wave.peak_day == pytest.approx(row["peak_day"], abs=0.05)
    assert fit.wave.inflection_share == pytest.approx(row["inflection_share"], abs=0.001)
    assert fit.curve_at_end == pytest.approx(row["curve_at_end"], rel=0.001)


def test_jhus_counts_give_them_too(mirror):
    for (name, dated), expected in zip(paper.refit_printed().items(), ON_JHU, strict=True):
        wave, row = dated.fit.wave, PRINTED.loc[name]
        assert (wave.toll, wave.shape, wave.peak_day) == pytest.approx(expected, rel=1e-4, abs=5e-5)
        assert wave.toll == pytest.approx(row["toll"], rel=0.01)
        assert wave.shape == pytest.approx(row["shape"], abs=0.002)
        assert wave.peak_day == pytest.approx(row["peak_day"], abs=1.5)
