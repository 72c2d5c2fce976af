"""Recomputation: only what is stale, a few years at a time, inside the caller's transaction."""

from collections.abc import Callable, Iterator

import pandas as pd
import sqlalchemy as sa

from registry.domain.errors import EvsiError
from registry.engine.changes import Changes, Tally
from registry.engine.run import Run
from registry.indicators import catalogue
from registry.store import bulk, entries, facts, journal, results, schema
from registry.store.backlog import Backlog

SLICES_AT_ONCE = 25_000  # about half a million facts, and as many results
Progress = Callable[[str, int, int], None]  # what is being done, steps done, steps in all


def _methods_changed(connection: sa.Connection) -> bool:
    """Whether the stored results come from other versions of the methods than these."""
    stored, ours = (
        set(zip(c.indicator, c.version, strict=True))
        for c in (results.catalogue(connection), catalogue.rows())
    )
    return bool(stored) and stored != ours


def has_work(connection: sa.Connection) -> bool:
    return not results.stale(connection).empty or _methods_changed(connection)


def require_fresh(connection: sa.Connection) -> None:
    """Nothing is published from results that a load has outdated."""
    if has_work(connection):
        raise EvsiError("Some results are out of date. Run `evsi compute` first.")


def mark_stale(connection: sa.Connection, slices: pd.DataFrame) -> None:
    """Mark the regions and years that changed slices can reach. Fingerprints later narrow that."""
    known = entries.classifications(connection)
    places = slices[["kind", "region", "year"]].drop_duplicates().astype({"region": str})
    if (places.kind == "panel").any():  # a wave bears on all the others
        waves = facts.places(connection).query("kind == 'panel'")
        places = pd.concat([places, waves[waves.region.isin(places.region)]])
    stocks = places[places.kind == "population"]
    places = pd.concat([places, stocks.assign(year=stocks.year - 1)])
    tree = known.region_tree
    reached = places.merge(tree.lineage(set(places.region), "region"))[["kind", "within", "year"]]
    reached = reached.drop_duplicates().rename(columns={"within": "region"})
    if known.unspecified:  # a region's correction rests on its siblings' deaths
        parents = reached[reached.kind.isin(["deaths", "population"])]
        siblings = parents.assign(region=parents.region.map(tree.children)).explode("region")
        reached = pd.concat([reached, siblings.dropna()])
    results.mark_stale(connection, reached.astype({"region": str}))


def recompute(
    connection: sa.Connection,
    revision: int,
    *,
    look_everywhere: bool = False,
    force: bool = False,
    progress: Progress | None = None,
) -> Changes:
    """Bring all results up to date. With `force`, even those whose fingerprint is unchanged."""
    known, settings = entries.classifications(connection), journal.settings(connection)
    known.standard(settings.standard)  # neither a setting nor a revert may leave it unknown
    run = Run(connection, revision, known, settings, force, Tally(settings), Backlog(connection))
    touched = set(results.stale(connection).year)
    if look_everywhere or force or _methods_changed(connection):
        touched |= {*facts.places(connection).year, *results.computed_places(connection).year}
    results.replace_catalogue(connection, catalogue.rows())

    longest = settings.periods[-1]
    years = sorted({year + later for year in map(int, touched) for later in range(longest)})
    batches = list(_batches(years, facts.slices_by_year(connection, years)))
    for done, batch in enumerate(batches):
        if progress:
            progress("Computing", done, len(batches) + 1)
        read = {year - back for year in batch for back in range(-1, longest)}
        run.update([f for f in catalogue.FAMILIES if not f.by_wave], read, batch)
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


def _batches(years: list[int], sizes: dict[int, int]) -> Iterator[list[int]]:
    batch: list[int] = []
    for year in years:
        if batch and sum(sizes.get(each, 0) for each in (*batch, year)) > SLICES_AT_ONCE:
            yield batch
            batch = []
        batch.append(year)
    if batch:
        yield batch
