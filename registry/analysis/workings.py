"""Each family's method in words, and the table from which a reader can redo one of its figures."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from registry.analysis.snapshot import Snapshot
from registry.domain import derive, frames
from registry.domain.flags import ABSENT
from registry.domain.kinds import ALL, CELL
from registry.estimates.inputs import Inputs, all_causes
from registry.estimates.mortality import deletion
from registry.estimates.mortality.regional import regional_deaths
from registry.estimates.mortality.tables import RADIX, Tables, from_counts, life_tables
from registry.estimates.prevalence.prevalences import ANY, LOSS, Prevalences
from registry.estimates.prevalence.sources import paired, prevalences
from registry.indicators.catalogue import family_of
from registry.methods.arrays import Floats, ratio
from registry.methods.life_table import LifeTable, remaining
from registry.methods.morbidity import GROUP_STARTS

Figure = Mapping[str, Any]  # a row of `series`


@dataclass(frozen=True)
class Working:
    method: str
    table: Callable[[Snapshot, Figure], pd.DataFrame]


def _inputs(snap: Snapshot, figure: Figure) -> Inputs:
    family = family_of(figure["indicator"])
    return snap.inputs(family, figure["region"], figure["year_from"], figure["year"])


def _own(keys: pd.DataFrame, figure: Figure, **others: str) -> pd.Series:
    wanted = {name: figure[name] for name in CELL} | others
    return pd.Series(frames.find(keys, pd.DataFrame([wanted]), list(wanted)) >= 0)


def _laid_out(tables: Tables | None, figure: Figure, **columns: Floats) -> pd.DataFrame:
    """A batch of one table, from the figure's age on. Ages that need an absent band are blank."""
    if tables is None:
        return pd.DataFrame()
    columns, whole = tables.columns() | columns, tables.flags[0] & ABSENT == 0
    shown = {name: np.where(whole, each[0], np.nan) for name, each in columns.items()}
    rows = pd.DataFrame({"age": tables.table.ages} | shown)
    return rows[rows.age >= figure["age"]].reset_index(drop=True)


def _life_table(inputs: Inputs, figure: Figure) -> Tables | None:
    own = (each.take(np.flatnonzero(_own(each.keys, figure))) for each in life_tables(inputs))
    return next((each for each in own if len(each.keys)), None)


def _prevalences(inputs: Inputs, figure: Figure, state: str, cause: str) -> list[Prevalences]:
    wanted = {"measure": figure["measure"], "state": state, "cause": cause}
    found = (each.take(_own(each.keys, figure, **wanted)) for each in inputs.shared(prevalences))
    return [each for each in found if len(each.keys)]


def _mortality(snap: Snapshot, figure: Figure) -> pd.DataFrame:
    return _laid_out(_life_table(_inputs(snap, figure), figure), figure)


def _health(snap: Snapshot, figure: Figure) -> pd.DataFrame:
    inputs, weighted = _inputs(snap, figure), figure["indicator"] == "weighted_expectancy"
    found = _prevalences(inputs, figure, LOSS if weighted else figure["state"], ALL)
    if figure["indicator"] == "prevalence" and found:
        own = found[0]
        columns = {"prevalence": own.value, "se": np.sqrt(own.variance), "in_state": own.people}
        return pd.DataFrame({"age": own.ages} | {name: each[0] for name, each in columns.items()})
    if (tables := _life_table(inputs, figure)) is None or not found:
        return pd.DataFrame()
    _, share, _ = found[0].on(tables.table)
    weight = share if figure["state"] else 1 - share
    years = remaining(tables.table, weight)
    return _laid_out(tables, figure, weight=weight, weighted_years=years)


def _without(after: LifeTable, removed: Floats) -> dict[str, Floats]:
    return {
        "cause_deaths": removed,
        "survivors_without": RADIX * after.survivors,
        "person_years_without": RADIX * after.person_years,
    }


def _gains(snap: Snapshot, figure: Figure) -> pd.DataFrame:
    inputs = _inputs(snap, figure)
    tables = next(deletion.tables_without(inputs, pd.DataFrame([figure])[deletion.KEY]), None)
    if tables is None:
        return pd.DataFrame()
    without = deletion.delete(tables, inputs.settings)
    columns = _without(without.after, without.removed)
    totals = _prevalences(inputs, figure, ANY, ALL) if figure["measure"] else []
    for _, total in paired(tables, totals):
        own = _prevalences(inputs, figure, ANY, figure["cause"])
        left = total.on(without.after)[1] - sum(each.on(without.after)[1] for each in own)
        columns["weight"] = 1 - total.on(tables.table)[1]
        columns["weight_without"] = 1 - np.maximum(left, 0)
    return _laid_out(tables, figure, **columns)


def _hospital(snap: Snapshot, figure: Figure) -> pd.DataFrame:
    inputs, keys = _inputs(snap, figure), pd.DataFrame([figure])[deletion.KEY]
    days, _ = all_causes(inputs.hospital_days).matching(keys)
    if not figure["cause"]:
        tables = next(from_counts(inputs, keys[CELL], days), None)
        return _laid_out(tables, figure, **({"days": tables.others[0]} if tables else {}))
    spared, _ = derive.of_causes(inputs.hospital_days, keys, inputs.known.cause_tree)
    if (tables := next(deletion.tables_without(inputs, keys, days, spared), None)) is None:
        return pd.DataFrame()
    without = deletion.delete(tables, inputs.settings)
    columns = {"days": tables.others[1], "cause_days": tables.others[2]}
    return _laid_out(tables, figure, **columns, **_without(without.after, without.removed))


def _morbidity(snap: Snapshot, figure: Figure) -> pd.DataFrame:
    """The regions of the regression. For a mean, those of every age group."""
    shared = {name: figure[name] for name in CELL if name != "region"}
    parents = [figure["region"]]
    if figure["indicator"] == "corrected_deaths":
        parents = snap.known.region_tree.ancestors(figure["region"])[:1] + parents
    found = {
        each.cell["region"]: each
        for each in regional_deaths(_inputs(snap, figure))
        if shared.items() <= each.cell.items() and figure["cause"] in each.causes
    }
    if (own := next((found[parent] for parent in parents if parent in found), None)) is None:
        return pd.DataFrame()
    at = own.causes.index(figure["cause"])
    columns = {
        "exposure": own.population,
        "deaths": own.total,
        "unspecified": sum(own.unspecified.values(), np.zeros_like(own.total)),
        "cause_deaths": own.observed[at],
        "corrected": own.corrected[at],
        "death_rate": ratio(own.total, own.population),
        "corrected_rate": ratio(own.corrected[at], own.population),
    }
    index = pd.MultiIndex.from_product([GROUP_STARTS, own.regions], names=["age", "region"])
    rows = pd.DataFrame({name: each.ravel() for name, each in columns.items()}, index).reset_index()
    return rows if figure["indicator"].endswith("_mean") else rows[rows.age == figure["age"]]


def _rates(*codes: str) -> Callable[[Snapshot, Figure], pd.DataFrame]:
    """A panel's rates by age, side by side. Respondents' rows stay out of sight."""

    def table(snap: Snapshot, figure: Figure) -> pd.DataFrame:
        cell = {name: figure[name] for name in (*CELL, "measure")}
        rows = snap.series(indicator=codes, **cell)
        rows["column"] = (rows.indicator + " " + rows.state).str.strip()
        by_age = rows.pivot(index="age", columns="column", values="value")
        return by_age.rename_axis(columns=None).reset_index()

    return table


_SUM = "the sum of person_years × weight from that age on, over the survivors at that age"
WORKINGS = {
    "mortality": Working(
        "A period life table: q = n·m / (1 + (n − a)·m), and L = l/m in the open band. Life "
        "expectancy is the sum of person_years from that age on, over the survivors at that age. "
        "Its variance is Chiang's, with a term for the open band.",
        _mortality,
    ),
    "health": Working(
        f"Sullivan's method: {_SUM}. The weight is the share of people free of disability, their "
        "share in the state, or the mean worth of a year. The variance joins the survey's and "
        "that of mortality.",
        _health,
    ),
    "gains": Working(
        "The cause's deaths are removed and the table is rebuilt on the same bands (Millar and "
        f"Hill). The gain is the difference between the two tables in {_SUM}; for life "
        "expectancy the weight is 1.",
        _gains,
    ),
    "hospital": Working(
        f"Days in hospital are {_SUM}, with days / exposure as the weight (Millar and Hill). Days "
        "out are the rest of 365.25 days a year. Without a cause, its deaths and days are removed.",
        _hospital,
    ),
    "morbidity": Working(
        "Across the regions of one parent, Ledermann's regression shares out the unspecified "
        "deaths. Prevalence is the least-squares slope of corrected_rate on death_rate, and "
        "incidence and lethality follow from it (Damiani, Massé and Aubenque).",
        _morbidity,
    ),
    "state_mortality": Working(
        "Events over exposure, by age and by the state at the interview before (Bélanger). A law "
        "is fitted to the death rates, and a life table open at 95 is built on the fitted rates.",
        _rates("state_death_rate_observed", "state_death_rate"),
    ),
    "multistate": Working(
        "A continuous-time Markov model, with intensities log-linear in age, is fitted to the "
        "panel by maximum likelihood and integrated to age 120 (Brouard and Robine). Intervals "
        "come from seeded draws of its coefficients.",
        _rates("transition_rate", "period_prevalence"),
    ),
}
