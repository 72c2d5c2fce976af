"""Recomputation: only what is stale, a few years at a time, inside the caller's transaction."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache

import sqlalchemy as sa

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.errors import EvsiError
from registry.domain.rows import Rows
from registry.engine import evidence, plan
from registry.engine.changes import Changes
from registry.engine.run import Run
from registry.engine.years import every_year, in_batches, with_pooled_ends
from registry.indicators import catalogue
from registry.store import bulk, entries, facts, findings, journal, results, schema

Progress = Callable[[str, int, int], None]  # what is being done, steps done, steps in all
_Place = tuple[str, str, int]  # a kind, a region and a year


def _methods_changed(connection: sa.Connection) -> bool:
    """Whether the stored results come from other versions of the methods than these."""
    key = ["indicator", "version"]
    stored = frames.distinct_rows(results.catalogue(connection), key)
    return bool(stored) and stored != frames.distinct_rows(catalogue.rows(), key)


def has_work(connection: sa.Connection) -> bool:
    return bool(results.stale_places(connection)) or _methods_changed(connection)


def require_fresh(connection: sa.Connection) -> None:
    """Nothing is published from results that a load has outdated."""
    if has_work(connection):
        raise EvsiError("Some results are out of date. Run `evsi compute` first.")


def mark_stale(connection: sa.Connection, slices: Rows) -> None:
    """Mark the regions and years that changed slices can reach. Fingerprints later narrow that."""
    classifications, places = entries.classifications(connection), _places(slices)
    if followed := {region for kind, region, _ in places if kind == "panel"}:
        waves = (each for each in _places(facts.places(connection)) if each[0] == "panel")
        places |= {each for each in waves if each[1] in followed}  # each bears on all the others
    places |= {(kind, region, year - 1) for kind, region, year in places if kind == "population"}
    containing = cache(classifications.geography.containing)
    reached = {(kind, total, year) for kind, region, year in places for total in containing(region)}
    stale = {(region, year) for _, region, year in reached}
    stale.update(_resting_on(connection, reached, classifications))
    results.mark_stale(connection, stale)


def _places(slices: Rows) -> set[_Place]:
    return frames.distinct_rows(slices, ["kind", "region", "year"])


def _resting_on(
    connection: sa.Connection, changed: set[_Place], classifications: Classifications
) -> Iterator[tuple[str, int]]:
    """The regions and years of the families whose scope, wider than a region, has changed."""
    if not classifications.geography.totals:
        return
    settings, read = journal.settings(connection), defaultdict[Callable[[str], str], set[str]](set)
    for family in catalogue.FAMILIES:
        if family.is_enabled(settings) and (
            widen := plan.widening(family, classifications, settings)
        ):
            read[widen].update(family.reads)
    for widen, kinds in read.items():
        years: dict[str, set[int]] = {}
        for kind, scope, year in changed:
            if kind in kinds:
                years.setdefault(scope, set()).add(year)
        for region in classifications.geography.within(*years):
            yield from ((region, year) for year in years.get(widen(region), ()))


def mark_reclassified(
    connection: sa.Connection, kind: str, before: Classifications, after: Classifications
) -> None:
    """Mark what a declaration can reach: for regions, those whose parts or ground it changes."""
    if before.structure(kind) == after.structure(kind):
        return
    loaded, computed = facts.places(connection), results.computed_places(connection)
    if kind in ("regions", "groupings"):
        old, new = before.declared.geography, after.declared.geography
        changed = old.differences(new)
        # Dates that were inferred, or will be, hang on what is declared of any sibling.
        redeclared = {code for code, _ in old.areas.items() ^ new.areas.items()}
        changed |= {e.areas[c].parent for e in (old, new) for c in redeclared & e.areas.keys()}
        changed |= redeclared | {each.region for each in {*old.memberships} ^ {*new.memberships}}
        computed = computed[computed.region.isin(changed)]
        inside = frames.join(loaded, new.containers(loaded.region.distinct()))
        loaded = inside.assign(region=inside.within)[inside.within.isin(changed)]
    mark_stale(connection, loaded)
    results.mark_stale(connection, frames.distinct_rows(computed, ["region", "year"]))


def recompute(
    connection: sa.Connection,
    revision: int,
    *,
    look_everywhere: bool = False,
    force: bool = False,
    progress: Progress | None = None,
) -> Changes:
    """Bring all results up to date. With `force`, even those whose fingerprint is unchanged."""
    stored, settings = entries.classifications(connection), journal.settings(connection)
    stored.standard(settings.standard)  # neither a setting nor a revert may leave it unknown
    marked = results.stale_places(connection)
    everywhere = look_everywhere or force or _methods_changed(connection)
    touched = {year for _, year in marked} | (every_year(connection) if everywhere else set())
    classifications = evidence.with_findings(connection, stored, touched, everywhere)
    if classifications is not stored:
        findings.replace(connection, classifications.findings, revision)
        if classifications.shown != stored.shown:
            touched, everywhere = touched | every_year(connection), True
    results.replace_catalogue(connection, catalogue.rows())

    reached = None if everywhere else {region for region, _ in marked}
    run = Run.start(connection, revision, classifications, settings, force, reached)
    _update_periods(run, touched, progress)
    if touched and facts.ever_loaded(connection, "panel"):
        waves = facts.current_slices(connection, ["panel"]).year
        read = set(range(waves.min(), waves.max() + 2)) if len(waves) else set()
        run.update([f for f in catalogue.FAMILIES if f.by_wave], read, None)
    run.backlog.store()
    if run.tally.counts.any():
        for table in (schema.results, schema.life_table_rows, schema.computations):
            bulk.refresh_statistics(connection, table)
    results.clear_stale(connection)
    journal.mark_computed(connection, revision)
    return run.tally.summary(connection)


def _update_periods(run: Run, touched: set[int], progress: Progress | None) -> None:
    """Every period that holds one of the touched years, in the order of their last years."""
    longest, families = run.settings.periods[-1], [f for f in catalogue.FAMILIES if not f.by_wave]
    ends = {year + later for year in map(int, touched) for later in range(longest)}
    batches = in_batches(run.connection, ends | with_pooled_ends(touched, run.pooled), longest)
    for done, batch in enumerate(batches):
        if progress:
            progress("Computing", done, len(batches) + 1)
        read = {year - back for year in batch for back in range(-1, longest)}
        read.update(*(range(first, last) for first, last in run.pooled if last in batch))
        run.update(families, read, batch)
