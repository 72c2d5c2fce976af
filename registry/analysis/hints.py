"""Advice that `status` gives. To add some, write a function and list it in `HINTS`."""

import shlex
import tomllib
from collections.abc import Iterator

import sqlalchemy as sa

from registry.analysis.closure_effect import closure_effect
from registry.analysis.holdings import Holdings, periods_listed, years_listed
from registry.analysis.missing_sums import mismatches
from registry.analysis.snapshot import Snapshot
from registry.domain.avoidable import TALLIED
from registry.domain.derive import is_cause
from registry.domain.errors import listed
from registry.domain.findings import OF_THE_MAP, Shown
from registry.domain.kinds import ALL
from registry.domain.likeness import Doubt
from registry.store import journal, schema

_HAD_CODES = "ICD codes into"  # in the notes of a load of coded deaths
_MOST_REGIONS = 5  # whose life tables are rebuilt to try the other closure


def inferred_boundaries(snap: Snapshot, _: Holdings) -> Iterator[str]:
    said = {
        Shown.FIRST_YEAR: "begins in",
        Shown.LAST_YEAR: "ends in",
        Shown.NEW_BOUNDARY: "has new boundaries from",
    }
    found = [each for each in snap.classifications.findings if each.finding in OF_THE_MAP]
    if changes := [f"{each.region} {said[Shown(each.finding)]} {each.year}" for each in found]:
        yield (
            f"By their populations, {listed(changes, 6)}. Their parents' sums rest on this, and "
            "are flagged. To confirm it, give the regions first_year and last_year."
        )


def short_sums(snap: Snapshot, _: Holdings) -> Iterator[str]:
    """Sexes and causes that a loaded total has shown to fall short."""
    found: dict[tuple[str, str], list[tuple[str, int]]] = {}
    partly_divided = snap.classifications.partly_divided
    for each in snap.classifications.findings:
        if each.finding == Shown.SEXES_SHORT:
            told = f"Women's and men's {each.kind}", "both sexes together"
        elif each.finding == Shown.CAUSES_SHORT and each.cause == ALL:
            told = f"The complete lists of {each.kind} by cause", "all causes"
        elif each.finding == Shown.CAUSES_SHORT and each.cause in partly_divided:
            told = f"The {each.kind} of the children of {each.cause}", each.cause
        else:
            continue
        found.setdefault(told, []).append((each.region, each.year))
    for (parts, total), places in list(found.items())[:_MOST_REGIONS]:
        regions, years = zip(*places, strict=True)
        yield (
            f"{parts} fall short of the total ({listed(sorted({*regions}), 4)}; "
            f"{years_listed(years)}), so they are not added up. Load {total} for every year."
        )


def unchecked_sums(_: Snapshot, held: Holdings) -> Iterator[str]:
    """Where a region's own count is set against its parts', with nothing to check them by."""
    found: dict[tuple[str, str], dict[str, list[tuple[int, int]]]] = {}
    for (doubt, region, summed, unsummed), concerned in mismatches(held).items():
        if doubt == Doubt.PARTS_UNCHECKED:
            periods = [period for periods in concerned.values() for period in periods]
            found.setdefault((unsummed, summed), {})[region] = periods
    for (unsummed, summed), by_region in found.items():
        when = periods_listed(period for periods in by_region.values() for period in periods)
        yield (
            f"{listed(sorted(by_region), 4)}: its own {unsummed} is set against its regions' "
            f"{summed} ({when}), and nothing shows that those regions are all of it. Declare it "
            "`whole`, `true` or `false`, or load one year's population for both it and its regions."
        )


def unknown_maps(_: Snapshot, held: Holdings) -> Iterator[str]:
    """Counts of the years before a change of boundaries that may be on either map."""
    found = [e for e in held.classifications.findings if e.finding == Shown.MAP_UNKNOWN]
    for kind in sorted({each.kind for each in found}):
        regions, years = zip(*((e.region, e.year) for e in found if e.kind == kind), strict=True)
        yield (
            f"{listed(sorted({*regions}), 4)}: nothing shows which map the {kind} of "
            f"{years_listed(years)} came on, that of the time or a later one, so figures are "
            "flagged parts_unchecked. Load all the regions of the change in one file, and give a "
            "new region its `split_from`."
        )


def closure(snap: Snapshot, _: Holdings) -> Iterator[str]:
    rows, above = schema.life_table_rows.c, snap.geography.above
    tops = [region for region in sorted(snap.classifications.regions) if above(region) == region]
    for region in tops[:_MOST_REGIONS]:
        periods = sa.select(rows.year_from, rows.year).where(rows.region == region)
        latest = periods.order_by(rows.year.desc(), rows.year_from.desc()).limit(1)
        for first, last in snap.connection.execute(latest).all():
            if effect := closure_effect(snap, region, first, last):
                yield str(effect)


def small_areas(snap: Snapshot, _: Holdings) -> Iterator[str]:
    if snap.settings.by_key()["small_areas.model"]:
        return
    rows = schema.results.c
    too_small = rows.flags.contains("small_population") | rows.flags.contains("wide_interval")
    query = sa.select(rows.region).distinct()
    query = query.where(rows.indicator == "life_expectancy", rows.age == 0, too_small)
    regions = snap.connection.scalars(query)
    if small := sorted(region for region in regions if snap.geography.above(region) != region):
        yield (
            f"Too small for a life table of their own: {listed(small, 4)}. Pool years with "
            "life_table.periods, or model them: `evsi settings small_areas.model=true`."
        )


def files_to_load_again(snap: Snapshot, held: Holdings) -> Iterator[str]:
    """Files whose ICD codes were not tallied as avoidable. Oldest first, as they must be loaded."""
    slices = held.slices
    untallied = slices[(slices.kind == "deaths") & (slices.basis != TALLIED) & is_cause(slices)]
    if not len(untallied):
        return
    loads = journal.loads(snap.connection).sort_values("load_id")
    loads = loads[loads.load_id.isin(untallied.load_id) & loads.notes.str.contains(_HAD_CODES)]
    for load in loads.itertuples():
        mapping = tomllib.loads(load.mapping)
        if mapping.get("icd") != "icd9":
            year = mapping.get("set", {}).get("year")  # which --like does not repeat
            command = f"evsi load deaths {shlex.quote(load.file_name)} --like {load.load_id}"
            yield (
                f"For avoidable mortality, load {load.file_name} again, if it has ICD-10 codes: "
                f"`{command}{f' --set year={year}' if year else ''}`."
            )


HINTS = (
    *(inferred_boundaries, short_sums, unchecked_sums, unknown_maps),
    *(closure, small_areas, files_to_load_again),
)
