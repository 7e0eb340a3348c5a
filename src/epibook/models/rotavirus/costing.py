"""Cost-effectiveness analysis: a programme's net cost, the DALYs that it averts, and their ratio.

Costs are the health service's. Arrays have the year last. Any axes before it, such as draws, are
those of the `Valuation` too.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epibook.models.rotavirus.paper import YEAR_DAYS

Number = float | np.ndarray


@dataclass(frozen=True, eq=False)
class Burden:
    """Events under five in each year. ``cases`` are all illnesses, the ``severe`` among them."""

    cases: np.ndarray
    severe: np.ndarray
    visits: np.ndarray
    admissions: np.ndarray
    deaths: np.ndarray

    def __sub__(self, other: "Burden") -> "Burden":
        return Burden(**{name: mine - getattr(other, name) for name, mine in vars(self).items()})


@dataclass(frozen=True, eq=False)
class Valuation:
    """Unit costs in US dollars, disability weights, and the discount rate.

    ``wastage`` is the share of doses bought that are never given, and ``threshold`` the willingness
    to pay for a DALY. A disability weight is the share of health lost while ill.
    """

    price_per_dose: Number
    delivery_per_dose: Number
    wastage: Number
    visit_cost: Number
    admission_cost: Number
    mild_weight: Number
    severe_weight: Number
    illness_days: Number
    life_expectancy: Number
    discount_rate: Number
    threshold: Number


@dataclass(frozen=True, eq=False)
class Appraisal:
    """A programme's yearly flows, undiscounted, and what follows from their present values."""

    values: Valuation
    doses_bought: np.ndarray
    delivery: np.ndarray
    care_saved: np.ndarray
    dalys: np.ndarray

    @property
    def vaccine(self) -> np.ndarray:
        """The cost of the doses, by year."""
        return np.asarray(self.doses_bought * _each_year(self.values.price_per_dose))

    @property
    def net_cost(self) -> np.ndarray:
        """The present value of the programme, less that of the care it saves."""
        return self._discounted(self.vaccine + self.delivery - self.care_saved)

    @property
    def dalys_averted(self) -> np.ndarray:
        """The present value of the DALYs averted."""
        return self._discounted(self.dalys)

    @property
    def cost_per_daly(self) -> np.ndarray:
        """The incremental cost-effectiveness ratio (ICER): net cost over DALYs averted.

        It is negative if the programme saves money, and infinite if it averts nothing.
        """
        return _ratio(self.net_cost, self.dalys_averted)

    def price_for(self, cost_per_daly: Number) -> np.ndarray:
        """The price of a dose at which a DALY costs this much. At 0, the programme breaks even."""
        saved = self._discounted(self.care_saved - self.delivery)
        return _ratio(
            cost_per_daly * self.dalys_averted + saved, self._discounted(self.doses_bought)
        )

    def _discounted(self, flows: np.ndarray) -> np.ndarray:
        return present_value(flows, self.values.discount_rate)


def present_value(flows: np.ndarray, rate: Number) -> np.ndarray:
    r"""The sum of yearly flows discounted to the first year, :math:`\sum_t x_t / (1 + r)^t`."""
    return np.asarray(np.sum(flows / (1 + _each_year(rate)) ** np.arange(flows.shape[-1]), axis=-1))


def discounted_years(years: Number, rate: Number) -> np.ndarray:
    r"""The present value of :math:`L` years of life, :math:`\int_0^L (1 + r)^{-t} dt`."""
    exponent = np.asarray(np.log1p(rate) * years)
    share = np.divide(-np.expm1(-exponent), exponent, np.ones(exponent.shape), where=exponent > 0)
    return np.asarray(years * share)


def dalys(burden: Burden, values: Valuation) -> np.ndarray:
    """DALYs by year: years of life lost, discounted to that year, plus time with disability."""
    lost = _each_year(discounted_years(values.life_expectancy, values.discount_rate))
    mild = (burden.cases - burden.severe) * _each_year(values.mild_weight)
    ill = mild + burden.severe * _each_year(values.severe_weight)
    return np.asarray(burden.deaths * lost + ill * _each_year(values.illness_days) / YEAR_DAYS)


def appraise(averted: Burden, doses_given: np.ndarray, values: Valuation) -> Appraisal:
    """Each year's doses bought, costs and DALYs, from the doses given and the burden averted."""
    visits = averted.visits * _each_year(values.visit_cost)
    return Appraisal(
        values,
        doses_bought=doses_given / (1 - _each_year(values.wastage)),
        delivery=doses_given * _each_year(values.delivery_per_dose),
        care_saved=visits + averted.admissions * _each_year(values.admission_cost),
        dalys=dalys(averted, values),
    )


def acceptability(dalys: np.ndarray, net_cost: np.ndarray, thresholds: ArrayLike) -> np.ndarray:
    """The acceptability curve: the share of draws with a positive net monetary benefit."""
    return np.asarray(np.mean(np.multiply.outer(thresholds, dalys) > net_cost, axis=-1))


def _each_year(value: Number) -> np.ndarray:
    return np.asarray(value)[..., None]


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    top, bottom = np.broadcast_arrays(top, bottom)
    return np.asarray(np.divide(top, bottom, np.full(top.shape, np.inf), where=bottom > 0))
