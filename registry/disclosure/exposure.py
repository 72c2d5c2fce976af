"""What a release can no longer protect: small counts that earlier releases help to work out."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.disclosure import masking
from registry.disclosure.stored import Stored
from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import ALL, RESULT
from registry.estimates.family import Family
from registry.indicators.catalogue import FAMILIES
from registry.methods.arrays import Bools
from registry.methods.disclosure import Sums, recoverable, small
from registry.store import releases, results, schema

_NAMED = 5


def warnings(
    connection: sa.Connection, classifications: Classifications, minimum: int
) -> list[str]:
    """For the present figures, were they released beside those already released."""
    found = []
    exposed = [
        rows
        for family in FAMILIES
        for rows in _exposed(connection, family, classifications, minimum)
    ]
    if exposed:
        found.append(
            "Figures that are withheld can be worked out from those of an earlier release, or from "
            f"their single years: {_listed(frames.concat(exposed))}. To keep them secret, do not "
            "publish the revised totals that hold them, or pool more years."
        )
    if not minimum and len(freed := releases.figures(connection, withheld=True)):
        found.append(
            f"disclosure.min_count is 0, so what earlier releases withheld is shown: "
            f"{_listed(freed[RESULT].drop_duplicates())}. Raise it to withhold them again."
        )
    return found


def _exposed(
    connection: sa.Connection, family: Family, classifications: Classifications, minimum: int
) -> Iterator[pd.DataFrame]:
    """Withheld figures on small counts, which a reader has or can find by subtraction."""
    withheld = results.withheld(connection, indicator=family.codes)
    for code, masks in withheld.groupby("indicator"):
        periods = masks[["year_from", "year"]].drop_duplicates().to_numpy().tolist()
        pooled = releases.figures(connection, withheld=False, pooled=True, indicator=[code])
        pooled = pooled[:0] if family.by_wave else pooled
        periods += frames.tuples(pooled, ["year_from", "year"])
        years = {year for first, last in periods for year in range(first, last + 1)}
        rows = results.read(connection, schema.results, indicator=[code], year=years)
        rows = frames.in_order(rows, schema.results.primary_key.columns.keys())
        for at in masking.tables(family, rows):
            table = frames.take(rows, at)
            hidden = results.is_withheld(table)
            seen = np.zeros(len(table), bool)
            seen[hidden] = Stored(connection, family, table, classifications).released_before(
                table[hidden]
            )
            if not family.by_wave:
                seen |= hidden & _shown_year_by_year(table, rows)
            over_years = _in_released_periods(table, pooled)
            if seen.any() or hidden[over_years.cells].any():
                unknown, sums = hidden & ~seen, masking.sums_in(family, table, classifications)
                seen |= recoverable(unknown, [*sums, over_years], unknown)
                if (found := seen & small(table.people.to_numpy(), minimum)).any():
                    yield table[found]


def _in_released_periods(table: pd.DataFrame, pooled: pd.DataFrame) -> Sums:
    """A sum for each longer period that a release has shown, if its count is still the same."""
    length = int(table.year[0] - table.year_from[0]) + 1
    parts, spare = np.divmod((pooled.year - pooled.year_from).to_numpy(int) + 1, length)
    parts = np.where((parts > 1) & (spare == 0), parts, 0)
    sums = np.repeat(np.arange(len(pooled)), parts)
    wanted = frames.take(pooled, sums)
    first = wanted.year_from + length * wanted.groupby(sums).cumcount()
    cells = frames.find(wanted.assign(year_from=first, year=first + length - 1), table, RESULT)
    counts = np.where(cells >= 0, table.people.to_numpy()[cells], np.nan)
    unrevised = np.isclose(np.bincount(sums, counts, len(pooled)), pooled.people.to_numpy(float))
    return Sums(cells, sums, np.ones_like(sums)).only(unrevised[sums])


def _shown_year_by_year(table: pd.DataFrame, rows: pd.DataFrame) -> Bools:
    shown = rows[rows.value.notna() & ~results.is_withheld(rows)]
    years = (table.year - back for back in range(table.year[0] - table.year_from[0] + 1))
    each = [frames.find(table.assign(year=y, year_from=y), shown, RESULT) >= 0 for y in years]
    return np.asarray(np.logical_and.reduce(each))


def _listed(rows: pd.DataFrame) -> str:
    named = []
    for row in rows[:_NAMED].itertuples():
        period = row.year if row.year == row.year_from else f"{row.year_from}-{row.year}"
        others = [c for c in (row.subgroup, row.measure, row.state, row.cause) if c and c != ALL]
        about = ", ".join([row.region, str(period), row.sex, *others])
        named.append(f"{row.indicator} at {row.age} ({about})")
    return "; ".join(named) + (f"; and {len(rows) - _NAMED:,} more" if len(rows) > _NAMED else "")
