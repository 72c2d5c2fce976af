"""Counts against what human mortality allows."""

import numpy as np
import pandas as pd

from registry.domain import derive, likeness
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, aligned, batches
from registry.domain.kinds import ALL
from registry.domain.rows import Rows
from registry.intake.table import Table
from registry.intake.values.cells import describe_place

_USUAL = (0.002, 0.2)  # deaths a person-year, between which the ages need not be looked at
_OLD_AGE = 80


def are_usual(slices: Rows) -> pd.Series:
    """By region and year, whether the slices' totals give a crude death rate of the usual sort."""
    whole = slices[(slices.subgroup == ALL) & slices.cause.isin([ALL, ""])].frame()
    sums = whole.groupby(["region", "year", "kind", whole.sex == ALL]).total.sum()
    totals = sums.groupby(level=[0, 1, 2]).max().unstack().reindex(columns=["deaths", "population"])
    return (totals.deaths / totals.population).dropna().between(*_USUAL)


def check_rates(table: Table, deaths: Counts, people: Counts, known: Classifications) -> None:
    """Asks of more deaths than people, or under a quarter of the fewest that any country has."""
    people = derive.Totals(people, "population", known).as_loaded()
    deaths = derive.Totals(deaths.take(deaths.keys.cause == ALL), "deaths", known).as_loaded()
    deaths = likeness.like(deaths, people, known.geography)
    people, found = people.matching(deaths.keys)
    deaths, people = aligned(deaths.take(found), people.take(found))
    for rows, edges in batches(deaths.edges & people.edges):
        died, lived = deaths.banded(rows, edges), people.banded(rows, edges)
        # Gompertz's law at each band's first age, a little under Japanese women's rates.
        rates = 1e-5 * np.exp(0.09 * deaths.ages[edges])
        both = np.isfinite(died + lived)
        total, exposed, fewest = (
            np.sum(x, axis=1, where=both) for x in (died, lived, lived * rates)
        )
        few = total < fewest / 4 - 5 * np.sqrt(fewest)
        many = (total > exposed + 5 * np.sqrt(total)) & (exposed > 0)
        for at in np.flatnonzero(few | many)[:1]:
            place = deaths.keys[rows[[at]]].frame().iloc[0]
            verdict = "too few to be all their deaths" if few[at] else "more than one each"
            problem = f"{total[at]:,.10g} deaths among {exposed[at]:,.10g} people are {verdict}"
            problem += f" ({describe_place(place)})"
            is_deaths = table.kind.name == "deaths"
            if few[at] and not is_deaths:  # the fault is then with the deaths, which are stored
                table.warn(f"{problem}.")
            else:
                facts = {"one_cause": few[at], "thousands": few[at] == is_deaths}
                table.doubt(problem, "mortality", place.year, **facts)
            return


def check_sexes(table: Table) -> None:
    """Warns if old men far outnumber old women: publishers disagree on which sex is 1."""
    if table.kind.name == "population":
        old, people = table.values("age") >= _OLD_AGE, table.values("population")
        women, men = (np.nansum(people[old & table.has("sex", sex)]) for sex in ("female", "male"))
        if women >= 1000 and men >= 1.25 * women:
            ratio = f"{men / women:.1f} men for each woman from age {_OLD_AGE}"
            table.warn(f"the file has {ratio}. Check that its sexes are not swapped.")
