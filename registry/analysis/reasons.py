"""Why figures changed between two moments: the loads, reverts and settings that reach them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from registry.analysis.lineage import SUBJECT, family_behind, origins, slices_around
from registry.analysis.snapshot import Snapshot
from registry.domain import frames
from registry.domain.findings import Finding
from registry.domain.kinds import EVERY_CAUSE, SLICE
from registry.domain.settings import MASK_SETTINGS
from registry.engine import plan
from registry.estimates.family import Family
from registry.indicators.catalogue import family_of
from registry.store import journal, schema, versions

NEW_METHOD = "a new version of the method"
MASKING = "disclosure control, after a change to a related figure"
WHOLES = "what the counts show of a total and its parts"
_SLICE = ["kind", *SLICE]


@dataclass
class Reasons:
    """Why figures changed. An event is a load's number, or its negative for that load's revert."""

    before: Snapshot
    after: Snapshot

    def of(self, rows: pd.DataFrame) -> pd.Series:
        """Each row's reason. `rows` have a key, `change`, flags, and whether `masking` changed."""
        found = pd.Series("", rows.index, dtype=str)
        if rows.empty:
            return found
        slices = self._slices(range(rows.year_from.min(), rows.year.max() + 2))
        # The prevalence of a partial period comes and goes with the life table that it serves.
        partial = (rows["flags"] + rows.flags_before).str.contains("partial_period")
        serving = partial & (rows.change != "revised")
        members: dict[Family, list[int]] = {}
        for (code, serves), at in rows.groupby([rows.indicator, serving]).groups.items():
            members.setdefault((family_of if serves else family_behind)(code), []).extend(at)
        for family, at in members.items():
            found[at] = self._of_family(family, rows.loc[at], slices)
        return found.mask(found == "", NEW_METHOD)

    def _of_family(
        self, family: Family, rows: pd.DataFrame, slices: list[pd.DataFrame]
    ) -> list[str]:
        subjects = rows[SUBJECT].drop_duplicates()
        reached = pd.concat(
            origins(snap, family, subjects, side)
            for side, snap in zip(slices, (self.before, self.after), strict=True)
        )
        events: dict[tuple[object, ...], set[int]] = {}
        for *subject, event in reached.itertuples(index=False):
            events.setdefault(tuple(subject), set()).add(int(event))

        situations = [*SUBJECT, "change", "masking"]
        group, first = frames.groups(rows, situations)
        told = [
            self._reason(family, row, events.get(row[: len(SUBJECT)], set()))
            for row in rows[situations].take(first).itertuples(index=False)
        ]
        return [told[each] for each in group]

    def _settings_behind(self, family: Family, row: Any) -> list[str]:
        """The changed settings that can have revised a figure, or made it come or go."""
        keys = {*family.settings} - {"life_table.periods"}
        keys |= {*MASK_SETTINGS} if row.masking else set()
        if row.change != "revised":  # settings of a method only alter figures, but for these
            keys &= {"ages", "life_table.open_age", "survey.band_width", "survey.open_age"}
            length = row.year - row.year_from + 1
            if (length in self.before.settings.periods) != (length in self.after.settings.periods):
                keys.add("life_table.periods")
        return [text for key, text in self._settings.items() if key in keys]

    def _reason(self, family: Family, row: Any, events: set[int]) -> str:
        """The loads and settings that reach a figure; failing any, a finding or its masking."""
        settings = self._settings_behind(family, row)
        regrouped = row.region in self._regrouped
        concerned = {"regions": regrouped, "causes": row.cause, "measures": row.measure}
        unexplained = not (events or settings or row.masking)
        for kind in family.classifications:
            if concerned.get(kind, True) or unexplained:
                events = events | self._reclassified.get(kind, set())
        told = [*(self._names[event] for event in sorted(events, key=abs)), *settings]
        if not told and (shown := self._findings(family, row.region, row.cause)):
            return shown
        if not told and row.masking:
            return MASKING
        return "; ".join(told or [t for key, t in self._settings.items() if key in family.settings])

    def _findings(self, family: Family, region: str, cause: str) -> str:
        """The loads that showed a total's parts to fall short, even in other years; else empty."""
        scope = plan.scope(family, region, self.after.classifications, self.after.settings)
        inside = self.after.geography.within(scope) if self._new_findings else set()
        kinds = {e.kind for e in self._new_findings if e.region in inside or e.cause == cause != ""}
        events = [e for e in sorted(self._events, key=abs) if self._loads.kind[abs(e)] in kinds]
        loads = f": {'; '.join(self._names[event] for event in events)}" if events else ""
        return WHOLES + loads if kinds else ""

    @cached_property
    def _new_findings(self) -> set[Finding]:
        return {*self.before.classifications.findings} ^ {*self.after.classifications.findings}

    @cached_property
    def _loads(self) -> pd.DataFrame:
        return journal.loads(self.after.connection).set_index("load_id")

    @cached_property
    def _names(self) -> dict[int, str]:
        names = {i: f"load {i} ({file})" for i, file in self._loads.file_name.items()}
        return names | {-i: f"revert of {name}" for i, name in names.items()}

    @cached_property
    def _events(self) -> set[int]:
        first, last = (
            set(snap.connection.scalars(versions.standing_loads(snap.revision)))
            for snap in (self.before, self.after)
        )
        return (last - first) | {-load for load in first - last}

    @cached_property
    def _settings(self) -> dict[str, str]:
        old, new = self.before.settings.by_key(), self.after.settings.by_key()
        return {k: f"setting {k} ({old[k]} to {new[k]})" for k in new if new[k] != old[k]}

    @cached_property
    def _reclassified(self) -> dict[str, set[int]]:
        """The events of each classification whose structure changed. Names change no figure."""
        kinds = self._loads.kind.replace("groupings", "regions")
        old, new = self.before.classifications.declared, self.after.classifications.declared
        changed = (kind for kind in schema.ENTRIES if old.structure(kind) != new.structure(kind))
        return {kind: {e for e in self._events if kinds[abs(e)] == kind} for kind in changed}

    @cached_property
    def _regrouped(self) -> set[str]:
        return self.before.geography.differences(self.after.geography)

    def _slices(self, years: range) -> list[pd.DataFrame]:
        """The slices of each moment, with the event that changed them as their `origin`."""
        old, new = (
            slices_around(replace(snap, as_of=snap.revision), years)
            for snap in (self.before, self.after)
        )
        # A file that repeats a slice leaves the credit to the load that first brought it.
        brought = new.stored_by.where(new.stored_by.isin(self._events), new.load_id)
        brought = brought.where(brought.isin(self._events))
        # A complete list of causes also removes the causes that it does not name.
        swept_by = new.load_id.reindex(frames.find(old.assign(cause=EVERY_CAUSE), new, _SLICE))
        swept_by = swept_by.where(swept_by.isin(self._events)).to_numpy()
        gone = pd.Series(swept_by).where(frames.find(old, new, _SLICE) < 0)
        gone = gone.mask((-old.load_id).isin(self._events), -old.load_id)
        return [
            side.assign(origin=origin.where(frames.find(side, other, [*_SLICE, "digest"]) < 0))
            for side, other, origin in ((old, new, gone), (new, old, brought))
        ]
