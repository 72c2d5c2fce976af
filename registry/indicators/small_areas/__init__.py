"""Modelled life expectancy and EVSI, for areas too small for a life table of their own."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.flags import REASONS, Flag, when
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.family import Family, Figure, Indicator, Link, Working
from registry.estimates.figures import chosen_ages, disclosed, figures
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import LIFE_TABLE_SETTINGS
from registry.estimates.prevalence.sources import PREVALENCE_KINDS, PREVALENCE_SETTINGS
from registry.estimates.workings import WEIGHTED_SUM, is_own, laid_out
from registry.indicators.small_areas.mortality import Modelled, modelled_tables
from registry.indicators.small_areas.prevalence import ModelledPrevalences, modelled_prevalences
from registry.methods import sullivan
from registry.methods.arrays import Floats, Ints
from registry.methods.life_table import remaining
from registry.methods.small_areas import own_share


def compute(inputs: Inputs) -> Iterator[Rows]:
    for model in inputs.shared(modelled_tables):
        tables = model.tables
        at = chosen_ages(tables.table.ages, inputs.settings.ages)
        life = remaining(tables.table), model.variances(at)
        deaths = tables.deaths.sum(axis=1, keepdims=True)
        keys, ages = tables.keys[CELL], tables.table.ages
        yield from _rows("life_expectancy_modelled", keys, ages, at, *life, tables.flags, deaths)
        for pair in _paired(inputs, model):
            yield from _evsi(*pair, at)


def _paired(inputs: Inputs, model: Modelled) -> Iterator[tuple[Modelled, ModelledPrevalences]]:
    for batch in inputs.shared(modelled_prevalences):
        at = frames.find(batch.prevalences.keys, model.tables.keys, CELL)
        if (at >= 0).any():
            yield model.take(at[at >= 0]), batch.take(np.flatnonzero(at >= 0))


def _evsi(model: Modelled, health: ModelledPrevalences, at: Ints) -> Iterator[Rows]:
    tables, prevalence = model.tables, health.prevalences
    carried, disabled, flags = prevalence.on(tables.table)
    years = sullivan.years_by_survey_band(tables.table, carried, at)
    variances = model.variances(at, 1 - disabled) + health.variances(years)
    counts = tables.deaths, prevalence.people, prevalence.respondents - prevalence.people
    people = disclosed(*(each.sum(axis=1, keepdims=True) for each in counts))
    keys, evsi = prevalence.keys[[*CELL, "measure"]], remaining(tables.table, 1 - disabled)
    flags |= tables.flags
    return _rows("evsi_modelled", keys, tables.table.ages, at, evsi, variances, flags, people)


def _rows(
    code: str,
    keys: Rows,
    ages: Ints,
    at: Ints,
    years: Floats,
    variances: Floats,
    flags: Ints,
    people: Floats,
) -> Iterator[Rows]:
    """An expectancy, and the share of it that is the area's own.

    One death moves a small area's figure at every age, so `people` counts those of all ages.
    """
    share = own_share(variances).T
    flags = flags[:, at]
    flags |= when((share < 0.5) & (flags & REASONS == 0), Flag.MOSTLY_PARENT)
    yield figures(code, keys, ages[at], years[:, at], flags, variance=variances[0].T, people=people)
    yield figures("model_own_share", keys, ages[at], share, flags, people=people)


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    for batch in inputs.shared(modelled_tables):
        if not len(row := np.flatnonzero(is_own(batch.tables.keys, figure))):
            continue
        model = batch.take(row)
        columns = {"parent_rate": np.exp(model.fit.standard), "offset": model.fit.offset}
        for table, health in _paired(inputs, model):
            shares = health.prevalences.on(table.tables.table)[1]
            if len(found := shares[health.prevalences.keys.measure == figure["measure"]]):
                columns.setdefault("weight", 1 - found)
        rows = laid_out(model.tables, figure, **columns)
        return rows.assign(parent=model.tables.keys.parent[0], sigma=model.fit.sigma[0])
    return pd.DataFrame()


FAMILY = Family(
    name="small_areas",
    version=2,
    indicators=(
        Indicator(
            "life_expectancy_modelled",
            units.YEARS,
            Words("Modelled life expectancy", "Espérance de vie modélisée"),
            Words(
                "From the area's deaths and its parent's death rates; not for rankings or tests",
                "D’après les décès du territoire et les taux du territoire englobant ; "
                "ne se prête ni à un classement ni à un test",
            ),
            ignores=tuple(kind for kind in PREVALENCE_KINDS if kind != "population"),
            modelled=True,
            ranked=False,
        ),
        Indicator(
            "evsi_modelled",
            units.SURVEYED_YEARS,
            Words(
                "Modelled disability-free life expectancy",
                "Espérance de vie sans incapacité modélisée",
            ),
            Words(
                "Sullivan's method, on modelled death rates and modelled prevalences",
                "La méthode de Sullivan, sur des taux de mortalité et des prévalences modélisés",
            ),
            modelled=True,
            ranked=False,
        ),
        Indicator(
            "model_own_share",
            units.PROPORTION,
            Words("Share that is the area’s own", "Part propre au territoire"),
            Words(
                "Of the modelled life expectancy or, with a `measure`, of the modelled EVSI: "
                "0 if it is only the parent's figure, 1 if only the area's",
                "De l’espérance modélisée : 0 si elle n’est que celle du territoire englobant, "
                "1 si elle ne doit rien qu’au territoire",
            ),
            modelled=True,
            ranked=False,
        ),
    ),
    method=Words(
        "A small area's modelled rates are its parent's, moved by a smooth offset that is the "
        "smaller as its own data are fewer. Differences between areas are understated, and the "
        "intervals of the most unusual areas are too narrow.",
        "Les taux modélisés d'un petit territoire sont ceux du territoire englobant, corrigés d'un "
        "écart lissé d'autant plus faible que ses données sont rares. Les écarts entre territoires "
        "sont sous-estimés, et les intervalles des plus atypiques sont trop étroits.",
    ),
    compute=compute,
    working=Working(
        "death_rate is parent_rate × exp(offset). The offset is the most probable, given the "
        "area's deaths and a smooth prior whose spread, sigma, is estimated from its siblings. "
        f"The figure is {WEIGHTED_SUM}; for life expectancy the weight is 1.",
        _working,
    ),
    links=(
        Link("life_expectancy_modelled", ("evsi_modelled", "model_own_share"), same=("age",)),
        Link("evsi_modelled", ("model_own_share",), same=("age", "measure")),
    ),
    needs=("deaths",),
    reads=(*PREVALENCE_KINDS, "deaths"),
    settings=(*LIFE_TABLE_SETTINGS, *PREVALENCE_SETTINGS, "ages", "small_areas.model"),
    classifications=("regions", "causes", "measures"),
    across_regions=True,
    reads_whole_tree=True,
    enabled=lambda settings: settings.small_areas,
)
