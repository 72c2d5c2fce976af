"""Which regions make up which, year by year: the tree of parents, mergers and groupings."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from registry.domain.area_map import AreaMap, Sum
from registry.domain.areas import Area, Membership


def natural_order(code: str) -> list[tuple[int, str]]:
    """Sorts D2 before D10."""
    return [(int(digits or -1), text) for digits, text in re.findall(r"(\d+)|(\D+)", code)]


@dataclass(frozen=True)
class Geography:
    """A region that it does not know exists in every year, has no parts and is part of nothing."""

    areas: Mapping[str, Area] = field(default_factory=dict)
    memberships: Sequence[Membership] = ()
    _maps: dict[int, AreaMap] = field(default_factory=dict, repr=False, compare=False)

    @cached_property
    def changes(self) -> list[int]:
        """The years whose map may differ from the year before's."""
        dated = [*self.areas.values(), *self.memberships]
        starts = {each.first_year for each in dated if each.first_year is not None}
        return sorted(starts | {each.last_year + 1 for each in dated if each.last_year is not None})

    def map_of(self, year: int) -> AreaMap:
        """Years between two changes share one map."""
        era = bisect_right(self.changes, year)
        if era not in self._maps:
            self._maps[era] = AreaMap(self.areas, self.memberships, int(year))
        return self._maps[era]

    def eras(self, years: Iterable[int]) -> list[tuple[AreaMap, list[int]]]:
        """The years, gathered by the map that they share."""
        found: dict[int, list[int]] = {}
        for year in sorted(set(map(int, years))):
            found.setdefault(bisect_right(self.changes, year), []).append(year)
        return [(self.map_of(same[0]), same) for same in found.values()]

    def exists(self, region: str, year: int) -> bool:
        return region not in self.areas or self.areas[region].covers(year)

    def sums(self, year: int) -> Sequence[Sum]:
        """Every sum of every hierarchy, whole or not. Parts come before their totals."""
        return self.map_of(year).sums

    def parts(self, region: str, year: int) -> tuple[str, ...]:
        """The regions whose sum it is that year: none if it has none, or if they fall short."""
        return next((s.parts for s in self.map_of(year).sums_of(region) if s.whole), ())

    @cached_property
    def groupings(self) -> dict[str, list[str]]:
        """Each grouping's regions, of any year, in the natural order of their codes."""
        found: dict[str, set[str]] = {}
        for each in self.memberships:
            found.setdefault(each.grouping, set()).add(each.region)
        return {name: sorted(found[name], key=natural_order) for name in sorted(found)}

    def grouping_of(self, region: str) -> str | None:
        return next((name for name, regions in self.groupings.items() if region in regions), None)

    def regions_of(self, grouping: str, year: int) -> list[str]:
        """Those of a grouping's regions that have members that year, in order."""
        present = {s.total for s in self.sums(year) if s.hierarchy == grouping}
        return [region for region in self.groupings[grouping] if region in present]

    def parent(self, region: str, year: int) -> str | None:
        """What to compare a region with: its parent, or the region that its grouping divides."""
        if region in self.areas and self.areas[region].parent:
            return self.areas[region].parent
        grouping = self.grouping_of(region)
        return self.map_of(year).divided_by.get(grouping) if grouping else None

    @cached_property
    def _links(self) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
        """Downwards and upwards, the regions that a sum of any year joins."""
        below: dict[str, set[str]] = {}
        above: dict[str, set[str]] = {}
        years = [self.changes[0] - 1, *self.changes] if self.changes else [0]
        for total, parts in {(s.total, s.parts) for year in years for s in self.sums(year)}:
            below.setdefault(total, set()).update(parts)
            for part in parts:
                above.setdefault(part, set()).add(total)
        return below, above

    def within(self, *regions: str) -> set[str]:
        """The regions, and all whose facts can count towards theirs in some year."""
        return _reached(regions, self._links[0])

    def containing(self, *regions: str) -> set[str]:
        """The regions, and all towards which their facts can count in some year."""
        return _reached(regions, self._links[1])

    def containers(self, regions: Iterable[str]) -> pd.DataFrame:
        """Each `region` beside itself and each region that can contain it (`within`)."""
        pairs = [(region, total) for region in regions for total in self.containing(region)]
        return pd.DataFrame(sorted(pairs), columns=["region", "within"], dtype=str)


def _reached(start: Iterable[str], links: Mapping[str, set[str]]) -> set[str]:
    found = set(start)
    latest = found
    while latest := {other for code in latest for other in links.get(code, ())} - found:
        found = found | latest
    return found
