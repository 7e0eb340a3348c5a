"""R(t) against EpiEstim, simulated truth and closed forms."""

import numpy as np
import pandas as pd
import pytest

import epibook as eb

DAYS = pd.date_range("2025-01-01", periods=70)
GROWING = pd.Series(np.round(200 * np.exp(0.05 * np.arange(70))), DAYS)


@pytest.fixture
def reference(real_inputs):
    def read(name, **options):
        return pd.read_csv(real_inputs.parent / "reference" / name, **options)

    return read


@pytest.mark.parametrize("name", ["Flu2009", "SARS2003", "sim_constant", "sim_step", "sim_sparse"])
def test_coris_method_is_epiestims(reference, name):
    cases, theirs = (
        reference(f"rt/{name}_{part}.csv", index_col="date", parse_dates=True)
        for part in ("input", "result")
    )
    interval = tuple(reference("rt/serial_intervals.csv", index_col="name").loc[name])
    ours = eb.rt(cases["cases"], interval, method="cori").to_frame().set_index("date")
    assert ours.index.tolist() == theirs.dropna().index.tolist()
    np.testing.assert_allclose(
        ours[["mean", "lo", "median", "hi"]], theirs.dropna(), rtol=0, atol=1e-8
    )


def test_the_renewal_model_recovers_simulated_truth(reference):
    cases, truth = (
        reference(f"rt-simulated/{part}.csv", index_col="date", parse_dates=True)
        for part in ("cases", "truth")
    )
    errors, held = [], []
    for each in reference("rt-simulated/index.csv").itertuples():
        counts = cases.loc[cases["name"] == each.name, "cases"]
        counts = counts.to_period("W") if each.step_days == 7 else counts
        found = eb.rt(counts, (each.gen_mean, each.gen_sd), (each.delay_mean, each.delay_sd))
        rows = found.to_frame().set_index("date").loc["2024-01-29":"2024-05-31"]
        r = truth.loc[truth["name"] == each.name, "R"][rows.index]
        errors.append((rows["median"] - r).abs().mean())
        held.append(r.between(rows["lo"], rows["hi"]).mean())
    assert np.mean(errors) < 0.05
    assert 0.9 < np.mean(held) < 0.98


@pytest.mark.parametrize("weekly", [False, True])
def test_steady_growth_gives_the_closed_form(weekly):
    counts = GROWING.groupby(DAYS.to_period("W-TUE")).sum() if weekly else GROWING
    found = eb.rt(counts, (5, 0), (3, 1))
    assert found.summary()["r"] == pytest.approx(np.exp(5 * 0.05), rel=0.02)
    assert found.summary()["doubling_days"] == pytest.approx(np.log(2) / 0.05, rel=0.08)
    assert found.to_frame()["date"].tolist() == DAYS.tolist()
    assert found.plot().to_dict()["layer"]


def test_a_series_of_years_has_each_day_once_and_no_seam():
    days = np.arange(900)
    counts = pd.Series(
        np.round(2000 * np.exp(np.sin(days / 40))), pd.date_range("2022", periods=900)
    )
    rows = eb.rt(counts, (4, 0), (0, 0)).to_frame()
    assert rows["date"].tolist() == counts.index.tolist()
    truth = np.exp(np.sin(days / 40) - np.sin((days - 4) / 40))
    np.testing.assert_allclose(rows["median"][14:-14], truth[14:-14], rtol=0.02)


def test_late_reports_are_no_fall_if_there_are_vintages():
    weeks = pd.period_range("2025-01-06", periods=30, freq="W")
    vintages = {
        week.end_time.normalize() + pd.Timedelta(days=3): eb.clean(
            pd.Series([1000] * count + [800], weeks[: count + 1], name="cases")
        ).reported
        for count, week in enumerate(weeks)
    }
    newest = vintages[max(vintages)]
    assert eb.rt(newest, (5, 2)).summary()["r"] < 0.95
    with_vintages = eb.Counts("", "cases", newest.periods, vintages=vintages)
    assert eb.rt(with_vintages, (5, 2)).summary()["r"] == pytest.approx(1, abs=0.02)


def test_what_is_assumed_is_said():
    notes = " ".join(eb.rt(GROWING, "Measles").notes)
    assert all(part in notes for part in ("14.9", "No delay", "may be incomplete"))


def test_nothing_after_the_date_is_seen():
    changed = GROWING.mask(DAYS >= "2025-02-20", 3)
    first, second = (eb.rt(c, (5, 2), as_of="2025-02-20").to_frame() for c in (GROWING, changed))
    pd.testing.assert_frame_equal(first, second)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((GROWING,), "needs a generation time"),
        ((GROWING, "mumps"), "name one of"),
        ((GROWING, 5), "Give both"),
        ((GROWING, (5, 2), (-1, 2)), "delay="),
        ((GROWING * 0, (5, 2)), "too few"),
        ((GROWING[:6], (5, 2)), "give 10 days"),
        ((GROWING.rename("ili_rate"), (5, 2)), "new events"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(eb.InputError, match=message):
        eb.rt(*arguments)
