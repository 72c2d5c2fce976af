"""The sets of areas that are compared with each other."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from registry.domain.classifications import Classifications, Tree

NO_WHOLE = ""
MOST_COUSINS = 1_200  # areas of several parents that are also compared all together


@dataclass(frozen=True, eq=False)
class Level:
    """The children of `whole`, its descendants at a greater `depth`, or a grouping's regions."""

    whole: str
    members: tuple[str, ...]
    depth: int = 1
    grouping: str = ""


def levels(known: Classifications, regions: Collection[str]) -> list[Level]:
    """The first is the country's. `regions` have figures, or a descendant that has."""
    geography = known.geography
    tree = Tree({c: p for c, p in known.region_tree.parents.items() if c in regions})
    grouped = {region for members in geography.groupings.values() for region in members}
    tops = sorted(set(regions) - tree.parents.keys() - grouped)
    found = [Level(NO_WHOLE, tuple(tops))] * (len(tops) != 1)
    sizes = {top: len(tree.family(top)) for top in tops}
    for top in tops:
        is_country = sizes[top] > sum(sizes.values()) / 2
        own = [*_under(tree, top)] if is_country or top in tree.children else []
        found = [*own, *found] if is_country else [*found, *own]
    latest = geography.map_of(max(geography.changes, default=0))
    for name, members in geography.groupings.items():
        if listed := tuple(region for region in members if region in regions):
            whole = latest.divided_by.get(name, NO_WHOLE)
            found.append(Level(whole if whole in regions else NO_WHOLE, listed, grouping=name))
    lower = (parent for parent in sorted(tree.children) if parent not in sizes)
    return found + [Level(parent, tuple(tree.children[parent])) for parent in lower]


def _under(tree: Tree, top: str) -> Iterator[Level]:
    members, depth = tree.children.get(top, []), 1
    yield Level(top, tuple(members))
    while parents := [region for region in members if region in tree.children]:
        covers = len(parents) > max(1, len(members) / 2)
        members, depth = [child for parent in parents for child in tree.children[parent]], depth + 1
        if covers and len(members) <= MOST_COUSINS:
            yield Level(top, tuple(members), depth)
