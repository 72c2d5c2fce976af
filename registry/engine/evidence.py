"""Before any total is derived: what the loaded counts show about wholes and their parts."""

from collections.abc import Collection, Iterator
from functools import partial

import numpy as np
import sqlalchemy as sa

from registry.domain import boundary_changes, derive, frames, restatements, shortfalls
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts
from registry.domain.findings import OF_PARTS_SHORT, OF_RESTATEMENTS, OF_THE_MAP, Finding, Shown
from registry.domain.kinds import ALL, EVERY_CAUSE, FACT_KINDS, KINDS
from registry.domain.rows import Rows
from registry.engine.years import every_year, in_batches, with_pooled_ends
from registry.store import facts, journal

_COUNTS = [kind.name for kind in KINDS.values() if kind.additive]
_COMPARED = [*_COUNTS, "life-table"]
_OF_MAPS = (*OF_THE_MAP, *OF_RESTATEMENTS)


def with_findings(
    connection: sa.Connection, stored: Classifications, touched: set[int], anew: bool = False
) -> Classifications:
    """The classifications with what the counts show, compared again in the `touched` years.

    Undated changes of boundaries are looked for if their inputs have changed, or if `anew`.
    """
    if not touched:
        return stored
    dates = [each for each in stored.findings if each.finding in OF_THE_MAP]
    if anew or not journal.kinds_not_computed(connection).isdisjoint(["population", "regions"]):
        dates = _dates(connection, stored.declared)
    dated = stored.showing(dates)
    mapped = dated.showing([*dated.findings, *_restatements(connection, dated)])
    if {*mapped.findings} != {each for each in stored.findings if each.finding in _OF_MAPS}:
        touched = touched | every_year(connection)
    pooled = facts.pooled_periods(connection)
    touched = with_pooled_ends(touched, pooled)
    renewed = (*_OF_MAPS, Shown.OTHER_YEAR)
    found = [e for e in stored.findings if e.finding not in renewed and e.year not in touched]
    for years in in_batches(connection, touched):
        read = {year for first, last in pooled if last in years for year in range(first, last)}
        shown = _of_totals(connection, mapped, read.union(years))
        found += [each for each in shown if each.year in years]
    found += _of_other_years(connection, mapped, found)
    return stored.showing([*mapped.findings, *found])


def _dates(connection: sa.Connection, declared: Classifications) -> list[Finding]:
    """The first and last years that populations show for regions declared without any."""
    if not declared.region_tree.parents:
        return []
    totals = facts.population_totals(connection)
    # Both sexes together stand in only where they are not given apart.
    totals = frames.in_order(totals, ["both_sexes"]).drop_duplicates(["region", "year"])
    people = totals.pivot(index="region", columns="year", values="total")
    return boundary_changes.inferred(people, declared)


def _restatements(connection: sa.Connection, dated: Classifications) -> list[Finding]:
    if not (regions := restatements.regions_concerned(dated.geography)):
        return []
    kinds = [kind for kind in FACT_KINDS if kind != "panel"]
    slices = facts.current_slices(connection, kinds, regions=regions)
    return restatements.shown(facts.held(slices, dated.geography), dated)


def _of_totals(
    connection: sa.Connection, classifications: Classifications, years: Collection[int]
) -> list[Finding]:
    """The totals of those years that their parts add up to, and those that they do not.

    Slices' stored totals are compared first. Facts are read only for a year in which they differ,
    as they also do when parts and whole cover different ages.
    """
    if not _has_totals(connection, classifications, years):
        return []
    held = facts.held(facts.current_slices(connection, _COMPARED, years), classifications.geography)
    slices = held[held.kind.isin(_COUNTS)]
    totals = {
        kind: facts.totals(KINDS[kind], rows) for kind, rows in frames.by(slices, "kind").items()
    }
    compared = shortfalls.comparisons(totals, classifications)
    if compared.differs.any():
        doubtful = np.isin(slices.year, compared.year[compared.differs])
        # A period's total may be set against the single years of its parts.
        doubtful |= (slices.year_from < slices.year).any()
        counts = {
            kind: facts.counts(connection, KINDS[kind], rows)
            for kind, rows in frames.by(slices[doubtful], "kind").items()
        }
        settled = compared[~np.isin(compared.year, slices.year[doubtful])]
        compared = Rows.concat([settled, shortfalls.comparisons(counts, classifications)])
    return [
        *shortfalls.with_one_part(held, classifications),
        *shortfalls.agreements(compared),
        *shortfalls.differences(compared),
    ]


def _has_totals(
    connection: sa.Connection, classifications: Classifications, years: Collection[int]
) -> bool:
    """Whether a slice of those years could also be had as a sum."""
    has_any = partial(facts.any_total, connection, _COMPARED, years)
    if has_any(classifications.geography.totals, [*classifications.cause_tree.children]):
        return True
    return has_any((), [EVERY_CAUSE]) and has_any((), [ALL])


def _of_other_years(
    connection: sa.Connection, classifications: Classifications, found: list[Finding]
) -> Iterator[Finding]:
    """Where no year has both a total and its parts, the nearest two years are compared."""
    geography = classifications.geography
    settled = {each.region for each in found if each.finding in (Shown.AGREED, *OF_PARTS_SHORT)}
    unchecked = [r for r in geography.totals - settled if not geography.is_declared_whole(r)]
    if not unchecked:
        return
    own = facts.current_slices(connection, [*shortfalls.FALL], regions=unchecked)
    for kind, loaded in frames.by(own, "kind").items():
        regions = frames.distinct(loaded.region)
        slices = facts.current_slices(connection, [kind], regions=geography.within(*regions))
        slices = facts.held(slices, geography)

        def of_totals(counts: Counts, kind: str = kind, regions: list[str] = regions) -> Counts:
            sums = derive.Totals(counts, kind, classifications).as_loaded()
            return sums.take(sums.keys.region.isin(regions))

        pairs = shortfalls.nearest_periods(of_totals(facts.totals(KINDS[kind], slices)), geography)
        if len(pairs):
            near = slices[np.isin(slices.year, [*pairs.year, *pairs.own_to])]
            counts = of_totals(facts.counts(connection, KINDS[kind], near))
            yield from shortfalls.across_years(counts, pairs, kind)
