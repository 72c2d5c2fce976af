"""Disability-free life expectancy by Sullivan's method, and the prevalence behind it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL, CELL
from registry.estimates.family import LIFE_TABLE_SETTINGS, Family, Indicator
from registry.estimates.figures import figures
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import Tables, life_tables
from registry.estimates.prevalence.prevalences import ANY, LOSS, Prevalences
from registry.estimates.prevalence.sources import paired, prevalences
from registry.methods import sullivan
from registry.methods.arrays import Bools, ratio, tail_sum
from registry.methods.life_table import remaining, share_variance, variance


def compute(inputs: Inputs) -> Iterator[pd.DataFrame]:
    totals = [batch.take(batch.keys.cause == ALL) for batch in inputs.shared(prevalences)]
    for batch in totals:
        yield _prevalence(batch.take(_worth_showing(batch, inputs.shared(life_tables))))
    for indicator, selects in (
        ("evsi", lambda state: state == ANY),
        ("weighted_expectancy", lambda state: state == LOSS),
        ("years_in_state", lambda state: ~state.isin([ANY, LOSS])),
    ):
        chosen = [batch.take(selects(batch.keys.state)) for batch in totals]
        for tables in inputs.shared(life_tables):
            for pair in paired(tables, chosen):
                yield from _expectancies(indicator, *pair)


def _expectancies(
    indicator: str, tables: Tables, prevalence: Prevalences
) -> Iterator[pd.DataFrame]:
    table, in_state = tables.table, indicator == "years_in_state"
    carried, share, flags = prevalence.on(table)
    weight = share if in_state else 1 - share
    years = sullivan.years_by_survey_band(table, carried, np.arange(len(table.ages)))
    sampling = sullivan.sampling_variance(years, prevalence.covariance)
    flags |= tables.flags | when(np.isnan(sampling), Flag.NO_SAMPLE_SIZE)
    keys = prevalence.keys.drop(columns=["cause"] if in_state else ["cause", "state"])
    value, people = remaining(table, weight), tail_sum(tables.deaths)

    # A published table has no deaths to go by: its interval is that of the survey alone.
    mortality = np.nan_to_num(variance(table, tables.deaths, weight))
    yield figures(
        indicator, keys, table.ages, value, flags, variance=sampling + mortality, people=people
    )
    if indicator == "evsi":
        life = remaining(table)
        spread = ratio(sampling, life**2) + np.nan_to_num(
            share_variance(table, tables.deaths, weight)
        )
        percent = 100 * ratio(value, life)
        yield figures(
            "evsi_share",
            keys,
            table.ages,
            percent,
            flags,
            variance=1e4 * spread,
            bounds=(0, 100),
            people=people,
        )


def _worth_showing(batch: Prevalences, tables: list[Tables]) -> Bools:
    """A period that lacks a survey year is shown only where it serves a life table."""
    served = [frames.find(batch.keys, each.keys, CELL) >= 0 for each in tables]
    return np.logical_or.reduce([batch.flags & Flag.PARTIAL_PERIOD == 0, *served])


def _prevalence(batch: Prevalences) -> pd.DataFrame:
    """Any disability and, where there are several, each state."""
    keys = batch.keys
    states = (
        (~keys.state.isin([ANY, LOSS]))
        .groupby([keys[name] for name in (*CELL, "measure")])
        .transform("sum")
    )
    batch = batch.take((keys.state == ANY) | ((keys.state != LOSS) & (states > 1)))
    return batch.figures("prevalence")


FAMILY = Family(
    name="health",
    version=1,
    indicators=(
        Indicator(
            "evsi",
            "years",
            "Disability-free life expectancy",
            "Espérance de vie sans incapacité",
            "Years still to be lived free of the measure's disability (Sullivan)",
        ),
        Indicator(
            "evsi_share",
            "%",
            "Share of life free of disability",
            "Part de la vie sans incapacité",
            "EVSI as a percentage of life expectancy",
        ),
        Indicator(
            "years_in_state",
            "years",
            "Years in a state of disability",
            "Années vécues avec incapacité",
            "Years still to be lived in `state`; with EVSI they add up to life expectancy",
        ),
        Indicator(
            "weighted_expectancy",
            "years",
            "Weighted life expectancy",
            "Espérance de vie pondérée",
            "Each state's years times its weight (Berg)",
        ),
        Indicator(
            "prevalence",
            "proportion",
            "Prevalence of disability",
            "Prévalence de l’incapacité",
            "By survey band, institutions included; an empty `state` is any disability",
        ),
    ),
    compute=compute,
    needs=("prevalence", "survey"),
    reads=("population", "deaths", "life-table", "prevalence", "survey"),
    settings=(*LIFE_TABLE_SETTINGS, "survey.band_width", "survey.open_age"),
    classifications=("regions", "causes", "measures"),
)
