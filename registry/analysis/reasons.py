"""Why figures changed between two moments: the loads, reverts and settings that reach them."""

from dataclasses import dataclass, replace
from functools import cached_property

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
    """An event is a load's number, or its negative for the revert of that load."""

    before: Snapshot
    after: Snapshot

    def of(self, rows: pd.DataFrame) -> pd.Series:
        """`rows` have a figure's key, `change` and flags, and whether its `masking` changed."""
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
            origins(family, subjects, side, snap.classifications, snap.settings)
            for side, snap in zip(slices, (self.before, self.after), strict=True)
        )
        events: dict[tuple[object, ...], set[int]] = {}
        for *subject, event in reached.itertuples(index=False):
            events.setdefault(tuple(subject), set()).add(int(event))

        situations = [*SUBJECT, "change", "masking"]
        group, first = frames.groups(rows, situations)
        told = [
            self._told(family, row, events.get(tuple(row[name] for name in SUBJECT), set()))
            for row in rows[situations].take(first).to_dict("records")
        ]
        return [told[each] for each in group]

    def _told(self, family: Family, row: dict[str, object], events: set[int]) -> str:
        keys = {*family.settings} - {"life_table.periods"}
        keys |= {*MASK_SETTINGS} if row["masking"] else set()
        if row["change"] != "revised":  # settings of a method only alter figures, but for these
            keys = keys & {"ages", "life_table.open_age", "survey.band_width", "survey.open_age"}
            length = int(str(row["year"])) - int(str(row["year_from"])) + 1
            if sum(length in snap.settings.periods for snap in (self.before, self.after)) == 1:
                keys.add("life_table.periods")
        settings = [text for key, text in self._settings.items() if key in keys]

        concerned = {
            "regions": row["region"] in self._regrouped,
            "causes": bool(row["cause"]),
            "measures": bool(row["measure"]),
        }
        unexplained = not (events or settings or row["masking"])
        for kind in family.classifications:
            if concerned.get(kind, True) or unexplained:
                events = events | self._reclassified[kind]
        told = [*(self._names[event] for event in sorted(events, key=abs)), *settings]
        scope = plan.scope(
            family, str(row["region"]), self.after.classifications, self.after.settings
        )
        if not told and (shown := self._findings(scope, str(row["cause"]))):
            return shown
        if not told and row["masking"]:
            return MASKING
        return "; ".join(told or [t for key, t in self._settings.items() if key in family.settings])

    def _findings(self, region: str, cause: str) -> str:
        """A load of one year can show that the parts of a total fall short in the others."""
        inside = (
            self.after.classifications.geography.within(region) if self._new_findings else set()
        )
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
        return {
            kind: {event for event in self._events if kinds[abs(event)] == kind}
            if self.before.classifications.declared.structure(kind)
            != self.after.classifications.declared.structure(kind)
            else set()
            for kind in schema.ENTRIES
        }

    @cached_property
    def _regrouped(self) -> set[str]:
        return self.before.classifications.geography.differences(
            self.after.classifications.geography
        )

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
