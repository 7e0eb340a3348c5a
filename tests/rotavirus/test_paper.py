import pandas as pd
import pytest

from epibook.data import children
from epibook.errors import UnsupportedError
from epibook.rotavirus import paper


def test_ukraine_has_no_rotavirus_vaccine_so_dtp_stands_in(mirror):
    setting = paper.for_country("UKR", year=2010)
    assert setting.coverage.rotavirus is None
    assert (setting.programme.dose1, setting.programme.dose2) == (0.52, 0.52)
    assert setting.disease.births_per_day * 365 == pytest.approx(507_052)
    assert children.births("UKR", 2024) == pytest.approx(206_937)


def test_the_rotavirus_vaccines_own_coverage_is_preferred():
    assert paper.doses(children.Coverage(2024, 0.9, 0.8, 0.4)) == pytest.approx((0.45, 0.4))


def test_every_country_with_coverage_has_a_programme(mirror):
    for code in pd.read_excel(mirror / "rotavirus/data_wuenic.xlsx", "DTP1", engine="calamine")[
        "iso3"
    ][::5]:
        assert 0 < paper.for_country(code).programme.dose2 <= 1


def test_missing_inputs_can_be_given(mirror):
    with pytest.raises(UnsupportedError, match=r"Taiwan.*dose1="):
        paper.for_country("TWN")
    assert paper.for_country("TWN", dose1=0.9, dose2=0.8).coverage is None
    with pytest.raises(UnsupportedError, match="births="):
        paper.for_country("TRA", dose1=0.9, dose2=0.8)
