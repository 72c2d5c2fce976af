"""What a release can no longer protect: small counts that earlier releases help to work out."""

from collections.abc import Iterator

import numpy as np
import sqlalchemy as sa

from registry.disclosure import masking
from registry.disclosure.stored import Stored
from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import RESULT, figure_named
from registry.domain.rows import Rows
from registry.indicators.catalogue import INDICATORS, family_of
from registry.methods.arrays import Bools
from registry.methods.disclosure import Sums, recoverable, small
from registry.store import releases, results, schema

_NAMED = 5


def warnings(
    connection: sa.Connection, classifications: Classifications, minimum: int
) -> list[str]:
    """Warnings of what a release of the present figures would give away, beside earlier ones."""
    found = []
    pooled = releases.figures(connection, withheld=False, pooled=True)
    # A release gives a figure away only through another version of it, or another period.
    at_risk = results.revised_or_pooled(connection)
    masks, exposed = frames.by(results.withheld(connection, indicator=at_risk), "indicator"), []
    for code in (code for code in INDICATORS if code in masks):
        for rows in _exposed(
            connection, masks[code], pooled[pooled.indicator == code], classifications
        ):
            exposed += [few] if len(few := rows[small(rows.people, minimum)]) else []
    if exposed:
        found.append(
            "Figures that are withheld can be worked out from those of an earlier release, or from "
            f"their single years: {_listed(Rows.concat(exposed))}. To keep them secret, do not "
            "publish the revised totals that hold them, or pool more years."
        )
    if not minimum and len(freed := releases.figures(connection, withheld=True)):
        found.append(
            f"disclosure.min_count is 0, so what earlier releases withheld is shown: "
            f"{_listed(frames.unique(freed[RESULT]))}. Raise it to withhold them again."
        )
    return found


def _exposed(
    connection: sa.Connection, masks: Rows, pooled: Rows, classifications: Classifications
) -> Iterator[Rows]:
    """One indicator's withheld figures that a reader has, or can find by subtraction.

    `pooled` are its figures of several years that a release has shown.
    """
    family = family_of(code := masks.indicator[0])
    pooled = pooled[:0] if family.by_wave else pooled
    periods = frames.distinct_rows(Rows.concat([masks, pooled]), ["year_from", "year"])
    years = {year for first, last in periods for year in range(first, last + 1)}
    rows = results.read(connection, schema.results, indicator=[code], year=years)
    rows = frames.in_order(rows, schema.results.primary_key.columns.keys())
    for table in (rows[at] for at in masking.tables(family, rows)):
        hidden, seen = results.is_withheld(table), np.zeros(len(table), bool)
        seen[hidden] = Stored(connection, family, table, classifications).released_before(
            table[hidden]
        )
        if not family.by_wave:
            seen |= hidden & _shown_year_by_year(table, rows)
        over_years = _in_released_periods(table, pooled)
        if seen.any() or hidden[over_years.cells].any():
            unknown, sums = hidden & ~seen, masking.sums_in(family, table, classifications)
            yield table[seen | recoverable(unknown, [*sums, over_years], unknown)]


def _in_released_periods(table: Rows, pooled: Rows) -> Sums:
    """A sum for each longer period that a release has shown, if its count is still the same."""
    length = int(table.year[0] - table.year_from[0]) + 1
    parts, spare = np.divmod(pooled.year - pooled.year_from + 1, length)
    parts = np.where((parts > 1) & (spare == 0), parts, 0)
    sums = np.repeat(np.arange(len(pooled)), parts)
    wanted = pooled[sums]
    first = wanted.year_from + length * (np.arange(len(sums)) - np.searchsorted(sums, sums))
    cells = frames.find(wanted.assign(year_from=first, year=first + length - 1), table, RESULT)
    counts = np.where(cells >= 0, table.people[cells], np.nan)
    unrevised = np.isclose(np.bincount(sums, counts, len(pooled)), pooled.people)
    return Sums(cells, sums, np.ones_like(sums)).only(unrevised[sums])


def _shown_year_by_year(table: Rows, rows: Rows) -> Bools:
    shown = rows[~np.isnan(rows.value) & ~results.is_withheld(rows)]
    years = (table.year - back for back in range(table.year[0] - table.year_from[0] + 1))
    each = [frames.isin(table.assign(year=y, year_from=y), shown, RESULT) for y in years]
    return np.asarray(np.logical_and.reduce(each))


def _listed(rows: Rows) -> str:
    named = "; ".join(map(figure_named, rows[:_NAMED].records()))
    return named + (f"; and {len(rows) - _NAMED:,} more" if len(rows) > _NAMED else "")
