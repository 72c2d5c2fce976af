"""Past years that a publisher has put on a later map, seen in which regions a file holds.

A region's code can outlive a change of its ground: A goes on after N leaves it, or after it absorbs
B. A file is on one map, so A's count of an earlier year is on the later ground if N comes with it.
Any other count that a later map would alter, and that may be on one, is in doubt.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.findings import Finding, Shown
from registry.domain.geography import Geography
from registry.domain.rows import Rows

_Loads = dict[str, set[int]]  # those that hold each region's slices
_ByYear = dict[tuple[str, int], _Loads]  # for each kind and year


def regions_concerned(geography: Geography) -> set[str]:
    """The regions whose slices `shown` needs: none, unless some region's ground changes."""
    pieces, changed = _pieces(geography), {region for region, _ in geography.breaks}
    if not (pieces or changed):
        return set()
    givers = {giver for piece in pieces for giver in _possible_givers(geography, piece)}
    dated = {code for code, area in geography.areas.items() if area.is_dated}
    return geography.containing(*pieces, *givers) | geography.within(*pieces) | changed | dated


def shown(slices: Rows, classifications: Classifications) -> list[Finding]:
    """What the current slices of the regions concerned, in every year, show of their maps."""
    geography, loads = classifications.geography, defaultdict[tuple[str, int], _Loads](dict)
    columns = ["kind", "year_from", "year", "region", "load_id"]
    for kind, first, last, region, load in frames.distinct_rows(slices, columns):
        for year in range(first, last + 1):
            # A region born within a pooled period has counts of that period, whatever the map.
            if geography.exists(region, year) or not geography.exists(region, last):
                loads[kind, year].setdefault(region, set()).add(load)
    splits = _restated_splits(geography, loads)
    restated = classifications.showing([*classifications.findings, *splits])
    found = {*splits, *_of_absorptions(geography, loads)}
    for each in splits:
        found.update(_around_a_split(restated.geography_of(each.kind), each, loads))
    for (kind, year), by_region in loads.items():
        found.update(
            _doubts(_in_later_files(restated.geography_of(kind), year, by_region), year, kind)
        )
    return sorted(found)


def _doubts(regions: Iterable[str], year: int, kind: str) -> Iterator[Finding]:
    return (Finding(Shown.MAP_UNKNOWN.value, region, year, kind) for region in regions)


def _pieces(geography: Geography) -> list[str]:
    """The new regions whose ground all came from one that goes on, or from nobody known.

    They are in the order of their first years.
    """
    areas = geography.areas
    merged = {(area.merged_into, area.last_year) for area in areas.values()}
    ended = {(area.parent, area.last_year) for area in areas.values() if not area.merged_into}

    def is_piece(code: str, year: int) -> bool:
        area = areas[code]
        if area.split_from:
            return geography.exists(area.split_from, year)
        follows_others = (area.parent, year - 1) in ended or code in geography.totals
        return bool(area.parent) and not follows_others

    born = sorted((area.first_year, code) for code, area in areas.items() if area.first_year)
    return [code for year, code in born if (code, year - 1) not in merged and is_piece(code, year)]


def _possible_givers(geography: Geography, piece: str) -> list[str]:
    """The regions that a new one was taken from or, if none is known, its siblings."""
    parent = geography.areas[piece].parent
    return geography.givers(piece) or [c for c, a in geography.areas.items() if a.parent == parent]


def _restated_splits(geography: Geography, loads: _ByYear) -> list[Finding]:
    """The years in which a piece has counts before it existed, as has whatever it left."""
    found: list[Finding] = []
    for piece in _pieces(geography):
        inside, counted = geography.within(piece), {(e.region, e.year, e.kind) for e in found}
        for (kind, year), by_region in loads.items():
            if year < (geography.areas[piece].first_year or 0) and not inside.isdisjoint(by_region):
                givers = geography.givers(piece)
                if all(geography.exists(g, year) or (g, year, kind) in counted for g in givers):
                    found.append(Finding(Shown.RESTATED.value, piece, year, kind))
    return found


def _around_a_split(geography: Geography, split: Finding, loads: _ByYear) -> Iterator[Finding]:
    """Counts that came without the new region's, and where the restated years begin or end."""
    piece, year, kind = split.region, split.year, split.kind
    by_region, area = loads[kind, year], geography.areas[piece]
    if not geography.givers(piece):
        yield from _doubts(by_region.keys() & _possible_givers(geography, piece), year, kind)
    with_it = {load for code in geography.within(piece) for load in by_region.get(code, ())}
    before = max((y for its_kind, y in loads if its_kind == kind and y < year), default=year)
    for region in geography.moved_by(piece, year):
        if by_region.get(region, set()) - with_it:
            yield from _doubts([region], year, kind)
        if not area.is_counted(before):
            yield Finding(Shown.NEW_GROUND.value, region, year, kind)
        if not area.is_counted(year + 1):
            yield Finding(Shown.NEW_GROUND.value, region, year + 1, kind)


def _in_later_files(geography: Geography, year: int, by_region: _Loads) -> Iterator[str]:
    """The regions that came with a region of a later map, and that have other ground on it.

    A split that is known to be restated puts none in doubt.
    """
    map_year: dict[int, int] = {}
    for region in by_region.keys() & geography.areas.keys():
        if (born := geography.areas[region].first_year or 0) > year:
            map_year |= {load: max(born, map_year.get(load, 0)) for load in by_region[region]}
    if not map_year:
        return
    restated = (each for each in geography.restated if each.year == year)
    explained = {(each.region, geography.areas[each.piece].first_year) for each in restated}
    for region, first in {*geography.breaks} - explained:
        if any(year < first <= map_year.get(load, 0) for load in by_region.get(region, ())):
            yield region


def _of_absorptions(geography: Geography, loads: _ByYear) -> Iterator[Finding]:
    """Doubts on each count that came without an absorbed region's, and so may include it."""
    has_data = {region for by_region in loads.values() for region in by_region}
    absorbed = [(code, heir) for code in geography.areas for heir in geography.takers(code)]
    for (kind, year), by_region in loads.items():
        for code, heir in absorbed:
            if code in has_data and geography.exists(code, year):
                theirs = by_region.get(code, set())
                if max(by_region.get(heir, set()) - theirs, default=0) > min(theirs, default=0):
                    yield from _doubts([heir], year, kind)
