"""Which regions make up which, year by year: the tree of parents, mergers and groupings."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property

from registry.domain import frames
from registry.domain.area_map import AreaMap, Sum, reached
from registry.domain.areas import Area, Membership
from registry.domain.covers import Restatement
from registry.domain.rows import Rows
from registry.domain.text import Text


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
        ends = {each.last_year for each in dated if each.last_year is not None}
        apart = {
            year
            for area in self.areas.values()
            for years in (area.unequal_years, area.one_part_years, area.restated_years)
            for year in years
        }
        if any(area.restated_years for area in self.areas.values()):
            apart.update(year for _, year in self.doubtful)
        return sorted(starts | apart | {year + 1 for year in ends | apart})

    def map_of(self, year: int) -> AreaMap:
        """That year's map, which all the years between two changes share."""
        era = bisect_right(self.changes, year)
        if era not in self._maps:
            self._maps[era] = AreaMap(self.areas, self.memberships, int(year))
        return self._maps[era]

    @property
    def maps(self) -> list[AreaMap]:
        """The map of each run of years between changes."""
        return [self.map_of(year) for year in (min(self.changes, default=1) - 1, *self.changes)]

    def eras(self, years: Iterable[int]) -> list[tuple[AreaMap, list[int]]]:
        """The years, gathered by the map that they share."""
        found: dict[int, list[int]] = {}
        for year in sorted(set(map(int, years))):
            found.setdefault(bisect_right(self.changes, year), []).append(year)
        return [(self.map_of(same[0]), same) for same in found.values()]

    def exists(self, region: str, year: int) -> bool:
        return region not in self.areas or self.areas[region].covers(year)

    def is_declared_whole(self, region: str) -> bool:
        return region in self.areas and self.areas[region].whole is True

    def is_checked(self, assumed: Sum) -> bool:
        """Whether its parts are known to make up its total, and not merely declared within it."""
        return assumed.total in self.areas and self.areas[assumed.total].is_checked(
            assumed.hierarchy
        )

    def totals_with_changed_parts(self, first: int, last: int) -> set[str]:
        """The totals whose parts of the last year do not make them up throughout a period."""
        if self.map_of(first) is self.map_of(last):
            return set()
        earlier = [area_map for area_map, _ in self.eras(range(first, last))]
        return {
            each.total
            for each in self.map_of(last).declared
            if not all(each in area_map.sums_of(each.total) for area_map in earlier)
        }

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
        return self._grouping_of.get(region)

    @cached_property
    def _grouping_of(self) -> dict[str, str]:
        return {r: name for name, regions in reversed(self.groupings.items()) for r in regions}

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
    def _above(self) -> dict[str, str]:
        divided = {g: total for each in self.maps for g, total in each.divided_by.items()}
        groups = {r: total for g, total in divided.items() for r in self.groupings[g]}
        return groups | {code: area.parent for code, area in self.areas.items() if area.parent}

    def above(self, region: str) -> str:
        """A region's `parent` in any year; the region itself if it is at the top."""
        return self._above.get(region, region)

    def top(self, region: str) -> str:
        passed = set()
        while region not in passed:
            passed.add(region)
            region = self.above(region)
        return region

    @cached_property
    def _links(self) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
        """Downwards and upwards, the regions that a sum of any year joins."""
        below: dict[str, set[str]] = {}
        above: dict[str, set[str]] = {}
        sums = {(s.total, s.parts) for each in self.maps for s in each.sums}
        # A child counts as within its parent even in no year of a sum, as a comparison needs it.
        sums |= {(area.parent, (code,)) for code, area in self.areas.items() if area.parent}
        for total, parts in sums:
            below.setdefault(total, set()).update(parts)
            for part in parts:
                above.setdefault(part, set()).add(total)
        return below, above

    def within(self, *regions: str) -> set[str]:
        """The regions, and all whose facts can count towards theirs in some year."""
        return reached(regions, self._links[0])

    def containing(self, *regions: str) -> set[str]:
        """The regions, and all towards which their facts can count in some year."""
        return reached(regions, self._links[1])

    def linked(self, *regions: str) -> set[str]:
        """The regions, and all that any chain of sums joins to them, upwards or downwards."""
        found = set(regions)
        while (wider := self.within(*self.containing(*found))) != found:
            found = wider
        return found

    def containers(self, regions: Iterable[str]) -> Rows:
        """Each `region` beside itself and each region that can contain it (`within`)."""
        pairs = [(region, total) for region in regions for total in self.containing(region)]
        return Rows.listed(sorted(pairs), region=str, within=str)

    def parents_of(self, keys: Rows) -> Text:
        """The parent of each key's region in its year; "" where it has none."""
        place, first = frames.groups(keys, ["region", "year"])
        found = [self.parent(*each) or "" for each in keys[first].tuples("region", "year")]
        return Text.of(found)[place]

    @property
    def totals(self) -> Set[str]:
        """The regions that have parts in some year."""
        return self._links[0].keys()

    @cached_property
    def breaks(self) -> list[tuple[str, int]]:
        """Each region that goes on under its code on other ground, with the first such year."""
        found = {(code, year) for code, area in self.areas.items() for year in area.break_years}
        for giver, taker, year in self._transfers():
            before, after = self.map_of(year - 1), self.map_of(year)
            found |= {
                (region, year)
                for region in before.containing(giver) ^ after.containing(taker)
                if bool(before.sums_of(region)) == bool(after.sums_of(region))
                and (after.sums_of(region) or self._exists_across(region, year))
            }
        return sorted(found)

    def _exists_across(self, region: str, year: int) -> bool:
        return self.exists(region, year - 1) and self.exists(region, year)

    def _transfers(self) -> Iterator[tuple[str, str, int]]:
        """Ground that was in one region until a year, and is in another from that year."""
        for code, area in self.areas.items():
            if area.merged_into and area.last_year is not None:
                yield code, area.merged_into, area.last_year + 1
            if area.split_from and area.first_year and not area.is_counted(area.first_year - 1):
                yield area.split_from, code, area.first_year
        for each in self.memberships:
            for year in {each.first_year, each.last_year and each.last_year + 1}:
                if year and self._exists_across(each.member, year):
                    yield each.member, each.member, year

    def givers(self, piece: str) -> list[str]:
        """The regions that a new one was taken from: as declared, or as the populations show."""
        area = self.areas[piece]
        return [area.split_from] if area.split_from else self._redrawn(area, area.first_year)

    def takers(self, code: str) -> list[str]:
        """The regions, already there, that absorbed one: as declared, or as populations show."""
        area = self.areas[code]
        if area.last_year is None:
            return []
        if not area.merged_into:
            return self._redrawn(area, area.last_year + 1)
        return [area.merged_into] if self.exists(area.merged_into, area.last_year) else []

    def _redrawn(self, area: Area, year: int | None) -> list[str]:
        """The siblings whose ground changed that year, of a region whose dates were inferred."""
        siblings = self.areas.items() if area.inferred else ()
        return [c for c, e in siblings if e.parent == area.parent and year in e.break_years]

    def moved_by(self, piece: str, year: int) -> set[str]:
        """The other regions whose ground differs, if a new one is counted apart that year."""
        area_map, givers = self.map_of(year), self.givers(piece)
        if not givers:
            return set()
        return (area_map.containing(*givers) ^ area_map.containing(piece)) - {piece}

    @cached_property
    def restated(self) -> list[Restatement]:
        """The counts that are on the ground of a later year."""
        return sorted(
            Restatement(region, piece, year)
            for piece, area in self.areas.items()
            for year in area.restated_years
            for region in self.moved_by(piece, year)
        )

    @cached_property
    def doubtful(self) -> list[tuple[str, int]]:
        """Each region and year whose loaded counts may be on another map than the year's."""
        return [(code, year) for code, area in self.areas.items() for year in area.doubtful_years]

    @cached_property
    def sexes_short(self) -> set[str]:
        """The regions whose counts for both sexes exceed those of women and men."""
        return {code for code, area in self.areas.items() if not area.sexes_add_up}

    @cached_property
    def _dated(self) -> list[tuple[str, Area]]:
        return [(code, area) for code, area in self.areas.items() if area.is_dated]

    def described(self, year: int) -> dict[str, str]:
        """All that the geography brings to each region's own figures that year, if anything."""
        area_map = self.map_of(year)
        notes: list[tuple[str, object]] = [
            *((s.total, (s.parts, s.whole)) for s in area_map.sums),
            *((region, "break") for region, first in self.breaks if first == year),
            *((region, "last") for region, first in self.breaks if first == year + 1),
            *((region, "inferred") for region in area_map.resting_on_inference),
            *((s.total, "whole") for s in area_map.sums if self.is_declared_whole(s.total)),
            *((s.total, s.hierarchy) for s in area_map.sums if self.is_checked(s)),
            *((region, "absent") for region, area in self._dated if not area.covers(year)),
            *((each.region, each) for each in self.restated if each.year == year),
            *((region, when - year) for region, when in self.doubtful if when - year in (0, 1)),
            *((region, "sexes") for region in self.sexes_short),
        ]
        found: dict[str, str] = {}
        for region, note in notes:
            found[region] = found.get(region, "") + repr(note)
        return found

    def differences(self, other: "Geography") -> set[str]:
        """The regions whose figures can differ from one geography to the other."""
        years = {year - back for year in (*self.changes, *other.changes) for back in (0, 1)} or {0}
        changed = {
            region
            for year in years
            for region, _ in self.described(year).items() ^ other.described(year).items()
        }
        return self.containing(*changed) | other.containing(*changed)
