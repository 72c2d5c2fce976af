"""The loaded tables that each cell's prevalence rests on, and what each of them weighs."""

from itertools import chain

import numpy as np

from registry.domain import frames, likeness
from registry.domain.counts import Counts
from registry.domain.derive.regions import in_years, with_restatements
from registry.domain.geography import Geography
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.estimates.prevalence import cells
from registry.estimates.prevalence.causes import TABLE
from registry.estimates.prevalence.populations import nearest_year, people_a_year, people_by_age
from registry.methods.arrays import Bools, Floats, Ints, ratio

KEY = [*CELL, "measure", "cause"]
_PERIOD = ["year_from", "year_to"]


def parts_of_cells(inputs: Inputs, kind: str, tables: Rows) -> Rows:
    """A row for each cell, `table` that it rests on and year that this serves, in key order."""
    served = _years_served(
        tables, sorted(frames.distinct_rows(inputs.units, ["year_from", "year"]))
    )
    if not len(served):
        return served
    served = _with_weights(inputs, kind, served)
    usable = np.isin(np.arange(len(tables)), served.table[served.population >= 0])
    found = cells.in_periods(inputs, kind, tables[TABLE], usable)
    cell = np.arange(len(found.keys)).repeat([*map(len, found.terms)])
    terms = found.keys[cell].assign(
        table=np.fromiter(chain(*found.terms), int), cover=found.covers[cell], cell=cell
    )
    term, row = frames.pairs(terms.assign(year_to=terms.year), served, ["table", *_PERIOD])
    parts, served = terms[term], served[row]
    is_weighted = (parts.region != served.region) | (parts.sex != served.sex)
    parts = parts.assign(
        population=served.population,
        surveyed=served.year,
        flags=found.flags[parts.cell] | np.where(is_weighted, served.flags, 0),
    )
    parts = parts[~np.isin(parts.cell, parts.cell[is_weighted & (parts.population < 0)])]
    parts = frames.in_order(parts, [*KEY, "table"])
    by_cell = frames.groups(parts, KEY)
    years = by_cell.variety(parts.surveyed)
    return parts.assign(
        tables=by_cell.variety(parts.table),
        years=years,
        one_a_year=by_cell.sums()[by_cell.number] == years,
    )


def _with_weights(inputs: Inputs, kind: str, served: Rows) -> Rows:
    """The tables with their `population`, a row of `people_a_year` or -1, and its `flags`."""
    people, geography = inputs.shared(people_a_year), inputs.classifications.geography_of(kind)
    at = nearest_year(people, served, served.year_from, served.year_to)
    years = served[["region", "year"]].assign(year_from=served.year)
    own = with_restatements(Counts.of_keys(years), geography).covers
    is_alike, flags = likeness.set_against(years, own, people.at(at, years).covers, geography)
    is_alike &= ~_across_a_break(years, people, at, geography)
    return served.assign(population=np.where(is_alike, at, -1), flags=flags)


def _across_a_break(years: Rows, people: Counts, at: Ints, geography: Geography) -> Bools:
    """Where the people are those of another year, in which the region had other ground."""
    lent, found = np.flatnonzero(at >= 0), np.zeros(len(at), bool)
    own, theirs = years.year[lent], people.keys[at[lent]]
    nearest = own.clip(theirs.year_from, theirs.year)
    between = theirs.assign(year_from=np.minimum(own, nearest) + 1, year=np.maximum(own, nearest))
    found[lent] = in_years(between, geography.breaks)
    return found


def _years_served(tables: Rows, periods: list[tuple[int, int]]) -> Rows:
    """Each table beside each `year` of a period that it serves.

    A year's table serves every period that holds it. A pooled one serves its own period alone.
    """
    each_year = [(year, first, last) for first, last in periods for year in range(first, last + 1)]
    years = Rows.listed(each_year, year=int, year_from=int, year_to=int)
    tables = tables[TABLE].assign(table=np.arange(len(tables)))
    single = tables.year_from == tables.year
    yearly, pooled = tables[single].without("year_from"), tables[~single].renamed(year="year_to")
    return Rows.concat([frames.join(yearly, years), frames.join(pooled, years)])


def shares_of_parts(parts: Rows, ages: Ints, exposure: Counts) -> Floats:
    """Each part's share of its cell's people in each band, among the ages counted in every part.

    With no population, years weigh the same; regions and sexes cannot be weighted.
    """
    cell, starts = frames.groups(parts, KEY)
    fine = np.union1d(exposure.ages, ages)
    people = people_by_age(exposure, parts.population, fine)
    counted = np.logical_and.reduceat(~np.isnan(people), starts)[cell]
    bands = np.searchsorted(fine, ages)
    weights = np.where(
        np.logical_or.reduceat(counted, bands, axis=1),
        np.add.reduceat(np.where(counted, people, 0), bands, axis=1).clip(1e-9),
        np.where(parts.one_a_year, 1, np.nan)[:, None],
    )
    return ratio(weights, np.add.reduceat(weights, starts)[cell])
