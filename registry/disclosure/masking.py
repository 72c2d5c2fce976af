"""Marks the figures that publication must withhold. Their true values stay in the registry."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from registry.disclosure import ages, causes, links, regions, sums
from registry.disclosure.links import sources_of
from registry.disclosure.regions import regions_around
from registry.disclosure.stored import Stored
from registry.disclosure.withheld import Withheld
from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.flags import Flag, when
from registry.domain.kinds import RESULT
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.estimates import units
from registry.estimates.family import Family
from registry.methods.arrays import Bools, Ints
from registry.methods.disclosure import Sums, protect, small

__all__ = ["Stored", "Withheld", "flags_with_masks", "regions_around", "sources_of"]


def flags_with_masks(
    family: Family,
    rows: Rows,
    stored: Stored,
    classifications: Classifications,
    settings: Settings,
) -> Ints:
    """The flags of a family's results, given in key order, with `confidential` where it is due.

    A figure is withheld if it rests on a small count, if it is linked to a withheld figure or a
    release withheld it, or if a sum would give one of these away.
    """
    flags = rows.flags & ~int(Flag.CONFIDENTIAL)
    if not settings.min_count or not len(rows):
        return flags
    least = causes.least_counts(rows, settings)
    hidden = small(rows.people, least)
    for minimum in pd.unique(least).tolist():
        alike = least == minimum
        hidden[alike] |= regions.with_small_rests(rows[alike], classifications, minimum)
    by_parent = causes.with_few_in_parent(rows, classifications, settings)
    if hidden.any() or by_parent.any() or stored.withheld:
        masks = _Masks(family, stored, classifications, settings, stored.withheld.copy())
        for at in tables(family, rows):
            table = rows[at]
            linked = masks.linked(table) | by_parent[at]
            hidden[at] = masks.kept(table, masks.protected(table, hidden[at], linked))
    return flags | when(hidden, Flag.CONFIDENTIAL)


def tables(family: Family, rows: Rows) -> Iterator[Ints]:
    """The positions of each indicator's figures for each length of period, those followed first.

    Figures by cause that need many deaths stand apart, after those of all causes.
    """
    given = np.flatnonzero(~(np.isnan(rows.value) & np.isnan(rows.people)))
    length = 0 if family.by_wave else rows.year - rows.year_from
    order = links.sources_first(family)
    rank = rows.indicator.positions(order)
    table = (2 * (length * len(order) + rank) + causes.weigh_by_age(rows))[given]
    for number in np.flatnonzero(np.bincount(table)):
        yield given[table == number]


def sums_in(family: Family, table: Rows, classifications: Classifications) -> list[Sums]:
    found = [*sums.of_codes(table, classifications), *regions.of_regions(table, classifications)]
    if family.by_wave:
        found.append(sums.of_waves(table))
    if links.added_up_in(family, table.indicator[0]):
        found.append(ages.of_ages(table))
    if family.indicators[family.codes.index(table.indicator[0])].unit == units.DEATHS:
        return [*found, sums.of_age_groups(table)]
    # A cause with no deaths hides nothing: a total of 0 shows that each of its parts is 0.
    if "deaths" in family.needs and (none := (table.cause != "") & (table.people == 0)).any():
        return [each.only(~none[each.cells]) for each in found]
    return found


@dataclass
class _Masks:
    """One family's masks, a table at a time. A table is one indicator for one length of period."""

    family: Family
    stored: Stored
    classifications: Classifications
    settings: Settings
    withheld: Withheld  # so far
    stretches: dict[str, Rows] = field(default_factory=dict)  # by the expectancy concerned
    shorter: dict[str, list[Rows]] = field(default_factory=dict)  # tables, by indicator

    def linked(self, table: Rows) -> Bools:
        """Which figures are withheld for a release, another indicator or a shorter period."""
        found = self.stored.withheld.holds(table)
        found |= links.following(self.family, table, self.withheld, self.classifications)
        if causes.weigh_by_age(table[:1])[0]:
            found |= self.withheld.holds(table.assign(cause=""))  # the causes add up to it
        if not self.family.by_wave:
            found |= links.pooling(table, self.withheld)
        if (stretches := self.stretches.get(table.indicator[0])) is not None:
            found |= ages.giving_away(table, stretches, self.settings.strict_masks)
        return found

    def protected(self, table: Rows, few: Bools, linked: Bools) -> Bools:
        """Which to withhold: the `few`, the `linked`, and others until no sum gives them away."""
        minimum = int(causes.least_counts(table[:1], self.settings)[0])
        follows = links.only_follows(self.family, table.indicator[0])
        follows &= not causes.weigh_by_age(table[:1])[0]
        at_risk = few & ~linked if follows else few | linked
        if not at_risk.any():
            return few | linked
        relations = sums_in(self.family, table, self.classifications)

        def chosen(elsewhere: Bools) -> Bools:
            """The masks, where a figure that a reader can find `elsewhere` is the last choice."""
            rank = np.where(linked, -1, elsewhere)
            return linked | protect(at_risk, table.people, relations, minimum, rank)

        shorter = self._has_shorter_periods(table)
        # Released masks mostly suffice, and what releases have shown is slow to read.
        released = not (at_risk & ~self.stored.withheld.holds(table)).any()
        if released and (chosen(shorter) == (few | linked)).all():
            return few | linked
        return chosen(shorter | self.stored.released_before(table))

    def kept(self, table: Rows, hidden: Bools) -> Bools:
        """Remembers a table's masks, for those that follow it."""
        code = table.indicator[0]
        self.shorter.setdefault(code, []).append(table)
        if hidden.any():
            self.withheld.add(table[hidden])
            if expectancies := links.added_up_in(self.family, code):
                self.stretches |= dict.fromkeys(expectancies, ages.stretches(table, hidden))
        return hidden

    def _has_shorter_periods(self, table: Rows) -> Bools:
        found, same = np.zeros(len(table), bool), [name for name in RESULT if name != "year_from"]
        for shorter in self.shorter.get(table.indicator[0], ()):
            found |= frames.isin(table, shorter, same)
        return found
