"""The sums of regions that hold in one year."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from registry.domain.areas import Area, Membership
from registry.domain.rows import Rows

TREE = "(parents)"  # the hierarchy of a sum of children
MERGER = "(merger)"  # that of a merged region's past; any other is a grouping's name
_UNDATED = Area()


@dataclass(frozen=True)
class Sum:
    """`parts` do not overlap, and lie within `total`. If `whole`, they make it up."""

    total: str
    parts: tuple[str, ...]
    hierarchy: str
    whole: bool
    unrestated: bool = False  # it leaves out a piece that only some of the counts have apart


class AreaMap:
    """A region can be several sums, one for each hierarchy. The first is preferred."""

    def __init__(
        self, areas: Mapping[str, Area], memberships: Sequence[Membership], year: int
    ) -> None:
        self._areas, self.year = areas, year
        self._merged = {code for code, area in areas.items() if area.merged_into}
        self._listed: dict[str, dict[str, list[str]]] = {}  # by total, then hierarchy
        self._resolved: dict[str, list[Sum]] = {}
        self._pieces: dict[str, frozenset[str]] = {}
        self._heights: dict[str, int] = {}
        for code, area in sorted(areas.items()):
            if area.parent:
                self._list(area.parent, TREE, code)
        for code, area in sorted(areas.items()):
            if area.merged_into and area.precedes(self._area(area.merged_into)):
                self._list(area.merged_into, MERGER, code)
        for each in sorted(memberships, key=lambda each: (each.grouping, each.member)):
            member = self._area(each.member)
            first = member.first_year if year in member.restated_years else None
            if each.covers(first or year):  # a restated past is in its region's first groups
                self._list(each.region, each.grouping, each.member)

    def _list(self, total: str, hierarchy: str, part: str) -> None:
        self._listed.setdefault(total, {}).setdefault(hierarchy, []).append(part)

    def _area(self, code: str) -> Area:
        return self._areas.get(code, _UNDATED)

    def _exists(self, code: str) -> bool:
        return self._area(code).is_counted(self.year)

    def _declared(self, total: str) -> list[Sum]:
        if total not in self._listed:
            return []
        if total not in self._resolved:
            self._resolved[total] = []  # which also ends a loop, until it is refused
            listed = self._listed[total].items()
            sums = [self._sum(total, hierarchy, codes) for hierarchy, codes in listed]
            self._resolved[total] = [each for each in sums if each.parts]
        return self._resolved[total]

    def _can_be_rebuilt(self, code: str) -> bool:
        return any(each.whole for each in self._declared(code))

    def pieces(self, code: str) -> frozenset[str]:
        """The smallest areas in a region. One that its parts fall short of is also its own rest."""
        if code not in self._listed:
            return frozenset([code])
        if code not in self._pieces:
            self._pieces[code] = frozenset([code])
            if sums := self._declared(code):
                best = next((each for each in sums if each.whole), sums[0])
                found = self.pieces_of(best.parts)
                self._pieces[code] = found if best.whole else found | {code}
        return self._pieces[code]

    def pieces_of(self, codes: Collection[str]) -> frozenset[str]:
        return frozenset().union(*map(self.pieces, codes))

    def _sum(self, total: str, hierarchy: str, listed: list[str]) -> Sum:
        """The listed regions that exist, and those that stand for the ones that do not."""
        whole = self._area(total).is_whole(self.year)
        if hierarchy == MERGER:
            rebuilt = all(self._exists(code) or self._can_be_rebuilt(code) for code in listed)
            whole &= not self._area(total).split_from  # it also took a piece of another
            return Sum(total, tuple(listed) if rebuilt else (), hierarchy, whole)
        parts = [code for code in listed if self._exists(code)]
        absent = [code for code in listed if not self._exists(code)]
        taken = set(self.pieces_of(parts)) if absent else set()
        for code in absent:
            if self._can_be_rebuilt(code) and self._stands_in(code, hierarchy, parts):
                rest = self.pieces(code) - taken
                parts += [code] if rest == self.pieces(code) else sorted(rest)
                taken |= rest
            elif hierarchy != TREE and not self._is_replaced(code, listed):
                heir = self._heir(code, listed)
                whole &= heir is not None
                parts += [heir] if heir and heir not in parts else []
        return Sum(total, tuple(sorted(parts)), hierarchy, whole)

    def _stands_in(self, code: str, hierarchy: str, present: list[str]) -> bool:
        """Whether a region rebuilt for a year that is not its own has ground that no other holds.

        In the tree, the predecessors that `merged_into` names count under their own parents.
        """
        area, sums = self._area(code), self._declared(code)
        if hierarchy == TREE and all(each.hierarchy != TREE for each in sums):
            return False
        if area.split_from in present or area.merged_into in present:
            return False
        if all(self._area(part).precedes(area) for part in sums[0].parts):
            return True
        others = [self._area(other) for other in present if not self._declared(other)]
        return not any(
            (other.precedes(area) and not other.merged_into) or area.precedes(other)
            for other in others
        )

    def _is_replaced(self, code: str, members: list[str]) -> bool:
        """Whether other members of its group hold the ground of one that does not exist."""
        area = self._area(code)
        if link := area.merged_into if self._has_ended(area) else area.split_from:
            return link in members
        others = map(self._area, members)
        return any(other.precedes(area) or area.precedes(other) for other in others)

    def _has_ended(self, area: Area) -> bool:
        return area.last_year is not None and area.last_year < self.year

    def _heir(self, code: str, members: list[str]) -> str | None:
        """The present region into which a member has merged, with other members only."""

        def is_inside(region: str) -> bool:
            before = self._listed.get(region, {}).get(MERGER, [])
            return region in members or (bool(before) and all(map(is_inside, before)))

        while self._has_ended(area := self._area(code)):
            code = area.merged_into or area.parent
            if not area.precedes(self._area(code)):
                return None
            if not area.merged_into:  # its parent is the merged region
                return code if set(self._listed[code][TREE]) <= set(members) else None
        return code if self._exists(code) and is_inside(code) else None

    @cached_property
    def declared(self) -> list[Sum]:
        """The sums of parents, mergers and groups, without those that follow from them."""
        return [each for total in sorted(self._listed) for each in self._declared(total)]

    @cached_property
    def _groups(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for each in self.declared:
            if each.hierarchy not in (TREE, MERGER):
                found.setdefault(each.hierarchy, []).append(each.total)
        return found

    @cached_property
    def divided_by(self) -> dict[str, str]:
        """For each grouping, the smallest parent region that holds all of it, if there is one."""
        parents = [total for total, listed in self._listed.items() if TREE in listed]
        found = {}
        for grouping, regions in self._groups.items():
            ground, inside = self.pieces_of(regions), self.inside(regions)
            around = [p for p in parents if p not in inside and ground <= self.pieces(p)]
            if around:
                found[grouping] = min(around, key=lambda p: (len(self.pieces(p)), p))
        return found

    def inside(self, regions: Collection[str]) -> set[str]:
        """The regions, their declared parts, and so on down."""
        found = latest = set(regions)
        while latest := {p for r in latest for s in self._declared(r) for p in s.parts} - found:
            found = found | latest
        return found

    def _of_groupings(self) -> Iterator[Sum]:
        for grouping, total in self.divided_by.items():
            regions = self._groups[grouping]
            covered = self.pieces_of(regions) == self.pieces(total)
            yield Sum(
                total, tuple(regions), grouping, covered and self._area(total).is_whole(self.year)
            )

    def _on_later_maps(self, each: Sum) -> Iterator[Sum]:
        """The same sum after each later merger of its parts: publishers restate their past."""
        parts = set(each.parts)
        heirs = {self._areas[part].merged_into for part in parts & self._merged} - {each.total}
        merging = {heir: {*self._listed.get(heir, {}).get(MERGER, [heir])} for heir in heirs}
        born = {h: self._area(h).first_year for h in heirs if merging[h] <= parts - {h}}
        first = min(filter(None, born.values()), default=None)
        for heir in (heir for heir, year in born.items() if year == first):
            parts = parts - merging[heir] | {heir}
        if parts != set(each.parts):
            later = replace(each, parts=tuple(sorted(parts)))
            yield later
            yield from self._on_later_maps(later)

    def _unrestated(self, each: Sum) -> Iterator[Sum]:
        """The same sum on the year's own map, if some of a giver's counts may still be on it."""

        def is_apart(area: Area) -> bool:
            doubtful = self._area(area.split_from).doubtful_years
            return self.year in area.restated_years and self.year in doubtful

        kept = tuple(part for part in each.parts if not is_apart(self._area(part)))
        if kept and kept != each.parts:
            yield replace(each, parts=kept, unrestated=True)

    @cached_property
    def _by_total(self) -> dict[str, list[Sum]]:
        restated = [later for each in self.declared for later in self._on_later_maps(each)]
        earlier = [old for each in self.declared for old in self._unrestated(each)]
        found: dict[str, list[Sum]] = {}
        for each in (*self.declared, *restated, *self._of_groupings(), *earlier):
            found.setdefault(each.total, []).append(each)
        return found

    def sums_of(self, region: str) -> Sequence[Sum]:
        return self._by_total.get(region, ())

    @cached_property
    def children(self) -> dict[str, tuple[str, ...]]:
        """Each parent's regions this year, whether or not they make it up."""
        return {each.total: each.parts for each in self.declared if each.hierarchy == TREE}

    def height(self, code: str) -> int:
        """0 for a region with no parts; otherwise one more than its highest part."""
        if code in self._by_total and code not in self._heights:
            self._heights[code] = 0
            parts = (part for each in self._by_total[code] for part in each.parts)
            self._heights[code] = 1 + max(map(self.height, parts))
        return self._heights.get(code, 0)

    @cached_property
    def sums(self) -> list[Sum]:
        """Every sum: parts before their totals, and a total's preferred sum before its others."""
        return [
            each
            for total in sorted(self._by_total, key=self.height)
            for each in self._by_total[total]
        ]

    @cached_property
    def links(self) -> list[Rows]:
        """By height, each `region` of a whole sum, with its `total`, `way` in `sums`, `terms`."""
        levels: dict[int, list[tuple[str, str, int, int]]] = {}
        for way, each in enumerate(self.sums):
            if each.whole:
                rows = ((part, each.total, way, len(each.parts)) for part in each.parts)
                levels.setdefault(self.height(each.total), []).extend(rows)
        return [
            Rows.listed(rows, region=str, total=str, way=int, terms=int) for rows in levels.values()
        ]

    @cached_property
    def _totals_of(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for each in self.sums:
            for part in each.parts:
                found.setdefault(part, set()).add(each.total)
        return found

    def containing(self, *regions: str) -> set[str]:
        """The regions, and those that they are part of this year."""
        return reached(regions, self._totals_of)

    @cached_property
    def resting_on_inference(self) -> set[str]:
        """The totals that leave out a region because the populations show that it did not exist."""
        absent = (a for a in self._areas.values() if a.inferred and not a.is_counted(self.year))
        return {area.parent for area in absent}


def reached(start: Iterable[str], links: Mapping[str, set[str]]) -> set[str]:
    found = latest = set(start)
    while latest := {other for code in latest for other in links.get(code, ())} - found:
        found = found | latest
    return found
