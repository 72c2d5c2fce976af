"""Invented true counts, by plot, year, sex, subgroup, cause and single age."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tests.ragged.geography import Geography

AGES = np.arange(105)
SURVEY_BANDS = (0, 15, 45, 65, 75)
SEXES = {"female": [0], "male": [1], "all": [0, 1]}
SUBGROUPS = {"low": [0], "high": [1], "all": [0, 1]}
LEAVES = ("lung", "bowel", "heart", "road", "rest")
CAUSES = {leaf: [i] for i, leaf in enumerate(LEAVES)} | {"cancer": [0, 1], "all": [0, 1, 2, 3, 4]}


@dataclass(frozen=True)
class Country:
    """Each array's axes are plot, year, sex, subgroup, cause and age.

    Counts that have no cause have one entry on that axis. The stocks have one more year.
    """

    geography: Geography
    arrays: dict[str, np.ndarray]

    def count(
        self,
        what: str,
        plots: Iterable[int],
        year: int,
        sex: str,
        subgroup: str,
        cause: str = "all",
    ) -> np.ndarray:
        """The count at each single age."""
        array = self.arrays[what][:, year - self.geography.years[0]]
        causes = CAUSES[cause] if array.shape[3] > 1 else [0]
        cells = np.ix_(sorted(plots), SEXES[sex], SUBGROUPS[subgroup], causes)
        return array[cells].sum(axis=(0, 1, 2, 3))


def invent_country(geography: Geography, seed: int) -> Country:
    random = np.random.default_rng(seed)
    plots, years = geography.plot_count, len(geography.years)

    def unlike(spread: float) -> np.ndarray:
        """A factor that sets each plot, year, sex and subgroup clearly apart from the others."""
        by_plot = random.permutation(np.linspace(-spread, spread, plots))
        by_year = random.permutation(np.linspace(-spread, spread, years)) / 3
        by_sex, by_subgroup = np.array([-0.2, 0.2]), np.array([0.15, -0.15])
        logarithm = sum(np.ix_(by_plot, by_year, by_sex, by_subgroup))
        return np.exp(logarithm)[..., None, None]

    stocks = _stocks(random, geography)
    people = (stocks[:, :-1] + stocks[:, 1:]) / 2
    hazard = 0.0003 + 0.00002 * np.exp(0.098 * AGES) + 0.003 * (AGES == 0)
    expected = people * np.minimum(hazard * unlike(0.3), 0.5) * _cause_shares(random, plots)
    if geography.nowhere is not None:
        expected[geography.nowhere] = 0.06 * expected.sum(axis=0)
    deaths = random.poisson(expected)

    survey_band = np.searchsorted(SURVEY_BANDS, AGES, side="right") - 1
    prevalence = np.array([0.02, 0.06, 0.13, 0.2, 0.33])[survey_band] * unlike(0.4)
    days = people * (0.4 + (AGES / 50) ** 3) * unlike(0.4)
    arrays = {
        "stocks": stocks,
        "population": people,
        "deaths": deaths,
        "provisional": random.binomial(deaths, 0.8),
        "disabled": people * prevalence,
        "hospital-days": days.round(),
    }
    return Country(geography, arrays)


def _stocks(random: np.random.Generator, geography: Geography) -> np.ndarray:
    """People on 1 January. The numbers are even, so that a year's mean is a whole number."""
    plots, years = geography.plot_count, len(geography.years) + 1
    size = random.uniform(15_000, 70_000, plots)
    if random.random() < 0.5:
        size[random.integers(plots)] = random.uniform(7_000, 12_000)
    if geography.undeclared is not None:
        province = sorted(geography.ground("P", geography.years[0]) - {geography.undeclared})
        size[geography.undeclared] = size[province].sum() * random.uniform(0.2, 1.5)

    stocks = np.zeros((plots, years, 2, 2, 1, len(AGES)))
    for plot, sex, subgroup in np.ndindex(plots, 2, 2):
        bulge = 1 + 0.5 * np.exp(-(((AGES - random.uniform(20, 65)) / 15) ** 2))
        pyramid = bulge * np.exp(-((AGES / (86 - 4 * sex)) ** 7))
        pyramid *= size[plot] * random.uniform(0.2, 0.3) / pyramid.sum()
        drift = random.uniform(0.99, 1.01, (years, len(AGES)))
        stocks[plot, :, sex, subgroup, 0] = 2 * np.ceil(pyramid * drift / 2)
    if geography.nowhere is not None:
        stocks[geography.nowhere] = 0
    return stocks


def _cause_shares(random: np.random.Generator, plots: int) -> np.ndarray:
    """Road deaths are few enough to be masked, and absent from some places and from old age."""
    adult = np.clip((AGES - 25) / 40, 0, 1)
    road = 0.25 * (AGES < 45) + 0.004 * (AGES < 70)
    profile = np.array([0.12 * adult, 0.06 * adult, 0.35 * adult**2, road, 0.45 + 0 * AGES])
    shares = profile * random.uniform(0.6, 1.4, (plots, 1, 2, 1, len(LEAVES), 1))
    return shares / shares.sum(axis=-2, keepdims=True)
