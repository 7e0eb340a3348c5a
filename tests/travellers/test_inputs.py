import numpy as np
import pandas as pd
import pytest
from scipy import stats

from epibook.data import examples
from epibook.errors import InputError
from epibook.models import travellers
from epibook.stats.intervals import equal_tailed, highest_density
from epibook.travellers import inputs


@pytest.fixture(scope="module")
def posterior():
    return inputs.paper_posterior(2_000_000)


@pytest.mark.parametrize(
    ("level", "mean", "narrow", "even"),
    [
        ("global", 0.3816, (0.197, 0.604), (0.219, 0.647)),
        ("high", 0.3967, (0.202, 0.631), (0.225, 0.677)),
        ("medium", 0.3711, (0.158, 0.629), (0.184, 0.681)),
        ("low", 0.1046, (0, 0.324), (0.003, 0.408)),
    ],
)
def test_detection(posterior, level, mean, narrow, even):
    draws = posterior.global_theta if level == "global" else posterior.detection(level)
    assert draws.mean() == pytest.approx(mean, abs=4e-4)
    assert (highest_density(draws).lo, highest_density(draws).hi) == pytest.approx(
        narrow, abs=0.003
    )
    assert (equal_tailed(draws).lo, equal_tailed(draws).hi) == pytest.approx(even, abs=0.002)


def test_what_follows_from_it(posterior):
    multiplier = highest_density(1 / posterior.global_theta)
    assert (multiplier.value, multiplier.lo, multiplier.hi) == pytest.approx(
        (2.828, 1.417, 4.368), abs=0.015
    )
    assert posterior.beta.mean() == pytest.approx(0.17413, abs=2e-4)
    seen = posterior.global_theta.mean() * travellers.visitor_prevalence_ratio([7, 3], 5, 11)
    assert 1 - seen == pytest.approx([0.695, 0.810], abs=5e-4)


def test_it_agrees_with_the_authors_own_draws(posterior, check_file):
    theirs = pd.read_csv(check_file("travellers/niehus2020/theta_all_post1000.csv"))
    ours = [posterior.global_theta, *(posterior.detection(level) for level in inputs.LEVELS)]
    for column, draws in zip(theirs, ours, strict=True):
        assert stats.ks_2samp(theirs[column], draws[:100_000]).pvalue > 0.001


def test_the_shipped_totals_are_those_of_the_194_places(mirror):
    places, shipped = inputs.wuhan(), examples.printed("travellers-totals")
    assert len(places) == 194
    assert travellers.totals(places).loc[shipped.index].to_numpy() == pytest.approx(
        shipped.to_numpy()
    )


def test_how_fragile_the_estimate_is(mirror):
    def fit(table):
        return travellers.posterior(table, 400_000, np.random.default_rng(0))

    places = inputs.wuhan()
    assert fit(places.drop("Thailand")).global_theta.mean() == pytest.approx(0.44, abs=0.005)
    assert fit(inputs.with_flights_2020(places)).global_theta.mean() == pytest.approx(
        0.58, abs=0.01
    )
    thirds = fit(inputs.wuhan(thirds=True)).theta[inputs.LEVELS].mean()
    assert list(thirds) == pytest.approx([0.40, 0.40, 0.12], abs=0.005)


def test_the_check_of_fit_passes_true_counts_and_fails_clumped_ones():
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"passengers": 100.0, "level": ["reference"] + ["high"] * 30})
    chances = []
    for clumping in (1, rng.gamma(2, 0.5, 31)):
        table["cases"] = rng.poisson(20 * clumping, 31)
        chances.append(
            travellers.predictive_p_value(table, travellers.posterior(table, 2000, rng), rng)
        )
    assert chances[1] < 0.001 < 0.01 < chances[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("SG,5,10,\nB,-1,5,low", 'row 3: cases "-1" of B is negative'),
        ("SG,5,10,\nB,2,0,low", "t.csv: B has cases but no passengers"),
        ("SG,0,10,\nB,2,5,low", "reference place SG has no cases"),
        ("A,5,10,high\nB,2,5,low", r"Singapore is not among.*--set reference"),
        ("SG,5,10,\nB,2,5,", "B needs a level"),
        ("SG,5,10,", "No place but the reference"),
    ],
)
def test_a_users_table_that_cannot_be_fitted_is_explained(tmp_path, rows, message):
    (tmp_path / "t.csv").write_text(f"place,cases,passengers,level\n{rows}\n")
    with pytest.raises(InputError, match=message):
        inputs.load([str(tmp_path / "t.csv")], "Singapore")
