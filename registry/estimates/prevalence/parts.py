"""The loaded tables that each cell's prevalence rests on, and what each of them weighs."""

from itertools import product

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.counts import Counts, split
from registry.domain.kinds import ALL, CELL, SEXES
from registry.estimates.inputs import Inputs
from registry.estimates.prevalence.causes import TABLE
from registry.estimates.prevalence.populations import nearest_year, people_a_year, people_by_age
from registry.estimates.prevalence.respondents import members
from registry.methods.arrays import Floats, Ints, ratio

KEY = [*CELL, "measure", "cause"]


def parts_of_cells(inputs: Inputs, tables: pd.DataFrame) -> pd.DataFrame:
    """A row for each cell, `table` that it rests on and year that this serves, in key order."""
    regions: dict[tuple[int, int], list[str]] = {}
    for *period, region in sorted(frames.tuples(inputs.units, ["year_from", "year", "region"])):
        regions.setdefault(tuple(period), []).append(region)
    served = _years_served(tables, list(regions))
    if served.empty:
        return served
    first, last, year = (served[name].to_numpy() for name in ("year_from", "year_to", "year"))
    population = nearest_year(inputs.shared(people_a_year), served, first, last)
    places = list(zip(served.region.tolist(), served.sex.tolist(), strict=True))

    found, geography = [], inputs.known.geography
    study = ["year_from", "year_to", "year", "subgroup", "measure", "cause"]
    for rows in split(frames.groups(served, study)[0]):
        given = {places[row]: row for row in sorted(rows.tolist())}  # a pooled table has the say
        weighted, at = {place for place, row in given.items() if population[row] >= 0}, rows[0]
        for place in product(regions[first[at], last[at]], (*SEXES, ALL)):
            made_of = [place] if place in given else members(*place, weighted, geography, year[at])
            found += [(given[part], *place) for part in made_of]
    cells = pd.DataFrame(found, columns=["row", "region", "sex"]).astype(
        {"row": int, "region": "category", "sex": "category"}
    )
    parts = served.assign(population=population, surveyed=year, year=last).take(cells.row)
    parts = parts.assign(region=cells.region.array, sex=cells.sex.array)
    parts = frames.in_order(parts, [*KEY, "table"])
    by_cell = parts.groupby(frames.groups(parts, KEY)[0])
    years = by_cell.surveyed.transform("nunique")
    return parts.assign(
        tables=by_cell.table.transform("nunique"),
        years=years,
        one_a_year=by_cell.surveyed.transform("size") == years,
    )


def _years_served(tables: pd.DataFrame, periods: list[tuple[int, int]]) -> pd.DataFrame:
    """Each table beside each `year` of a period that it serves. Pooled tables come last.

    A year's table serves every period that holds it. A pooled one serves its own period alone.
    """
    years = pd.DataFrame(
        [(year, first, last) for first, last in periods for year in range(first, last + 1)],
        columns=["year", "year_from", "year_to"],
        dtype=int,
    )
    tables = tables[TABLE].assign(table=range(len(tables)))
    single = tables.year_from == tables.year
    yearly = tables[single].drop(columns="year_from").merge(years)
    return frames.concat([yearly, tables[~single].rename(columns={"year": "year_to"}).merge(years)])


def shares_of_parts(parts: pd.DataFrame, ages: Ints, exposure: Counts) -> Floats:
    """Each part's share of its cell's people in each band, among the ages counted in every part.

    With no population, years weigh the same; regions and sexes cannot be weighted.
    """
    cell, starts = frames.groups(parts, KEY)
    fine = np.union1d(exposure.ages, ages)
    people = people_by_age(exposure, parts.population.to_numpy(), fine)
    counted = np.logical_and.reduceat(~np.isnan(people), starts)[cell]
    bands = np.searchsorted(fine, ages)
    weights = np.where(
        np.logical_or.reduceat(counted, bands, axis=1),
        np.add.reduceat(np.where(counted, people, 0), bands, axis=1).clip(1e-9),
        np.where(parts.one_a_year, 1, np.nan)[:, None],
    )
    return ratio(weights, np.add.reduceat(weights, starts)[cell])
