"""Computing the stale results of a few years, and storing those that differ."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import FACT_KINDS, PERIOD
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.engine import plan
from registry.engine.changes import Tally
from registry.engine.remasking import Remasking
from registry.engine.subtotals import Subtotals
from registry.estimates.family import Family
from registry.estimates.inputs import Facts
from registry.store import facts, journal, releases, results, schema
from registry.store.backlog import Backlog

_FEW_UNITS = 100  # cheaper to compute than a second reading of the facts
_ByTable = dict[sa.Table, list[Rows]]


@dataclass(frozen=True)
class _Work:
    """A family's units, each a region and a period with its fingerprint."""

    family: Family
    stored: Rows
    stale: Rows  # to compute
    outdated: Rows  # stored, but no longer wanted with that fingerprint

    @cached_property
    def redone(self) -> Rows:
        return Rows.concat([self.stale, self.outdated])

    def computed(self, read: Facts) -> _ByTable:
        """For each table that the family fills, rows that include the stale units'."""
        family, any_stale = self.family, len(self.stale) > 0
        rows = {schema.results: family.results(read) if any_stale else []}
        if family.life_tables:
            tables = family.life_tables(family.inputs(read)) if any_stale else []
            rows[schema.life_table_rows] = list(tables)
        return rows

    def merged(self, table: sa.Table, old: Rows, rows: _ByTable) -> Rows:
        """The stored rows that still hold and the stale units' new ones, in key order."""
        kept = old[~frames.isin(old, self.redone, PERIOD)].without("from_revision")
        fresh = Rows.concat([kept[:0], *rows[table]])
        fresh = fresh[frames.isin(fresh, self.stale, PERIOD)]
        return frames.in_order(Rows.concat([kept, fresh]), table.primary_key.columns.keys())


@dataclass(frozen=True)
class Run:
    """One recomputation. It remembers, from batch to batch, what changed."""

    connection: sa.Connection
    revision: int
    classifications: Classifications
    settings: Settings
    force: bool
    tally: Tally
    backlog: Backlog  # of its rows, later batches and families need only the masks
    pooled: list[tuple[int, int]]  # the periods that have been loaded as one
    regions: set[str] | None  # the only ones that can be stale, with all that they rest on
    marked: set[str] | None  # those of them that new facts reach, if nothing else has changed
    masks: Remasking

    @staticmethod
    def start(
        connection: sa.Connection,
        revision: int,
        classifications: Classifications,
        settings: Settings,
        force: bool,
        marked: set[str] | None,
    ) -> "Run":
        """`marked` are the regions that changes have reached; None if any may be stale."""
        changed = journal.kinds_not_computed(connection)
        redrawn = marked is None or not changed.isdisjoint(["regions", "groupings"])
        return Run(
            connection,
            revision,
            classifications,
            settings,
            force,
            tally=Tally(settings, results.exist(connection)),
            backlog=Backlog(connection),
            pooled=facts.pooled_periods(connection),
            regions=None if marked is None else classifications.geography.linked(*marked),
            marked=marked if changed <= {*FACT_KINDS} else None,
            masks=Remasking(connection, classifications, settings, redrawn),
        )

    @cached_property
    def longest(self) -> int:
        """The years in the longest period."""
        return max([*self.settings.periods, *(last - first + 1 for first, last in self.pooled)])

    def update(self, families: Sequence[Family], read: set[int], years: list[int] | None) -> None:
        """Update the periods that end in `years` (None for all), from the facts of `read`."""
        kinds = {kind for family in families for kind in family.reads}
        slices = facts.current_slices(self.connection, kinds, read, self.regions)
        marked = None if years is None else self.marked
        planned = plan.Plan(slices, self.classifications, self.settings, marked)
        stored = results.fingerprints(
            self.connection, [f.name for f in families], years, marked or self.regions
        )
        by_family, none = frames.by(stored, "family"), stored[:0]
        work = [
            self._work(family, planned.units(family, years or []), by_family.get(family.name, none))
            for family in families
            if family.name in by_family or planned.concerns(family)
        ]
        if not ((work and self.masks.moved) or any(len(each.redone) for each in work)):
            return
        computed = self._computed(work, planned)
        if releases.exist(self.connection):
            self.backlog.store(schema.past_results)  # their masks reach later years' periods
        for each in work:
            self._write(each, computed.pop(each.family.name), years if marked else None)

    def _computed(self, work: list[_Work], planned: plan.Plan) -> dict[str, _ByTable]:
        """Each family's rows. Facts are read first: the connection is busy while they are used."""
        batches = [(together, *self._facts(together, planned)) for together in self._apart(work)]
        for together, inputs, _ in batches:
            self.tally.units |= frames.distinct_rows(inputs.units, PERIOD)
            inputs.fetch({k for each in together if len(each.stale) for k in each.family.reads})
        with self.backlog.stored_meanwhile():
            computed = {
                each.family.name: each.computed(inputs)
                for together, inputs, _ in batches
                for each in together
            }
        for _, inputs, subtotals in batches:
            subtotals.renew(inputs)
        return computed

    def _apart(self, work: list[_Work]) -> list[list[_Work]]:
        """Families that share their facts compute each other's units, and drop them.

        So those that one revised region sends over all its siblings get facts of their own.
        """
        wide = [
            each for each in work if plan.widening(each.family, self.classifications, self.settings)
        ]
        narrow = [each for each in work if not any(each is other for other in wide)]
        if not (wide and narrow):
            return [work]
        theirs, ours = (Rows.concat(each.stale for each in some) for some in (wide, narrow))
        extra = frames.unique(theirs[~frames.isin(theirs, ours, PERIOD)], PERIOD)
        return [narrow, wide] if len(extra) > _FEW_UNITS else [work]

    def _work(self, family: Family, wanted: Rows, stored: Rows) -> _Work:
        key = [*PERIOD, "fingerprint"]
        stale = wanted[self.force | ~frames.isin(wanted, stored, key)]
        outdated = stored[key][self.force | ~frames.isin(stored, wanted, key)]
        return _Work(family, stored, stale, outdated)

    def _facts(self, work: list[_Work], planned: plan.Plan) -> tuple[Facts, Subtotals]:
        """The facts that a stale unit can rest on, and that no subtotal stands for."""
        units = frames.unique(Rows.concat(each.stale[PERIOD] for each in work))
        scopes, looked_at = set(), set()
        for each in work:
            family, stale = each.family, frames.distinct(each.stale.region)
            scopes |= {
                plan.scope(family, region, self.classifications, self.settings) for region in stale
            }
            looked_at |= plan.looked_at(family, stale, self.classifications, self.settings)
        regions, slices = self.classifications.geography.within(*scopes), planned.slices
        periods = frames.distinct_rows(units, ["year_from", "year"])
        years = {year for first, last in periods for year in range(first, last + 1)}
        closes = (slices.basis == "jan1") & np.isin(slices.year - 1, [*years])
        timely = np.isin(slices.year, [*years]) | closes | (slices.kind == "panel")
        subtotals = Subtotals(self.connection, planned, regions, years)
        used, sums = subtotals.in_place_of(slices[slices.region.isin(regions) & timely], looked_at)
        read = Facts(
            self.connection, self.classifications, self.settings, used, units, subtotals=sums
        )
        return read, subtotals

    def _write(self, work: _Work, rows: _ByTable, batch: list[int] | None) -> None:
        """`batch` are the years in hand, if `work.stored` holds only the marked regions' units."""
        family, redone = work.family, work.redone
        places = frames.distinct_rows(redone, ["region", "year"]) | self.masks.followed(family)
        years = {year + later for year in {y for _, y in places} for later in range(self.longest)}
        if batch is not None:
            stored, years = self.regions or set(), years.intersection(batch)
        else:
            is_there = np.isin(work.stored.year, [*years]) | (family.by_wave and bool(years))
            stored, years = (
                {*frames.distinct(work.stored[c][is_there])} for c in ("region", "year")
            )
        if not (len(redone) or years):
            return

        renewed = partial(work.merged, schema.results, rows=rows)
        change = self.masks.changes(family, renewed, {*redone.region.distinct()}, stored, years)
        results.apply(self.backlog, schema.results, change, self.revision)
        self.tally.add(change)
        if family.life_tables and len(redone):
            table = schema.life_table_rows
            within = {name: frames.distinct(work.outdated[name]) for name in ("region", "year")}
            old = results.read(self.connection, table, **within)
            new = work.merged(table, old, rows)
            results.apply(self.backlog, table, results.compare(table, old, new), self.revision)
        results.replace_fingerprints(self.backlog, family.name, work.outdated, work.stale)
