"""Corrected deaths, and the morbidity that regional mortality implies (Damiani and others)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from registry.domain import frames
from registry.domain.flags import REASONS, Flag, when
from registry.domain.kinds import RESULT
from registry.estimates.family import Family, Indicator
from registry.estimates.figures import figures
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.regional import Regional, regional_deaths
from registry.methods.arrays import ratio
from registry.methods.morbidity import GROUP_STARTS, GROUP_WIDTHS, linked

_CAUTION = "statistically linked to `cause`, far wider than diagnosed patients"


def compute(inputs: Inputs) -> Iterator[pd.DataFrame]:
    found = [each for each in inputs.shared(regional_deaths) if each.causes]
    if not found:
        return
    yield from _linked(found)
    # With two lengths of period, a withheld count could be found by subtracting one from the other.
    shortest = inputs.settings.periods[0] - 1
    counted = [
        r for r in found if r.unspecified and r.cell["year"] == r.cell["year_from"] + shortest
    ]
    if counted:
        rows = frames.concat([_parents_deaths(counted), *map(_childrens_deaths, counted)])
        # A region that is both parent and child keeps its own correction, if it has one.
        rows = rows.take(np.argsort(rows.value.isna().to_numpy(), kind="stable"))
        yield rows.take(frames.groups(rows, RESULT)[1])


def _keys(found: list[Regional]) -> pd.DataFrame:
    return pd.DataFrame([each.cell | {"cause": cause} for each in found for cause in each.causes])


def _deaths(
    keys: pd.DataFrame, corrected: np.ndarray, observed: np.ndarray, flags: np.ndarray
) -> pd.DataFrame:
    people = np.where(observed > 0, observed, corrected)
    return figures("corrected_deaths", keys, GROUP_STARTS, corrected, flags, people=people)


def _parents_deaths(found: list[Regional]) -> pd.DataFrame:
    corrected = np.concatenate([each.corrected.sum(axis=-1) for each in found])
    observed = np.concatenate([each.observed.sum(axis=-1) for each in found])
    return _deaths(
        _keys(found), corrected, observed, np.concatenate([each.flags for each in found])
    )


def _childrens_deaths(each: Regional) -> pd.DataFrame:
    regions = [] if (each.flags & Flag.TOO_FEW_REGIONS).any() else each.regions
    keys = pd.MultiIndex.from_product([each.causes, regions], names=["cause", "region"]).to_frame(
        index=False
    )
    keys = keys.assign(**{name: value for name, value in each.cell.items() if name != "region"})
    corrected, observed = (
        deaths.swapaxes(1, 2)[:, : len(regions)].reshape(-1, len(GROUP_STARTS))
        for deaths in (each.corrected, each.observed)
    )
    return _deaths(keys, corrected, observed, np.repeat(each.flags, len(regions), axis=0))


def _linked(found: list[Regional]) -> Iterator[pd.DataFrame]:
    fits = [linked(each.corrected, each.total, each.population, GROUP_WIDTHS) for each in found]
    sizes, keys = [len(each.causes) for each in found], _keys(found)
    flags = np.concatenate([each.flags for each in found])
    flags |= when(np.concatenate([fit.prevalence[0] for fit in fits]) < 0, Flag.NEGATIVE_SLOPE)
    people = np.concatenate([each.observed.sum(axis=-1) for each in found])
    population = np.repeat([each.population.sum(axis=-1) for each in found], sizes, axis=0)
    weights = ratio(population, population.sum(axis=-1, keepdims=True))
    t = np.repeat([stdtrit(max(len(each.regions) - 2, 1), 0.975) for each in found], sizes)[:, None]

    for name in ("prevalence", "incidence", "lethality"):
        value, se = (np.concatenate([getattr(fit, name)[i] for fit in fits]) for i in (0, 1))
        value = np.where(flags & REASONS, np.nan, value)
        mean, mean_se = (
            (weights * value).sum(axis=1)[:, None],
            np.sqrt(((weights * se) ** 2).sum(axis=1))[:, None],
        )
        for code, ages, v, error, marks, count in (
            (f"linked_{name}", GROUP_STARTS, value, se, flags, people),
            (
                f"linked_{name}_mean",
                GROUP_STARTS[:1],
                mean,
                mean_se,
                np.bitwise_or.reduce(flags, axis=1)[:, None],
                people.sum(axis=1)[:, None],
            ),
        ):
            interval = (v - t * error, v + t * error)
            yield figures(
                code, keys, ages, v, marks, variance=error**2, interval=interval, people=count
            )


def _pair(name: str, english: str, french: str, meaning: str) -> tuple[Indicator, Indicator]:
    mean = "Its mean over ages 15 and above, weighted by population"
    return (
        Indicator(f"linked_{name}", "proportion", english, french, meaning),
        Indicator(
            f"linked_{name}_mean",
            "proportion",
            f"{english}, all ages",
            f"{french}, tous âges",
            f"{meaning}. {mean}",
        ),
    )


FAMILY = Family(
    name="morbidity",
    version=1,
    indicators=(
        Indicator(
            "corrected_deaths",
            "deaths",
            "Corrected deaths",
            "Décès corrigés",
            "Deaths by age group after unspecified causes are shared out (Ledermann)",
        ),
        *_pair(
            "prevalence",
            "Linked prevalence",
            "Prévalence liée",
            f"Share of the population {_CAUTION}",
        ),
        *_pair(
            "incidence",
            "Linked incidence",
            "Incidence liée",
            f"Yearly entries into the population {_CAUTION}",
        ),
        *_pair(
            "lethality",
            "Linked lethality",
            "Létalité liée",
            f"Death rate of the population {_CAUTION}",
        ),
    ),
    compute=compute,
    needs=("deaths",),
    reads=("population", "deaths"),
    settings=("life_table.periods",),
    reads_siblings=lambda known, _: bool(known.unspecified),
)
