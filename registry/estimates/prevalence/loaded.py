"""Loaded prevalences, and those that follow for other causes, sexes, regions and periods."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL, EVERY_CAUSE
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import LOW_OPEN_AGE
from registry.estimates.prevalence.causes import BAND, STUDY, TABLE, with_sums, with_zeros
from registry.estimates.prevalence.mixing import QUANTITIES, mixed
from registry.estimates.prevalence.prevalences import (
    ANY,
    INSTITUTION,
    LOSS,
    Prevalences,
    quantities,
)
from registry.methods import proportions, sullivan
from registry.methods.arrays import Bools, Floats, Ints


def from_tables(inputs: Inputs) -> Iterator[Prevalences]:
    rows, slices = inputs.rows("prevalence"), inputs.slices_of("prevalence")
    if rows.empty:
        return
    complete = slices[slices.cause == EVERY_CAUSE]
    in_list = (frames.find(rows, complete, STUDY) >= 0) & (rows.cause != ALL)
    listed = rows.loc[in_list, TABLE].drop_duplicates()

    rows = _with_counts(rows, in_list).assign(partial=False)
    rows = with_sums(rows, complete, inputs.classifications)
    bands = frames.concat(
        part
        for measure, measured in rows[~rows.partial].groupby("measure")
        for part in _by_quantity(inputs.classifications, measure, measured)
    )
    key = [*TABLE, "state"]
    position, first = frames.groups(bands, key)
    values = bands[list(QUANTITIES)].to_numpy()
    loaded = Counts.from_bands(bands[key].take(first), bands.assign(position=position), values)
    yield from mixed(inputs, "prevalence", with_zeros(loaded, listed, inputs.classifications))


def _with_counts(rows: pd.DataFrame, in_list: pd.Series) -> pd.DataFrame:
    """With `se`, `respondents` and `people`, as far as the file gives or implies them."""
    p, n = rows.prevalence, rows.n
    absent = in_list & (p == 0) & n.isna()  # a zero that was never sampled has no error
    se = rows.se.fillna(np.sqrt(p * (1 - p) / n)).mask(absent, 0)
    # At 0 or 1, a standard error says nothing of the sample: the table's smallest stands for it.
    implied = (p * (1 - p) / se**2).mask(proportions.is_extreme(p.to_numpy()))
    smallest = implied.groupby(frames.groups(rows, TABLE)[0]).transform("min")
    respondents = n.fillna(implied).fillna(smallest.where(se.notna())).mask(absent, np.inf)
    people = np.maximum((p * n).round(), p > 0).mask(absent, 0)
    return rows.assign(se=se, respondents=respondents, people=people)


def _by_quantity(
    classifications: Classifications, measure: str, rows: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    """A row for each band and quantity, with institutions added."""
    band, first = frames.groups(rows, BAND)
    states = sorted({*frames.distinct(rows.state), INSTITUTION})
    column = pd.Index(states).get_indexer(rows.state.astype(str))
    p, se, people = np.zeros((3, len(first), len(states)))
    p[band, column], se[band, column], people[band, column] = rows.prevalence, rows.se, rows.people
    bands = frames.take(rows[BAND], first)
    table, tables = frames.groups(bands, TABLE)
    present = np.zeros((len(tables), len(states)), bool)
    present[table[band], column] = True
    flags = np.zeros(len(bands), np.int64)
    np.bitwise_or.at(flags, band, rows["flags"].to_numpy())

    shares = rows.institution_share.groupby(band).max()
    given = np.bincount(table, shares.notna())[table] > 0
    is_total = (bands.cause == ALL).to_numpy()
    # A cause takes its total's share instead of its own, later: their bands may differ.
    has_total = ~is_total & (frames.find(bands, bands[is_total], STUDY) >= 0)
    inside = np.where(has_total, 0, _in_institutions(shares, table))
    flags |= when(np.isnan(inside), Flag.MISSING)
    flags |= when(bands.age_to.isna() & (bands.age < LOW_OPEN_AGE), Flag.LOW_OPEN_AGE)
    respondents = rows.respondents.groupby(band).min().to_numpy()
    bands = bands.assign(flags=flags, inside=inside, respondents=respondents)

    def part(
        state: str, value: Floats, variance: Floats, seen: Floats, kept: Bools
    ) -> pd.DataFrame:
        named = frames.constant(state, len(bands))
        return bands.assign(state=named, value=value, variance=variance, people=seen)[kept]

    for state, weights in quantities(classifications, measure, states).items():
        used = present[table] & (weights != 0)
        value, variance = sullivan.combine_states(*(np.where(used, v, 0) for v in (p, se, weights)))
        total, total_variance = sullivan.with_institutions(value, variance, inside)
        least = proportions.least_variance(value, respondents)
        unseen = used.any(axis=1) & proportions.is_extreme(value) & (variance < 1e-16)
        variance = np.where(unseen, least * np.nanmax([0, *weights]) ** 2, variance)
        total_variance = np.where(unseen, (1 - inside) ** 2 * variance, total_variance)
        value, variance = (1 - inside) * value, (1 - inside) ** 2 * variance
        seen, asked = np.where(used, people, 0).sum(axis=1), used.any(axis=1)
        if state == ANY:
            yield part(
                state,
                np.where(is_total, total, value),
                np.where(is_total, total_variance, variance),
                seen,
                np.ones(len(bands), bool),
            )
        elif state == LOSS:
            declared = classifications.weight(measure, INSTITUTION)
            lost = np.where(used, weights, 0).max(axis=1) if declared is None else 1 - declared
            yield part(state, value + inside * lost, variance, seen, is_total)
        elif state == INSTITUTION:
            seen = np.where(asked, seen, np.nan)
            yield part(state, value + inside, variance, seen, is_total & (asked | given))
        else:
            yield part(state, value, variance, seen, is_total & asked)


def _in_institutions(shares: pd.Series, table: Ints) -> Floats:
    """An empty share is 0 under the first age that has one, and missing above it."""
    return shares.where(shares.notna().groupby(table).cummax(), 0).to_numpy()
