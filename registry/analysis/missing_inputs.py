"""What cannot be computed yet, and for want of what. Only the slices' keys are looked at."""

from collections.abc import Iterable, Iterator

import numpy as np

from registry.analysis.holdings import Holdings, periods_listed
from registry.analysis.missing_sums import sums_not_made, unlike_sides
from registry.domain import derive, frames
from registry.domain.errors import listed
from registry.domain.kinds import ALL, CELL, PLACE
from registry.domain.rows import Rows

MOST_LINES = 10  # for one problem
_INCOMPLETE = " (those by cause were not loaded with --complete)"
_BOTH = "life expectancy and EVSI"


def missing_inputs(held: Holdings) -> list[str]:
    return [
        *_of_places(held),
        *_of_periods(held),
        *_capped("sums of regions", sums_not_made(held)),
        *_capped("counts of different ground", unlike_sides(held)),
    ]


def _of_places(held: Holdings) -> Iterator[str]:
    people, deaths, table = map(held.has, ("population", "deaths", "life-table"))
    counted, some_deaths = people & deaths, held.has_any("deaths")
    pooled_deaths = ~deaths & held.only_pooled("deaths")
    pooled_people = ~people & held.only_pooled("population")
    health = held.has("prevalence") | held.has("survey")
    pooled_health, some_days = held.only_pooled("prevalence"), held.has_any("hospital-days")
    no_deaths = ~deaths & ~table & ~pooled_deaths
    is_year = held.places.year == held.places.year_from
    one_period = "came pooled over other years, and serve only their own period"
    for problem, wrong in {
        f"{_BOTH}, population missing": ~people & ~table & ~pooled_people,
        f"{_BOTH}, all-cause deaths missing": no_deaths & ~some_deaths,
        f"{_BOTH}, all-cause deaths missing{_INCOMPLETE}": no_deaths & some_deaths,
        f"{_BOTH}, the deaths {one_period}": pooled_deaths & ~table,
        f"{_BOTH}, the populations {one_period}": pooled_people & ~table,
        "EVSI, prevalence or survey missing": (counted | table) & ~health & ~pooled_health,
        f"EVSI, the prevalences {one_period}": (counted | table) & ~health & pooled_health,
        "life expectancy, a published table needs 1 among life_table.periods": (
            table & ~counted & is_year & (1 not in held.settings.periods)
        ),
        "hospital days and gains, which need population and all-cause deaths": (
            table & ~counted & (some_days | some_deaths)
        ),
        f"hospital days, all-cause days missing{_INCOMPLETE}": (
            some_days & ~held.has("hospital-days")
        ),
    }.items():
        yield from _lines(problem, held.places[wrong])


def _of_periods(held: Holdings) -> Iterator[str]:
    """The periods of the settings that lack a year inside a series, or that it is too short for."""
    years = held.places[(held.places.year == held.places.year_from) & held.has("deaths")]
    series = frames.groups(years, [c for c in PLACE if c != "year"])
    first, last = (series.reduced(end, years.year)[series.number] for end in (np.fmin, np.fmax))
    for length in (each for each in held.settings.periods if each > 1):
        periods = years.assign(year_from=years.year - length + 1)
        due = (periods.year_from >= first) | (years.year == last)
        deaths, geography = held.totals("deaths"), held.classifications.geography_of("deaths")
        whole = derive.in_periods(deaths, periods, geography, "nothing")
        lacking = due & (whole.find(periods) < 0) & (deaths.find(periods) < 0)
        problem = f"periods of {length} years, deaths missing for some of their years"
        yield from _lines(problem, periods[lacking])


def _lines(problem: str, places: Rows) -> Iterator[str]:
    """Regions that lack the same years share a line."""
    periods: dict[str, set[tuple[int, int]]] = {}
    for region, last, first, _, subgroup in places.tuples(*CELL):
        name = region if subgroup == ALL else f"{region} ({subgroup})"
        periods.setdefault(name, set()).add((first, last))
    alike: dict[frozenset[tuple[int, int]], list[str]] = {}
    for name in sorted(periods):
        alike.setdefault(frozenset(periods[name]), []).append(name)
    lines = (f"{problem}: {listed(names, 6)}; {periods_listed(p)}" for p, names in alike.items())
    yield from _capped(problem, lines)


def _capped(problem: str, lines: Iterable[str]) -> Iterator[str]:
    every = list(lines)
    yield from every[:MOST_LINES]
    if len(every) > MOST_LINES:
        yield f"{problem}: and {len(every) - MOST_LINES:,} more lines like these"
