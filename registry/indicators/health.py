"""Disability-free life expectancy by Sullivan's method, and the prevalence behind it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, CELL
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.family import (
    Family,
    Figure,
    Indicator,
    Integral,
    Link,
    Working,
)
from registry.estimates.figures import figures
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import LIFE_TABLE_SETTINGS, Tables, life_tables
from registry.estimates.prevalence.errors import sampling_error
from registry.estimates.prevalence.prevalences import ANY, LOSS, Prevalences
from registry.estimates.prevalence.sources import (
    PREVALENCE_KINDS,
    PREVALENCE_SETTINGS,
    for_published_tables,
    observed,
    paired,
    prevalences,
    published,
)
from registry.estimates.workings import (
    WEIGHTED_SUM,
    is_own,
    laid_out,
    life_table_of,
    prevalences_of,
)
from registry.methods import sullivan
from registry.methods.arrays import Bools, ratio, tail_sum
from registry.methods.life_table import remaining, share_variance, variance


def compute(inputs: Inputs) -> Iterator[Rows]:
    for batch in inputs.shared(observed):
        shown = (batch.keys.cause == ALL) & _worth_showing(batch, inputs.shared(life_tables))
        yield published(batch.take(shown)).figures("prevalence")
    for tables in inputs.shared(life_tables):
        is_published = (tables.flags & Flag.PUBLISHED_TABLE).any()
        for batch in inputs.shared(for_published_tables if is_published else prevalences):
            state, is_total = batch.keys.state, batch.keys.cause == ALL
            for indicator, chosen in (
                ("evsi", state == ANY),
                ("weighted_expectancy", state == LOSS),
                ("years_in_state", ~state.isin([ANY, LOSS])),
            ):
                for pair in paired(tables, [batch.take(is_total & chosen)]):
                    yield from _expectancies(indicator, *pair)


def _expectancies(indicator: str, tables: Tables, prevalence: Prevalences) -> Iterator[Rows]:
    table, in_state = tables.table, indicator == "years_in_state"
    carried, share, flags = prevalence.on(table)
    weight = share if in_state else 1 - share
    years = sullivan.years_by_survey_band(table, carried, np.arange(len(table.ages)))
    sampling = sampling_error(years, prevalence).times(1 if in_state else -1)
    flags |= tables.flags | sampling.flags
    keys = prevalence.keys.without("cause", *([] if in_state else ["state"]))
    value, people = remaining(table, weight), tail_sum(tables.deaths)

    # A published table has no deaths to go by: its interval is that of the survey alone.
    error = sampling.with_normal(np.nan_to_num(variance(table, tables.deaths, weight)))
    yield figures(
        indicator,
        keys,
        table.ages,
        value,
        flags,
        variance=error.variance,
        interval=error.around(value),
        people=people,
    )
    if indicator == "evsi":
        to_percent = ratio(100, remaining(table))
        mortality = 1e4 * np.nan_to_num(share_variance(table, tables.deaths, weight))
        error = sampling.times(to_percent).with_normal(mortality)
        yield figures(
            "evsi_share",
            keys,
            table.ages,
            value * to_percent,
            flags,
            variance=error.variance,
            interval=error.around(value * to_percent, highest=100),
            people=people,
        )


def _worth_showing(batch: Prevalences, tables: list[Tables]) -> Bools:
    """A period that lacks a survey year is shown only where it serves a life table."""
    served = [frames.isin(batch.keys, each.keys, CELL) for each in tables]
    return np.logical_or.reduce([batch.flags & Flag.PARTIAL_PERIOD == 0, *served])


def _bands(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    wanted = {"measure": figure["measure"], "state": figure["state"], "cause": ALL}
    for batch in inputs.shared(observed):
        if len((row := batch.take(is_own(batch.keys, figure, **wanted))).keys):
            columns = {"prevalence": row.value, "se": np.sqrt(row.variance), "in_state": row.people}
            columns["respondents"] = row.respondents
            if np.isfinite(row.freedom).any():
                columns["degrees_of_freedom"] = row.freedom
            return pd.DataFrame({"age": row.ages} | {n: each[0] for n, each in columns.items()})
    return pd.DataFrame()


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    if figure["indicator"] == "prevalence":
        return _bands(inputs, figure)
    weighted = figure["indicator"] == "weighted_expectancy"
    found = prevalences_of(inputs, figure, LOSS if weighted else figure["state"], ALL)
    if (tables := life_table_of(inputs, figure)) is None or not found:
        return pd.DataFrame()
    _, share, _ = found[0].on(tables.table)
    weight = share if figure["state"] else 1 - share
    years = remaining(tables.table, weight)
    return laid_out(tables, figure, weight=weight, weighted_years=years)


_EXPECTANCIES = ("evsi", "evsi_share", "years_in_state", "weighted_expectancy")
FAMILY = Family(
    name="health",
    version=3,
    indicators=(
        Indicator(
            "evsi",
            units.SURVEYED_YEARS,
            Words("Disability-free life expectancy", "Espérance de vie sans incapacité"),
            Words(
                "Years still to be lived free of the measure's disability (Sullivan)",
                "Années restant à vivre sans l’incapacité considérée (Sullivan)",
            ),
            better="higher",
        ),
        Indicator(
            "evsi_share",
            units.PERCENT,
            Words("Share of life free of disability", "Part de la vie sans incapacité"),
            Words(
                "EVSI as a percentage of life expectancy",
                "L’EVSI en pourcentage de l’espérance de vie",
            ),
            better="higher",
        ),
        Indicator(
            "years_in_state",
            units.SURVEYED_YEARS,
            Words("Years in a state of disability", "Années vécues avec incapacité"),
            Words(
                "Years still to be lived in `state`; with EVSI they add up to life expectancy",
                "Années restant à vivre dans l’état ; avec l’EVSI, elles font l’espérance de vie",
            ),
        ),
        Indicator(
            "weighted_expectancy",
            units.SURVEYED_YEARS,
            Words("Weighted life expectancy", "Espérance de vie pondérée"),
            Words(
                "Each state's years times its weight (Berg)",
                "Les années de chaque état, multipliées par son poids (Berg)",
            ),
        ),
        Indicator(
            "prevalence",
            units.PROPORTION,
            Words("Prevalence of disability", "Prévalence de l’incapacité"),
            Words(
                "By survey band, institutions included; an empty `state` is any disability",
                "Par tranche d’âge de l’enquête, institutions comprises ; "
                "sans état, toute incapacité",
            ),
            ignores=("deaths", "life-table", "health-ratios"),
        ),
    ),
    method=Words(
        "EVSI follows Sullivan's method, as set out by Robine, Brouard and Colvez (1987): the "
        "years lived at each age are divided according to the prevalence of disability.",
        "L'EVSI suit la méthode de Sullivan, exposée par Robine, Brouard et Colvez (1987) : les"
        " années vécues à chaque âge sont réparties selon la prévalence de l'incapacité.",
    ),
    compute=compute,
    working=Working(
        f"Sullivan's method: {WEIGHTED_SUM}. The weight is the share of people free of "
        "disability, their "
        "share in the state, or the mean worth of a year. The variance joins the survey's and "
        "that of mortality.",
        _working,
    ),
    links=(
        # EVSI over its share is life expectancy.
        Link("life_expectancy", _EXPECTANCIES, same=("age",)),
        Integral("prevalence", _EXPECTANCIES),
    ),
    needs=("prevalence", "survey"),
    reads=(*PREVALENCE_KINDS, "deaths", "life-table"),
    settings=(*LIFE_TABLE_SETTINGS, *PREVALENCE_SETTINGS),
    classifications=("regions", "causes", "measures"),
)
