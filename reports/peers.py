"""Which regions are set side by side, in reports and on the site."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from registry.domain.area_map import TREE
from registry.domain.classifications import Classifications, Tree
from registry.domain.geography import Geography

NO_WHOLE = ""
MOST_COUSINS = 1_200  # areas of several parents that are also compared all together


@dataclass(frozen=True, eq=False)
class Level:
    """The children of `whole`, its descendants at a greater `depth`, or a grouping's regions."""

    whole: str
    members: tuple[str, ...]
    depth: int = 1
    grouping: str = ""

    def members_in(self, geography: Geography, year: int) -> list[str]:
        """The members that are on that year's map, where none overlaps another."""
        if self.grouping:
            present = set(geography.regions_of(self.grouping, year))
        elif self.depth == 1 and self.whole != NO_WHOLE:
            present = set(parts(geography, self.whole, year))
        else:
            present = {region for region in self.members if geography.exists(region, year)}
        return [region for region in self.members if region in present]


def parts(geography: Geography, region: str, year: int) -> tuple[str, ...]:
    """A region's children, or a group's members, on that year's map."""
    sums = geography.map_of(year).sums_of(region)
    return next((s.parts for s in sums if s.hierarchy in (TREE, geography.grouping_of(region))), ())


def around(geography: Geography, region: str, year: int) -> Level:
    """The level of the region's parts or, if it has none, that of its parent's parts."""
    found = (Level(r, parts(geography, r, year)) for r in (region, geography.above(region)))
    return next((level for level in found if level.members), Level(region, ()))


def smallest(geography: Geography, region: str, year: int) -> Level:
    """The deepest level of areas within the region or, if it has no parts, its neighbours."""
    level, children = around(geography, region, year), geography.map_of(year).children
    while region not in level.members and (
        below := tuple(child for code in level.members for child in children.get(code, ()))
    ):
        level = Level(level.whole, below, level.depth + 1)
    parents = set(map(geography.above, level.members))
    return Level(parents.pop(), level.members) if len(parents) == 1 else level


def groupings(geography: Geography, year: int) -> Iterator[Level]:
    """Each grouping's regions of any year, under the region that it divides that year."""
    for name, members in geography.groupings.items():
        whole = geography.map_of(year).divided_by.get(name, NO_WHOLE)
        yield Level(whole, tuple(members), grouping=name)


def levels(classifications: Classifications, regions: Collection[str]) -> list[Level]:
    """Every level among `regions`, which must include their ancestors. The country's is first."""
    geography = classifications.geography
    tree = Tree({c: p for c, p in classifications.region_tree.parents.items() if c in regions})
    grouped = {region for members in geography.groupings.values() for region in members}
    tops = sorted(set(regions) - tree.parents.keys() - grouped)
    found = [] if len(tops) == 1 else [Level(NO_WHOLE, tuple(tops))]
    sizes = {top: len(tree.family(top)) for top in tops}
    for top in tops:
        is_country = sizes[top] > sum(sizes.values()) / 2
        own = [*_under(tree, top)] if is_country or top in tree.children else []
        found = [*own, *found] if is_country else [*found, *own]
    for each in groupings(geography, max(geography.changes, default=0)):
        if listed := tuple(region for region in each.members if region in regions):
            whole = each.whole if each.whole in regions else NO_WHOLE
            found.append(Level(whole, listed, grouping=each.grouping))
    lower = (parent for parent in sorted(tree.children) if parent not in sizes)
    return found + [Level(parent, tuple(tree.children[parent])) for parent in lower]


def _under(tree: Tree, top: str) -> Iterator[Level]:
    """The top's children, then each lower level that covers most of it and is not too large."""
    members, depth = tree.children.get(top, []), 1
    yield Level(top, tuple(members))
    while parents := [region for region in members if region in tree.children]:
        covers = len(parents) > max(1, len(members) / 2)
        members, depth = [child for parent in parents for child in tree.children[parent]], depth + 1
        if covers and len(members) <= MOST_COUSINS:
            yield Level(top, tuple(members), depth)
