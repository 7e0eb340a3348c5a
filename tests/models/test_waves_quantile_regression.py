import numpy as np
import pytest

from epibook.models.waves import quantile_regression, segmentation, training

DAYS = np.arange(420)


def hump(height, peak, width):
    return height * np.exp(-(((DAYS - peak) / width) ** 2) / 2)


def test_overlapping_waves_are_split_though_weekends_go_unreported():
    rng = np.random.default_rng(0)
    counts = rng.poisson(
        (hump(700, 100, 28) + hump(260, 195, 14)) * np.resize([1.4] * 5 + [0, 0], 420)
    )
    (cut,) = segmentation.troughs(counts)
    assert 155 < cut < 180


def test_noise_and_a_backlog_make_no_waves():
    rng = np.random.default_rng(1)
    draws = rng.poisson(hump(30, 120, 40) + 1, (40, len(DAYS)))
    draws[:, 330] += 900
    assert np.mean([len(segmentation.troughs(counts)) for counts in draws]) < 0.3


def test_an_episode_takes_in_a_lower_wave_but_not_a_higher_one():
    for second, count in ((60, 1), (160, 2)):
        level = hump(100, 100, 20) + hump(second, 170, 20)
        found = segmentation.episodes(level, segmentation.troughs(level))
        assert len(found) == count
        top = level[found[-1].peak]
        assert level[found[-1].end] < 0.05 * top <= level[found[-1].end - 1]


def test_weeks_count_back_from_the_last_day_known():
    weeks = quantile_regression.weeks_before(np.arange(1.0, 31), np.array([17]))[0]
    assert weeks[:4].tolist() == [sum(range(11, 18)), sum(range(4, 11)), 6, 0]


def test_the_networks_learn_waves_that_all_halve_each_fortnight():
    rng = np.random.default_rng(2)
    mean = 2.0 ** (-np.abs(DAYS - 120) / 14)
    records = [rng.poisson(height * mean).astype(float) for height in np.geomspace(200, 5000, 40)]
    drawn = [training.draw_examples(training.Record(r, r, 0 * r, True), rng, 12) for r in records]
    networks = training.train([one for some in drawn for one in some], rng, members=1)

    fresh = 1000 * mean
    weeks = quantile_regression.weeks_before(fresh, np.array([140]))
    history = quantile_regression.Histories(weeks, 0 * weeks, np.array([False]), np.array([True]))
    coming = networks.remaining(history, np.array([28]))[0, -1]
    assert coming[3] == pytest.approx(fresh[140:168].sum(), rel=0.15)
    assert coming[0] < fresh[140:168].sum() < coming[-1]
    assert (
        quantile_regression.chance_above(networks.remaining_course(history).highest_rate[0], 1000)
        < 0.1
    )
