"""An invented nation: three levels of regions, single ages, and no two pyramids alike."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tests import made_up

PARENTS = {"A": "P", "B": "P", "C": "Q", "D": "Q", "P": "N", "Q": "N"}
SIZES = {"A": 400_000, "B": 1_500_000, "C": 700_000, "D": 2_600_000}
YEARS, SEXES, AGES = [2019, 2020], ["female", "male"], np.arange(91)
BANDS = np.array([15, 25, 35, 45, 55, 65, 75, 85])  # of the survey
# In the list of avoidable deaths: preventable, half of each, treatable, and neither.
CAUSES = {"lung": "C34", "heart": "I21", "colon": "C18", "dementia": "G30"}
WORTH = {"mild": 0.8, "severe": 0.3}


@dataclass(frozen=True)
class Counts:
    """The first axes are area, year and sex, and the last is age."""

    people: np.ndarray
    deaths: np.ndarray  # by cause
    days: np.ndarray  # in hospital: for all causes, then for the heart
    asked: np.ndarray
    disabled: np.ndarray  # respondents: mildly, severely, and by the heart


def _invent():
    rng, places = np.random.default_rng(22), (len(SIZES), len(YEARS), len(SEXES), 1)
    pyramids = np.exp(rng.uniform(-0.015, 0.005, places) * AGES)
    pyramids /= 1 + np.exp((AGES - np.array([[84], [78]])) / 7)
    pyramids *= rng.lognormal(0, 0.05, pyramids.shape)
    people = np.round(np.reshape([*SIZES.values()], (-1, 1, 1, 1)) * pyramids / 130)
    people[..., -1] *= 4
    risk = rng.uniform(0.8, 1.2, places) * np.array([[1], [1.5]])
    at_70, slopes = np.array([[3, 5, 2, 4]]).T / 1000, np.array([[0.06, 0.1, 0.07, 0.13]]).T
    rates = at_70 * np.exp(slopes * (AGES - 70)) + 5e-5 + 1e-3 * (AGES == 0)
    deaths = rng.poisson((people * risk)[..., None, :] * rates)
    days = rng.poisson(people * risk * (0.4 + (AGES / 45) ** 3))
    asked = rng.integers(1500, 4000, (*places[:3], len(BANDS)))
    limited = rng.binomial(asked, risk * np.linspace(0.08, 0.45, len(BANDS)))
    severe, heart = (rng.binomial(limited, share) for share in (0.35, 0.25))
    return Counts(
        people,
        deaths,
        np.stack([days, rng.binomial(days, 0.05 + AGES / 400)], axis=-2),
        asked,
        np.stack([limited - severe, severe, heart], axis=-2),
    )


TRUE = _invent()


def _rows(ages=AGES, **columns):
    flat = {name: np.ravel(each) if np.ndim(each) else each for name, each in columns.items()}
    return made_up.table(list(SIZES), YEARS, SEXES, ages).assign(**flat)


def load(registry):
    registry.configure({"life_table.a0": 0.1, "life_table.periods": [1, 2]})
    codes = [f"{code}.9" for code in CAUSES.values()]
    deaths = [_rows(cause=c, deaths=TRUE.deaths[..., i, :]) for i, c in enumerate(codes)]
    days = [_rows(cause=c, days=TRUE.days[..., i, :]) for i, c in enumerate(["all", "heart"])]
    shares = TRUE.disabled / TRUE.asked[..., None, :]
    survey = [
        _rows(BANDS, measure="m", state=s, cause=c, n=TRUE.asked, prevalence=shares[..., i, :])
        for i, (s, c) in enumerate([("mild", "all"), ("severe", "all"), ("mild", "heart")])
    ]
    for kind, rows in {
        "regions": made_up.regions(**PARENTS),
        "causes": pd.DataFrame({"cause": [*CAUSES], "name": "", "icd10": [*CAUSES.values()]}),
        "measures": pd.DataFrame({"measure": "m", "state": [*WORTH], "weight": [*WORTH.values()]}),
        "population": _rows(population=TRUE.people),
        "deaths": pd.concat(deaths),
        "hospital-days": pd.concat(days),
        "prevalence": pd.concat(survey),
    }.items():
        registry.load(kind, rows, complete=kind == "deaths", compute=False)
    registry.compute()


def parts(region, sex, year_from, year):
    """The true counts of a cell. Their first axis runs over its areas, years and sexes."""
    chosen = np.ix_(
        [region in (area, PARENTS[area], "N") for area in SIZES],
        [year_from <= each <= year for each in YEARS],
        [sex in (each, "all") for each in SEXES],
    )
    return Counts(*(each[chosen].reshape(-1, *each.shape[3:]) for each in vars(TRUE).values()))
