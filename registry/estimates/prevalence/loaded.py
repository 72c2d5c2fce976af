"""Loaded prevalences, and those that follow for other causes, sexes, regions and periods."""

from collections.abc import Iterator

import numpy as np

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL, EVERY_CAUSE
from registry.domain.rows import Rows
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
from registry.methods.arrays import Bools, Floats, filled


def from_tables(inputs: Inputs) -> Iterator[Prevalences]:
    rows, slices = inputs.rows("prevalence"), inputs.slices_of("prevalence")
    if not len(rows):
        return
    complete = slices[slices.cause == EVERY_CAUSE]
    in_list = frames.isin(rows, complete, STUDY) & (rows.cause != ALL)
    listed = frames.unique(rows[TABLE][in_list])

    rows = _with_counts(rows, in_list).assign(partial=False)
    rows = with_sums(rows, complete, inputs.classifications)
    bands = Rows.concat(
        part
        for measure, measured in frames.by(rows[~rows.partial], "measure").items()
        for part in _by_quantity(inputs.classifications, measure, measured)
    )
    key = [*TABLE, "state"]
    position, first = frames.groups(bands, key)
    values = np.column_stack([bands[name] for name in QUANTITIES])
    loaded = Counts.from_bands(bands[key][first], bands.assign(position=position), values)
    yield from mixed(inputs, "prevalence", with_zeros(loaded, listed, inputs.classifications))


def _with_counts(rows: Rows, in_list: Bools) -> Rows:
    """The rows with `se`, `respondents` and `people`, as far as the file gives or implies them."""
    p, n = rows.prevalence, rows.n
    absent = in_list & (p == 0) & np.isnan(n)  # a zero that was never sampled has no error
    with np.errstate(divide="ignore", invalid="ignore"):
        se = np.where(absent, 0, filled(rows.se, np.sqrt(p * (1 - p) / n)))
        implied = np.where(proportions.is_extreme(p), np.nan, p * (1 - p) / se**2)
    # At 0 or 1, a standard error says nothing of the sample: the table's smallest stands for it.
    table = frames.groups(rows, TABLE)
    smallest = np.where(np.isnan(se), np.nan, table.reduced(np.fmin, implied)[table.number])
    respondents = np.where(absent, np.inf, filled(n, filled(implied, smallest)))
    people = np.where(absent, 0, np.maximum((p * n).round(), p > 0))
    return rows.assign(se=se, respondents=respondents, people=people)


def _by_quantity(classifications: Classifications, measure: str, rows: Rows) -> Iterator[Rows]:
    """A row for each band and quantity, with institutions added."""
    band, first = by_band = frames.groups(rows, BAND)
    states = sorted({*rows.state.distinct(), INSTITUTION})
    column = rows.state.positions(states)
    p, se, people = np.zeros((3, len(first), len(states)))
    p[band, column], se[band, column], people[band, column] = rows.prevalence, rows.se, rows.people
    bands = rows[BAND][first]
    table, tables = by_table = frames.groups(bands, TABLE)
    present = np.zeros((len(tables), len(states)), bool)
    present[table[band], column] = True

    shares = by_band.reduced(np.fmax, rows.institution_share)
    given, is_total = by_table.sums(~np.isnan(shares))[table] > 0, bands.cause == ALL
    # A cause takes its total's share instead of its own, later: their bands may differ.
    has_total = ~is_total & frames.isin(bands, bands[is_total], STUDY)
    # An empty share is 0 under the first age that has one, and missing above it.
    inside = np.where(has_total | (by_table.so_far(~np.isnan(shares)) == 0), 0, shares)
    flags = by_band.reduced(np.bitwise_or, rows.flags) | when(np.isnan(inside), Flag.MISSING)
    flags |= when(np.isnan(bands.age_to) & (bands.age < LOW_OPEN_AGE), Flag.LOW_OPEN_AGE)
    respondents = by_band.reduced(np.fmin, rows.respondents)
    bands = bands.assign(flags=flags, inside=inside, respondents=respondents)

    def part(state: str, value: Floats, variance: Floats, seen: Floats, kept: Bools) -> Rows:
        return bands.assign(state=state, value=value, variance=variance, people=seen)[kept]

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
            value, variance = np.where(is_total, [total, total_variance], [value, variance])
            yield part(state, value, variance, seen, np.ones(len(bands), bool))
        elif state == LOSS:
            declared = classifications.weight(measure, INSTITUTION)
            lost = np.where(used, weights, 0).max(axis=1) if declared is None else 1 - declared
            yield part(state, value + inside * lost, variance, seen, is_total)
        elif state == INSTITUTION:
            seen = np.where(asked, seen, np.nan)
            yield part(state, value + inside, variance, seen, is_total & (asked | given))
        else:
            yield part(state, value, variance, seen, is_total & asked)
