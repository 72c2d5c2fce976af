"""Days in and out of hospital, with and without a cause (Millar and Hill)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from registry.domain import derive
from registry.domain.counts import rounding_allowance
from registry.domain.flags import Flag, onwards, when
from registry.domain.kinds import CELL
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
from registry.estimates.figures import chosen_ages, figures
from registry.estimates.inputs import Inputs, all_causes
from registry.estimates.mortality import deletion
from registry.estimates.mortality.tables import LIFE_TABLE_SETTINGS, Tables, from_counts
from registry.estimates.workings import (
    WEIGHTED_SUM,
    laid_out,
    without_cause,
)
from registry.methods.arrays import Floats, Ints, ratio, tail_sum
from registry.methods.life_table import LifeTable, remaining, share_variance, variance

YEAR = 365.25


def compute(inputs: Inputs) -> Iterator[Rows]:
    days = inputs.wanted(inputs.hospital_days)
    total = all_causes(days)
    for tables in from_counts(inputs, total.keys, days=total):
        at, (rate, flags) = (
            chosen_ages(tables.table.ages, inputs.settings.ages),
            _rate(tables, tables.days),
        )
        people = tail_sum(tables.deaths)[:, at]
        yield from _days(
            "",
            tables.keys,
            tables.table,
            tables.deaths,
            rate,
            at,
            (tables.flags | flags)[:, at],
            people,
        )

    keys = deletion.causes_of(inputs, days.keys)
    keys = keys[total.find(keys) >= 0]
    spared, is_known = derive.of_causes(days, keys, inputs.classifications.cause_tree)
    spared = replace(spared, flags=spared.flags | when(~is_known, Flag.MORTALITY_ONLY))
    for tables in deletion.tables_without(
        inputs, keys, days=total.matching(keys)[0], cause_days=spared
    ):
        yield from _without_cause(tables, deletion.delete(tables, inputs.settings))


def _rate(tables: Tables, days: Floats) -> tuple[Floats, Ints]:
    """Days a person a year."""
    rate = ratio(days, tables.exposure, 0)
    return rate, onwards(when(rate > 366, Flag.DAYS_EXCEED_YEAR))


def _without_cause(tables: Tables, without: deletion.Deletion) -> Iterator[Rows]:
    days, spared = tables.days, tables.cause_days
    rate, flags = _rate(tables, days)
    left, _ = _rate(tables, np.maximum(days - spared, 0))
    flags |= onwards(
        when(spared > days + rounding_allowance(days.shape[1]), Flag.CAUSE_EXCEEDS_TOTAL)
    )
    flags = flags[:, without.at] | without.flags
    kept = tables.deaths - without.removed
    yield from _days(
        "_cause_deleted", tables.keys, without.after, kept, left, without.at, flags, without.people
    )
    for name, weights in (
        ("hospital_days", (rate, left)),
        ("days_out_of_hospital", (YEAR - rate, YEAR - left)),
    ):
        change, spread = without.gain(*weights)
        yield figures(
            f"{name}_change",
            tables.keys,
            without.ages,
            change,
            flags,
            variance=spread,
            bounds=(-np.inf, np.inf),
            people=without.people,
        )


def _days(
    suffix: str,
    keys: Rows,
    table: LifeTable,
    deaths: Floats,
    rate: Floats,
    at: Ints,
    flags: Ints,
    people: Floats,
) -> Iterator[Rows]:
    """Days in and out of hospital, and their ratio. Their intervals reflect mortality alone."""
    rows = partial(figures, keys=keys, ages=table.ages[at], flags=flags, people=people)
    inside, outside = remaining(table, rate), remaining(table, YEAR - rate)
    yield rows(
        f"hospital_days{suffix}", value=inside[:, at], variance=variance(table, deaths, rate)[:, at]
    )
    yield rows(
        f"days_out_of_hospital{suffix}",
        value=outside[:, at],
        variance=variance(table, deaths, YEAR - rate)[:, at],
    )
    # The ratio is YEAR / s - 1, where s is the mean number of days a year.
    spread = (
        share_variance(table, deaths, rate) * ratio(YEAR * remaining(table) ** 2, inside**2) ** 2
    )
    yield rows(
        f"hospital_ratio{suffix}", value=ratio(outside, inside)[:, at], variance=spread[:, at]
    )


def _variants(code: str, unit: units.Unit, name: Words, meaning: Words) -> Iterator[Indicator]:
    yield Indicator(code, unit, name, meaning)
    yield Indicator(
        f"{code}_cause_deleted",
        unit,
        name.followed_by(", without the cause", ", sans la cause"),
        meaning.followed_by(", without `cause`", ", sans la cause"),
    )
    if unit == units.DAYS:
        yield Indicator(
            f"{code}_change",
            unit,
            name.followed_by(", change", ", variation"),
            meaning.followed_by(
                ": the change without `cause`, on the same bands",
                " : leur variation sans la cause, aux mêmes tranches d’âge",
            ),
        )


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    keys = Rows.of(figure)[deletion.KEY]
    days, _ = all_causes(inputs.hospital_days).matching(keys)
    if not figure["cause"]:
        tables = next(from_counts(inputs, keys[CELL], days=days), None)
        return laid_out(tables, figure, **({"days": tables.days} if tables else {}))
    spared, _ = derive.of_causes(inputs.hospital_days, keys, inputs.classifications.cause_tree)
    if (
        tables := next(deletion.tables_without(inputs, keys, days=days, cause_days=spared), None)
    ) is None:
        return pd.DataFrame()
    without = deletion.delete(tables, inputs.settings)
    columns = {"days": tables.days, "cause_days": tables.cause_days}
    return laid_out(tables, figure, **columns, **without_cause(without.after, without.removed))


_INDICATORS = (
    *_variants(
        "hospital_days",
        units.DAYS,
        Words("Days in hospital", "Jours à l’hôpital"),
        Words("Days in hospital over the remaining life", "Jours à l’hôpital sur la vie restante"),
    ),
    *_variants(
        "days_out_of_hospital",
        units.DAYS,
        Words("Days out of hospital", "Jours hors de l’hôpital"),
        Words(
            "Days out of hospital over the remaining life",
            "Jours hors de l’hôpital sur la vie restante",
        ),
    ),
    *_variants(
        "hospital_ratio",
        units.RATIO,
        Words("Days out for each day in hospital", "Jours hors de l’hôpital par jour d’hôpital"),
        Words(
            "Days out of hospital for each day in it",
            "Jours hors de l’hôpital pour chaque jour qui y est passé",
        ),
    ),
)
_CODES = tuple(indicator.code for indicator in _INDICATORS)
FAMILY = Family(
    name="hospital",
    version=3,
    indicators=_INDICATORS,
    method=Words(
        "Hospital days follow Millar and Hill: days per person at each age are applied to the "
        "years lived in the life table. Removing a cause removes both its deaths and its days.",
        "Les journées d'hospitalisation suivent Millar et Hill : les journées par personne à "
        "chaque âge sont appliquées aux années vécues de la table. Supprimer une cause retire à"
        " la fois ses décès et ses journées.",
    ),
    compute=compute,
    working=Working(
        f"Days in hospital are {WEIGHTED_SUM}, with days / exposure as the weight "
        "(Millar and Hill). Days "
        "out are the rest of 365.25 days a year. Without a cause, its deaths and days are removed.",
        _working,
    ),
    # Days in and out of hospital add up to the years lived, or gained.
    links=(
        Link("life_expectancy", _CODES, same=("age",)),
        Link("life_expectancy_gain", _CODES, same=("age", "cause")),
    ),
    needs=("hospital-days",),
    reads=("population", "deaths", "hospital-days"),
    settings=(*LIFE_TABLE_SETTINGS, *deletion.SETTINGS),
    reads_siblings=deletion.reads_siblings,
)
