"""Corrected deaths, and the morbidity that regional mortality implies (Damiani and others)."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
import scipy

from registry.domain import frames
from registry.domain.flags import REASONS, Flag, when
from registry.domain.kinds import CELL, RESULT
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.family import (
    Family,
    Figure,
    Indicator,
    Link,
    Working,
)
from registry.estimates.figures import disclosed, figures
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.regional import Regional, regional_deaths
from registry.methods.arrays import Floats, ratio
from registry.methods.disclosure import small
from registry.methods.morbidity import GROUP_STARTS, GROUP_WIDTHS, linked

_LINKED = ("linked_prevalence", "linked_incidence", "linked_lethality")


def compute(inputs: Inputs) -> Iterator[Rows]:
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
        rows = Rows.concat([_parents_deaths(counted), *map(_childrens_deaths, counted)])
        # A region that is both parent and child keeps its own correction, if it has one.
        rows = frames.unique(rows[np.argsort(np.isnan(rows.value), kind="stable")], RESULT)
        yield rows.assign(people=_with_children(rows, inputs))


def _with_children(rows: Rows, inputs: Inputs) -> Floats:
    """Each row's `people`, or the children's deaths if few: all ages less the groups give them."""
    deaths, _ = inputs.deaths.matching(rows)
    children = np.nansum(deaths.values[:, deaths.ages < GROUP_STARTS[0]], axis=1)
    beside = (rows.age == GROUP_STARTS[0]) & ~np.isnan(rows.people)
    beside &= small(children, inputs.settings.min_count)
    return np.where(beside, disclosed(rows.people, children), rows.people)


def _keys(found: list[Regional]) -> Rows:
    return Rows.of(*(each.cell | {"cause": cause} for each in found for cause in each.causes))


def _deaths(keys: Rows, corrected: np.ndarray, observed: np.ndarray, flags: np.ndarray) -> Rows:
    people = np.where(observed > 0, observed, corrected)
    return figures("corrected_deaths", keys, GROUP_STARTS, corrected, flags, people=people)


def _parents_deaths(found: list[Regional]) -> Rows:
    corrected = np.concatenate([each.corrected.sum(axis=-1) for each in found])
    observed = np.concatenate([each.observed.sum(axis=-1) for each in found])
    return _deaths(
        _keys(found), corrected, observed, np.concatenate([each.flags for each in found])
    )


def _childrens_deaths(each: Regional) -> Rows:
    regions = [] if (each.flags & Flag.TOO_FEW_REGIONS).any() else each.regions
    keys = Rows.listed(product(each.causes, regions), cause=str, region=str)
    keys = keys.assign(**{name: value for name, value in each.cell.items() if name != "region"})
    corrected, observed = (
        deaths.swapaxes(1, 2)[:, : len(regions)].reshape(-1, len(GROUP_STARTS))
        for deaths in (each.corrected, each.observed)
    )
    return _deaths(keys, corrected, observed, np.repeat(each.flags, len(regions), axis=0))


def _linked(found: list[Regional]) -> Iterator[Rows]:
    fits = [linked(each.corrected, each.total, each.population, GROUP_WIDTHS) for each in found]
    sizes, keys = [len(each.causes) for each in found], _keys(found)
    flags = np.concatenate([each.flags for each in found])
    flags |= when(np.concatenate([fit.prevalence[0] for fit in fits]) < 0, Flag.NEGATIVE_SLOPE)
    people = np.concatenate([each.observed.sum(axis=-1) for each in found])
    population = np.repeat([each.population.sum(axis=-1) for each in found], sizes, axis=0)
    weights = ratio(population, population.sum(axis=-1, keepdims=True))
    t = np.repeat(
        [scipy.special.stdtrit(max(len(each.regions) - 2, 1), 0.975) for each in found], sizes
    )[:, None]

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


def _pair(code: str, name: Words, lead: Words) -> tuple[Indicator, Indicator]:
    meaning = lead.followed_by(
        " statistically linked to `cause`, far wider than diagnosed patients",
        " statistiquement liée à la cause, bien plus large que les malades diagnostiqués",
    )
    return (
        Indicator(code, units.SMALL_PROPORTION, name, meaning),
        Indicator(
            f"{code}_mean",
            units.SMALL_PROPORTION,
            name.followed_by(", all ages", ", tous âges"),
            meaning.followed_by(
                ". Its mean over ages 15 and above, weighted by population",
                ". Moyenne à 15 ans et plus, pondérée par la population",
            ),
        ),
    )


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    """The regions of the regression. For a mean, those of every age group."""
    shared = {name: figure[name] for name in CELL if name != "region"}
    parents = [figure["region"]]
    if figure["indicator"] == "corrected_deaths":
        parents = inputs.classifications.region_tree.ancestors(figure["region"])[:1] + parents
    found = {
        each.cell["region"]: each
        for each in regional_deaths(inputs)
        if shared.items() <= each.cell.items() and figure["cause"] in each.causes
    }
    if (regional := next((found[parent] for parent in parents if parent in found), None)) is None:
        return pd.DataFrame()
    at = regional.causes.index(figure["cause"])
    columns = {
        "exposure": regional.population,
        "deaths": regional.total,
        "unspecified": sum(regional.unspecified.values(), np.zeros_like(regional.total)),
        "cause_deaths": regional.observed[at],
        "corrected": regional.corrected[at],
        "death_rate": ratio(regional.total, regional.population),
        "corrected_rate": ratio(regional.corrected[at], regional.population),
    }
    index = pd.MultiIndex.from_product([GROUP_STARTS, regional.regions], names=["age", "region"])
    rows = pd.DataFrame({name: each.ravel() for name, each in columns.items()}, index).reset_index()
    return rows if figure["indicator"].endswith("_mean") else rows[rows.age == figure["age"]]


FAMILY = Family(
    name="morbidity",
    version=3,
    indicators=(
        Indicator(
            "corrected_deaths",
            units.DEATHS,
            Words("Corrected deaths", "Décès corrigés"),
            Words(
                "Deaths by age group after unspecified causes are shared out (Ledermann)",
                "Décès par groupe d’âge, causes non spécifiées réparties (Ledermann)",
            ),
        ),
        *_pair(
            "linked_prevalence",
            Words("Linked prevalence", "Prévalence liée"),
            Words("Share of the population", "Part de la population"),
        ),
        *_pair(
            "linked_incidence",
            Words("Linked incidence", "Incidence liée"),
            Words("Yearly entries into the population", "Entrées annuelles dans la population"),
        ),
        *_pair(
            "linked_lethality",
            Words("Linked lethality", "Létalité liée"),
            Words("Death rate of the population", "Taux de mortalité de la population"),
        ),
    ),
    method=Words(
        "Linked prevalence follows Damiani, Massé and Aubenque (1982): it is the slope, across "
        "regions, of a cause's death rate on the all-cause rate, after deaths of unspecified "
        "cause are shared out by Ledermann's method.",
        "La prévalence liée suit Damiani, Massé et Aubenque (1982) : c'est la pente, entre "
        "territoires, du taux de décès d'une cause sur le taux toutes causes, après répartition"
        " des décès de cause non spécifiée par la méthode de Ledermann.",
    ),
    compute=compute,
    working=Working(
        "Across the regions of one parent, Ledermann's regression shares out the unspecified "
        "deaths. Prevalence is the least-squares slope of corrected_rate on death_rate, and "
        "incidence and lethality follow from it (Damiani, Massé and Aubenque).",
        _working,
    ),
    links=(
        Link("crude_death_rate", ("corrected_deaths",), same=("cause",)),
        Link("corrected_deaths", ("linked_prevalence",), same=("age", "cause")),
        # Lethality times prevalence is the cause's death rate.
        Link("linked_prevalence", _LINKED[1:], same=("age", "cause")),
        # A mean gives the one age that it lacks.
        Link("linked_prevalence", tuple(f"{code}_mean" for code in _LINKED), same=("cause",)),
    ),
    needs=("deaths",),
    reads=("population", "deaths"),
    settings=("life_table.periods", "disclosure.min_count"),
    across_regions=True,
    reads_siblings=lambda classifications, _: bool(classifications.unspecified),
)
