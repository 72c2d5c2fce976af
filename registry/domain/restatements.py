"""Past years that a publisher has put on a later map, seen in which regions a file holds.

A region's code can outlive a change of its ground: A goes on after N leaves it, or after it absorbs
B. A file is on one map, so A's count of an earlier year is on the later ground if N comes with it.
Where N or B came in another file, nothing shows which ground A's count is on.
"""

from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.findings import Finding, Shown
from registry.domain.geography import Geography

_Loads = dict[str, set[int]]  # by region, those of one kind and year


def regions_concerned(geography: Geography) -> set[str]:
    """The regions whose slices `shown` needs."""
    pieces, absorbed = _pieces(geography), _absorbed(geography)
    givers = [giver for piece in pieces for giver in geography.givers(piece)]
    around = geography.containing(*pieces, *givers) | geography.within(*pieces)
    return around | {*absorbed, *absorbed.values()}


def shown(slices: pd.DataFrame, classifications: Classifications) -> list[Finding]:
    """What the current slices of the regions concerned, in every year, show of their maps."""
    geography, loads = classifications.geography, defaultdict[tuple[str, int], _Loads](dict)
    for kind, year, region, load in frames.tuples(slices, ["kind", "year", "region", "load_id"]):
        loads[kind, year].setdefault(region, set()).add(load)
    found = [*_of_absorptions(geography, loads)]
    for piece in _pieces(geography):
        found += _of_a_split(geography, piece, loads)
    restated = classifications.showing([*classifications.findings, *found])
    for each in [each for each in found if each.finding == Shown.RESTATED]:
        found += _around_a_restatement(restated.geography_of(each.kind), each, loads)
    return sorted({*found})


def _pieces(geography: Geography) -> list[str]:
    """The new regions whose ground was taken from one that goes on, or from nobody known."""
    areas, ended = geography.areas, {(a.parent, a.last_year) for a in geography.areas.values()}

    def is_piece(code: str, year: int) -> bool:
        area = areas[code]
        if area.split_from:
            return geography.exists(area.split_from, year)
        follows_others = (area.parent, year - 1) in ended or code in geography.totals
        return bool(area.parent) and not follows_others

    return [code for code, a in areas.items() if a.first_year and is_piece(code, a.first_year)]


def _absorbed(geography: Geography) -> dict[str, str]:
    """Each region that merged into one that was already there, with that one."""
    return {
        code: area.merged_into
        for code, area in geography.areas.items()
        if area.merged_into and geography.exists(area.merged_into, area.last_year or 0)
    }


def _of_absorptions(
    geography: Geography, loads: dict[tuple[str, int], _Loads]
) -> Iterator[Finding]:
    """A count that came without the absorbed region's, or after it, may hold that region."""
    has_data = {(region, year) for (_, year), by_region in loads.items() for region in by_region}
    for absorbed, heir in _absorbed(geography).items():
        for (kind, year), by_region in loads.items():
            if (absorbed, year) in has_data and geography.exists(absorbed, year):
                theirs = by_region.get(absorbed, set())
                if max(by_region.get(heir, set()) - theirs, default=0) > min(theirs, default=0):
                    yield Finding(Shown.MAP_UNKNOWN.value, heir, year, kind)


def _of_a_split(
    geography: Geography, piece: str, loads: dict[tuple[str, int], _Loads]
) -> Iterator[Finding]:
    """The years in which it has counts before it existed."""
    area, givers = geography.areas[piece], geography.givers(piece)
    has_merged = any(other.merged_into == piece for other in geography.areas.values())
    inside = {piece} if has_merged else geography.within(piece)
    for (kind, year), by_region in loads.items():
        if year >= (area.first_year or 0) or inside.isdisjoint(by_region):
            continue
        if has_merged:  # its counts cannot be told from those of the regions that merged into it
            yield from (Finding(Shown.MAP_UNKNOWN.value, r, year, kind) for r in (piece, *givers))
        elif all(geography.exists(giver, year) for giver in givers):
            yield Finding(Shown.RESTATED.value, piece, year, kind)
            if not givers:
                yield Finding(Shown.MAP_UNKNOWN.value, piece, year, kind)


def _around_a_restatement(
    geography: Geography, restated: Finding, loads: dict[tuple[str, int], _Loads]
) -> Iterator[Finding]:
    """Counts that came without the new region's, and where the restated years begin or end."""
    piece, year, kind = restated.region, restated.year, restated.kind
    by_region, area = loads[kind, year], geography.areas[piece]
    with_it = {load for code in geography.within(piece) for load in by_region.get(code, ())}
    years = sorted(when for its_kind, when in loads if its_kind == kind)
    at = years.index(year)
    for region in geography.moved_by(piece, year):
        if by_region.get(region, set()) - with_it:
            yield Finding(Shown.MAP_UNKNOWN.value, region, year, kind)
        if at and not area.is_counted(years[at - 1]):
            yield Finding(Shown.NEW_GROUND.value, region, year, kind)
        if not area.is_counted(year + 1):
            yield Finding(Shown.NEW_GROUND.value, region, year + 1, kind)
