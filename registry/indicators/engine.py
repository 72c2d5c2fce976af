"""Recomputation: only what is stale, a few years at a time, inside the caller's transaction."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import pandas as pd
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import PERIOD
from registry.domain.settings import Settings
from registry.indicators import catalogue, masking, plan
from registry.indicators.changes import Changes, Tally
from registry.indicators.family import Family
from registry.indicators.inputs import Inputs
from registry.store import bulk, entries, facts, journal, results, schema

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


def mark_stale(connection: sa.Connection, slices: pd.DataFrame) -> None:
    """Mark the regions and years that changed slices can reach. Fingerprints later narrow that."""
    known = entries.classifications(connection)
    places = slices[["kind", "region", "year"]].drop_duplicates().astype({"region": str})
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
    run = _Run(connection, revision, known, settings, force, Tally(settings))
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
    if touched:
        waves = facts.current_slices(connection, ["panel"]).year
        read = set(range(waves.min(), waves.max() + 2)) if len(waves) else set()
        run.update([f for f in catalogue.FAMILIES if f.by_wave], read, None)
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


@dataclass(frozen=True)
class _Run:
    connection: sa.Connection
    revision: int
    known: Classifications
    settings: Settings
    force: bool
    tally: Tally
    remasked: set[int] = field(default_factory=set)  # years whose masks others must follow

    def update(self, families: Sequence[Family], read: set[int], years: list[int] | None) -> None:
        """Update the periods that end in `years` (None for all), from the facts of `read`."""
        kinds = {kind for family in families for kind in family.reads}
        slices = facts.current_slices(self.connection, kinds, read)
        planned, key = plan.Plan(slices, self.known, self.settings), [*PERIOD, "fingerprint"]
        work = []
        for family in families:
            wanted = planned.units(family, years or [])
            stored = results.fingerprints(self.connection, family.name, years)
            stale = wanted[self.force | (frames.find(wanted, stored, key) < 0)]
            outdated = stored[self.force | (frames.find(stored, wanted, key) < 0)]
            work.append((family, stale, outdated, stored))
        if not (self.remasked or any(len(stale) or len(old) for _, stale, old, _ in work)):
            return
        units = frames.concat(stale[PERIOD] for _, stale, _, _ in work).drop_duplicates()
        self.tally.units.update(units.itertuples(index=False, name=None))
        scopes = {
            plan.scope(f, r, self.known, self.settings)
            for f, stale, _, _ in work
            for r in set(stale.region)
        }
        regions = {region for top in scopes for region in self.known.region_tree.family(top)}
        needed = {
            y
            for first, last in set(zip(units.year_from, units.year, strict=True))
            for y in range(first, last + 1)
        }
        used = slices.year.isin(needed) | (
            (slices.year - 1).isin(needed) & (slices.basis == "jan1")
        )
        inputs = Inputs(
            self.connection,
            self.known,
            self.settings,
            slices[used & slices.region.isin(regions)],
            units,
        )
        for family, stale, outdated, stored in work:
            self._write(family, inputs, stale, outdated, stored)

    def _write(
        self,
        family: Family,
        inputs: Inputs,
        stale: pd.DataFrame,
        outdated: pd.DataFrame,
        stored: pd.DataFrame,
    ) -> None:
        redone = pd.concat([stale, outdated])
        # Whole years are read: withholding one region's figure can call for withholding another's.
        years = {*redone.year, *(self.remasked if masking.sources_of(family) else ())}
        there = stored if family.by_wave and years else stored[stored.year.isin(years)]
        if redone.empty and there.empty:
            return
        within = {name: there[name].unique().tolist() for name in ("region", "year")}
        codes = [indicator.code for indicator in family.indicators]

        old = results.read(self.connection, schema.results, indicator=codes, **within)
        new = _merged(
            schema.results, old, family.compute(inputs) if len(stale) else [], stale, redone
        )
        new["flags"] = masking.flags_with_masks(
            family, new, self._withheld(family, new), self.known, self.settings.min_count
        )
        change = results.compare(schema.results, old, new)
        for year in masking.years_to_follow(change):
            self.remasked.update(range(year, year + self.settings.periods[-1]))
        results.apply(self.connection, schema.results, change, self.revision)
        self.tally.add(change)
        if family.life_tables:
            table = schema.life_table_rows
            old = results.read(self.connection, table, **within)
            new = _merged(
                table, old, family.life_tables(inputs) if len(stale) else [], stale, redone
            )
            results.apply(self.connection, table, results.compare(table, old, new), self.revision)
        results.replace_fingerprints(self.connection, family.name, outdated, stale)

    def _withheld(self, family: Family, rows: pd.DataFrame) -> pd.DataFrame:
        """The stored masks that the rows' own depend on."""
        regions, years = frames.distinct(rows.region), set(rows.year.unique().tolist())
        earlier = {year - back for year in years for back in range(self.settings.periods[-1])}
        pools = len(self.settings.periods) > 1 and not family.by_wave
        codes = [indicator.code for indicator in family.indicators]
        return frames.concat(
            results.withheld(self.connection, indicator=these, region=regions, year=those)
            for these, those in (
                (masking.sources_of(family), years),
                (codes * pools, earlier - years),
            )
        )


def _merged(
    table: sa.Table,
    old: pd.DataFrame,
    computed: Iterable[pd.DataFrame],
    stale: pd.DataFrame,
    redone: pd.DataFrame,
) -> pd.DataFrame:
    """The stored rows that still hold and the stale units' new ones, in key order."""
    kept = old[frames.find(old, redone, PERIOD) < 0].drop(columns="from_revision")
    fresh = frames.concat([kept[:0], *computed])
    fresh = fresh[frames.find(fresh, stale, PERIOD) >= 0]
    return frames.in_order(frames.concat([kept, fresh]), table.primary_key.columns.keys())
