"""What would be gained if several causes fell at once, each by a share of its own."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from registry.analysis.snapshot import Snapshot
from registry.domain import flags, frames
from registry.domain.classifications import Tree
from registry.domain.counts import Counts
from registry.domain.errors import EvsiError, listed
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL, CELL, RESULT
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.estimates.mortality import deletion
from registry.estimates.mortality.tables import from_counts
from registry.estimates.prevalence.prevalences import ANY, Prevalences
from registry.estimates.prevalence.sources import prevalences
from registry.indicators import gains
from registry.methods.disclosure import small

Reductions = str | Collection[str] | Mapping[str, float]
_COLUMNS = [name for name in RESULT if name != "state"]


def scenario(
    snapshot: Snapshot, causes: Reductions, region: str, year: int, year_from: int | None = None
) -> pd.DataFrame:
    """Gains in life expectancy and EVSI, for each sex and subgroup. Nothing is stored."""
    snapshot.require_region(region)
    if year_from is not None and year_from > year:
        raise EvsiError(f"A period cannot run from {year_from} to {year}. Swap the two years.")
    shares = _shares(causes, snapshot.classifications.causes)
    label = "+".join(c if share == 1 else f"{share:g}*{c}" for c, share in shares.items())
    terms = _terms(shares, snapshot.classifications.cause_tree)

    inputs = snapshot.inputs(gains.FAMILY, region, year_from or year, year)
    disabled = [batch.take(batch.keys.state == ANY) for batch in prevalences(inputs)]
    totals = [batch.take(batch.keys.cause == ALL) for batch in disabled]
    spared = [found for batch in disabled if (found := _disability(batch, terms, label))]
    deaths = _deaths(inputs, terms, label)
    parts = [
        rows
        for tables in from_counts(inputs, deaths.keys, cause_deaths=deaths)
        for rows in gains.gains(inputs, tables, totals, spared)
    ]
    if not any(map(len, parts)):
        raise EvsiError(
            f"{region} has no life table with figures for {listed(list(shares))} in {year}. "
            "`evsi status` says what is missing."
        )
    rows = frames.in_order(Rows.concat(parts), _COLUMNS)
    masks = when(small(rows.people, snapshot.settings.min_count), Flag.CONFIDENTIAL)
    rows = flags.as_text(rows.assign(flags=rows.flags | masks))
    return rows[[*_COLUMNS, "value", "se", "ci_low", "ci_high", "flags"]].frame(categorical=False)


def _shares(causes: Reductions, declared: Collection[str]) -> dict[str, float]:
    named = [causes] if isinstance(causes, str) else causes
    shares = dict(named) if isinstance(named, Mapping) else dict.fromkeys(named, 1.0)
    if not shares:
        raise EvsiError("Give at least one cause.")
    for cause, share in shares.items():
        if cause not in declared:
            raise EvsiError(f'"{cause}" is not a known cause. Causes: {listed(sorted(declared))}.')
        if not 0 <= share <= 1:
            raise EvsiError(f"{cause} cannot fall by {share:g}. Give a share from 0 to 1.")
    return shares


def _terms(shares: dict[str, float], tree: Tree) -> dict[str, float]:
    """Each cause's weight: its share less that of a cause that holds it, so none counts twice."""

    def inherited(cause: str) -> float:
        return next((shares[each] for each in tree.ancestors(cause) if each in shares), 0.0)

    terms = {cause: share - inherited(cause) for cause, share in shares.items()}
    return {cause: term for cause, term in terms.items() if term} or terms


def _deaths(inputs: Inputs, terms: dict[str, float], label: str) -> Counts:
    """The deaths removed. Their sum has no value where only some of the causes have deaths."""
    keys = frames.join(inputs.wanted(inputs.total_deaths).keys, Rows({"cause": list(terms)}))
    each = deletion.deaths_from(inputs, keys)
    weights = np.array([terms[cause] for cause in keys.cause])[:, None]
    total = replace(each, values=each.values * weights).keyed(cause=label).summed()
    counted = each.take(each.flags & Flag.MORTALITY_UNCHANGED == 0).keyed(cause=label)
    partly = (counted.find(total.keys) >= 0) & (total.flags & Flag.MORTALITY_UNCHANGED > 0)
    return replace(
        total,
        values=np.where(partly[:, None], np.nan, total.values),
        flags=total.flags & ~when(partly, Flag.MORTALITY_UNCHANGED),
    )


def _disability(batch: Prevalences, terms: dict[str, float], label: str) -> Prevalences | None:
    """The disability removed, in the cells that give it for every cause.

    Causes exclude each other, so taking their errors as independent overstates the variance.
    """
    chosen = batch.take(batch.keys.cause.isin(terms))
    groups = frames.split(frames.groups(chosen.keys, [*CELL, "measure"])[0])
    rows = np.array([members for members in groups if len(members) == len(terms)])
    if not len(rows):
        return None
    weights = np.array([terms[cause] for cause in chosen.keys.cause])[rows, None]
    return Prevalences(
        chosen.keys[rows[:, 0]].assign(cause=label),
        chosen.ages,
        (weights * chosen.value[rows]).sum(axis=1),
        np.einsum("rc,rc...->r...", weights[..., 0] ** 2, chosen.covariance[rows]),
        chosen.people[rows].sum(axis=1),
        np.bitwise_or.reduce(chosen.flags[rows], axis=1),
    )
