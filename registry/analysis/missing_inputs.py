"""What cannot be computed yet, and for want of what. Only the slices' keys are looked at."""

from collections.abc import Iterable, Iterator

import pandas as pd

from registry.analysis.holdings import Holdings, periods_listed
from registry.analysis.snapshot import Snapshot
from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.findings import Finding, Shown
from registry.domain.kinds import ALL, CELL, PERIOD, PLACE

MOST_LINES = 10  # for one problem
_INCOMPLETE = " (those by cause were not loaded with --complete)"
_BOTH = "life expectancy and EVSI"


def missing_inputs(snapshot: Snapshot, slices: pd.DataFrame) -> list[str]:
    """`slices` are the current ones that hold something."""
    held = Holdings(snapshot, slices)
    problems = (_of_places, _of_periods, _of_parents, _of_changed_parts, _of_shortfalls)
    return [line for lines in problems for line in lines(held)]


def _of_places(held: Holdings) -> Iterator[str]:
    people, deaths, table = map(held.has, ("population", "deaths", "life-table"))
    counted, some_deaths = people & deaths, held.has_any("deaths")
    pooled_deaths = ~deaths & held.only_pooled("deaths")
    pooled_people = ~people & held.only_pooled("population")
    health = held.has("prevalence") | held.has("survey")
    pooled_health, some_days = held.only_pooled("prevalence"), held.has_any("hospital-days")
    no_deaths = ~deaths & ~table & ~pooled_deaths
    is_year = (held.places.year == held.places.year_from).to_numpy()
    own_period = "came pooled over other years, and serve only their own period"
    for problem, wrong in {
        f"{_BOTH}, population missing": ~people & ~table & ~pooled_people,
        f"{_BOTH}, all-cause deaths missing": no_deaths & ~some_deaths,
        f"{_BOTH}, all-cause deaths missing{_INCOMPLETE}": no_deaths & some_deaths,
        f"{_BOTH}, the deaths {own_period}": pooled_deaths & ~table,
        f"{_BOTH}, the populations {own_period}": pooled_people & ~table,
        "EVSI, prevalence or survey missing": (counted | table) & ~health & ~pooled_health,
        f"EVSI, the prevalences {own_period}": (counted | table) & ~health & pooled_health,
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
    series = years.year.groupby(frames.groups(years, [c for c in PLACE if c != "year"])[0])
    for length in (each for each in held.settings.periods if each > 1):
        periods = years.assign(year_from=years.year - length + 1)
        due = (periods.year_from >= series.transform("min")) | (
            years.year == series.transform("max")
        )
        lacking = (held.years_held("deaths", periods) < length) & due
        lacking &= held.totals("deaths").find(periods) < 0
        problem = f"periods of {length} years, deaths missing for some of their years"
        yield from _lines(problem, periods[lacking])


def _lines(problem: str, places: pd.DataFrame) -> Iterator[str]:
    """Regions that lack the same years share a line."""
    periods: dict[str, set[tuple[int, int]]] = {}
    for region, last, first, _, subgroup in places[CELL].itertuples(index=False):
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


def _regions_held(held: Holdings, kind: str) -> Iterator[tuple[tuple[int, int], set[str]]]:
    keys = held.totals(kind).keys
    for period, regions in keys[keys.subgroup == ALL].groupby(["year_from", "year"]).region:
        yield period, set(regions.unique())


def _of_parents(held: Holdings) -> Iterator[str]:
    found: dict[tuple[str, str, str], list[tuple[int, int]]] = {}
    for kind in sorted({*held.slices.kind.unique()} - {"life-table"}):
        geography = held.known.geography_of(kind)
        for period, present in _regions_held(held, kind):
            for total in sorted({*geography.totals} - present):
                parts = geography.parts(total, period[1])
                absent = [part for part in parts if part not in present]
                if 0 < len(absent) < len(parts) and geography.exists(total, period[1]):
                    found.setdefault((total, kind, listed(absent, 6)), []).append(period)
    lines = (
        f"{total} as the sum of its regions, {kind} missing: {absent}; {periods_listed(periods)}"
        for (total, kind, absent), periods in found.items()
    )
    yield from _capped("sums of regions", lines)


def _of_changed_parts(held: Holdings) -> Iterator[str]:
    """The sums of pooled counts that are not made, because the map changed within their period."""
    lines = []
    for kind in ("population", "deaths", "hospital-days"):
        sums = held.totals(kind).keys
        sums = sums[(sums.year_from < sums.year) & (sums.subgroup == ALL)]
        sums = sums[frames.find(sums, held.slices[held.slices.kind == kind], PERIOD) < 0]
        sums = sums[held.years_held(kind, sums) <= sums.year - sums.year_from]
        for (first, last), totals in sums.groupby(["year_from", "year"]).region:
            if changed := held.known.geography_of(kind).unsteady(first, last) & {*totals}:
                lines.append(
                    f"{listed(sorted(changed), 6)} as the sum of its regions' {kind}, "
                    f"{periods_listed([(first, last)])}: its regions changed within the period. "
                    f"Load its own {kind}, or theirs year by year"
                )
    yield from _capped("sums of regions", lines)


def _of_shortfalls(held: Holdings) -> Iterator[str]:
    """The sums whose parts are all there, and that are not made."""
    found: dict[tuple[str, str], list[tuple[int, int]]] = {}
    for kind in ("population", "deaths", "hospital-days"):
        geography = held.known.geography_of(kind)
        for period, present in _regions_held(held, kind):
            for each in geography.map_of(period[1]).declared:
                if not each.whole and each.total not in present and present >= {*each.parts}:
                    found.setdefault((each.total, kind), []).append(period)
    lines = (
        f"{total} as the sum of its regions' {kind}, {periods_listed(periods)}: {why}"
        for (total, kind), periods in found.items()
        if (why := _why_not_whole(held, total, kind))
    )
    yield from _capped("sums of regions", lines)


def _why_not_whole(held: Holdings, total: str, kind: str) -> str:
    declared = held.known.regions[total].whole if total in held.known.regions else None
    shown = [
        each
        for each in held.known.findings
        if each.region == total
        and each.finding in (Shown.REGIONS_DIFFER, Shown.UNPLACED)
        and each.bears_on(kind)
    ]
    if declared is False:  # the user knows
        return ""
    if not shown and any(
        e.region == total and e.finding == Shown.UNCHECKED for e in held.known.findings
    ):
        return "nothing shows that its only region is all of it. If so, declare it `whole`"
    if not shown:
        return "some of its members did not exist then. Date its rows, or declare `merged_into`"
    worst: Finding = max(shown, key=lambda each: abs(each.share - 1))
    remedy = ", or declare it `whole`" * (not declared and worst.share < 1)
    return (
        f"they add up to {worst.share:.1%} of its own {worst.kind} of {worst.year}. "
        f"Load its own {kind}{remedy}"
    )
