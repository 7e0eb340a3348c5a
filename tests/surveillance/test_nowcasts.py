"""Nowcasts against simulated truth and a hub's ensemble."""

import io

import numpy as np
import pandas as pd
import pytest

import epibook as eb
from epibook.data import nowcast_hubs
from epibook.surveillance import nowcast_backtests

WEEKS = pd.period_range("2024-01-01", periods=60, freq="W")
ENDS = WEEKS.end_time.normalize()


def simulated(seed=1):
    """What was added at each delay, of 500 events a week."""
    shares = np.array([0.6, 0.25, 0.1, 0.05, 0])
    return pd.DataFrame(np.random.default_rng(seed).poisson(500 * shares, (60, 5)), WEEKS)


def long_form(triangle):
    """Each release, with all its weeks."""
    totals = triangle.cumsum(axis=1).to_numpy()
    return pd.DataFrame(
        {"date": ENDS[week], "as_of": day, "value": totals[week, min(release - week, 4)]}
        for release, day in enumerate(ENDS)
        for week in range(release + 1)
    )


def after(week):
    return ENDS[week] + pd.Timedelta(days=1)


def test_the_intervals_hold_simulated_truth():
    held, errors = [], []
    for seed in range(40):
        triangle = simulated(seed)
        last, truth = eb.nowcast(triangle, as_of=after(50)).summary(), triangle.iloc[50].sum()
        held.append(last["lo"] <= truth <= last["hi"])
        errors.append(last["median"] / truth - 1)
    assert np.mean(held) >= 0.85
    assert abs(np.mean(errors)) < 0.02


def test_each_form_of_the_vintages_gives_the_same():
    forms = simulated(), simulated().cumsum(axis=1), long_form(simulated())
    first, *others = (eb.nowcast(each, as_of=after(50)) for each in forms)
    for other in others:
        pd.testing.assert_frame_equal(other.to_frame(), first.to_frame())
    assert first.plot().to_dict()["layer"]


def test_nothing_published_later_is_seen():
    rows = long_form(simulated())
    changed = rows.assign(value=rows["value"].mask(rows["as_of"] >= after(40), 7))
    first, second = (eb.nowcast(each, as_of=after(40)).quantiles for each in (rows, changed))
    pd.testing.assert_frame_equal(first, second)


def test_a_missed_release_is_named_and_does_no_harm():
    rows = long_form(simulated())
    found = eb.nowcast(rows[rows["as_of"] != ENDS[-3]])
    assert found.summary()["share_reported"] == pytest.approx(0.6, abs=0.02)
    assert "1 gap" in " ".join(found.notes)


def test_values_that_are_revised_down_are_nowcast_down():
    triangle = pd.DataFrame({0: 1000, 1: -100, 2: 0}, WEEKS)
    assert eb.nowcast(triangle, as_of=after(50)).summary()["median"] == pytest.approx(900, abs=5)


def test_zeros_stay_zero():
    assert eb.nowcast(long_form(simulated() * 0)).summary()["median"] == 0


def test_five_weeks_give_an_answer_with_a_warning_and_two_a_refusal():
    assert "only 5 releases" in " ".join(eb.nowcast(simulated(), as_of=after(4)).notes)
    with pytest.raises(eb.UnsupportedError, match=r"vintages|releases"):
        eb.nowcast(simulated(), as_of=after(1))


def test_the_command_writes_the_apis_quantiles(command, tmp_path):
    rows = long_form(simulated())
    rows.rename(columns={"date": "week_end", "value": "cases"}).to_csv(
        tmp_path / "v.csv", index=False
    )
    done = command("nowcast", "--input", tmp_path / "v.csv", "--out", "-")
    assert not done.returncode, done.stderr
    written = pd.read_csv(io.StringIO(done.stdout))
    assert {0, -1, -2, -3} <= set(written["horizon"])
    newest = written[written["horizon"] == 0]
    assert set(newest["target_end_date"]) == {f"{ENDS[-1]:%Y-%m-%d}"}
    assert newest["value"].tolist() == eb.nowcast(rows).quantiles.iloc[-1].tolist()


def test_germanys_sari_is_nowcast_better_than_by_the_hub(check_file):
    check_file("respinow/nowcasts.csv.gz")
    trial = nowcast_backtests.TRIALS["sari"]
    found = nowcast_backtests.scores(nowcast_backtests.run(trial, [nowcast_hubs.NATION])).loc[
        "nation"
    ]
    assert found.loc[trial.ensemble, "relative"] == pytest.approx(0.268, abs=0.005)
    assert found.loc["epibook", "relative"] < found.loc[trial.ensemble, "relative"]


def test_reports_later_than_any_delay_seen_are_allowed_for():
    weeks = pd.period_range("2025-01-06", periods=14, freq="W")
    added = np.random.default_rng(1).poisson(10_000 * 0.2 * 0.8 ** np.arange(40), (14, 40))
    newest = eb.nowcast(pd.DataFrame(added, weeks), as_of="2025-04-14").paths.iloc[:, -5]
    assert newest.median() > 1.02 * added[-5, :14].sum()
    assert newest.quantile(0.025) < added[-5].sum() < newest.quantile(0.975)
