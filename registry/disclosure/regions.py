"""Sums of regions: those of every hierarchy, and the slivers between areas that overlap."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from registry.disclosure.sums import Equation, along, equation
from registry.domain import frames
from registry.domain.area_map import MERGER, AreaMap
from registry.domain.classifications import Classifications
from registry.domain.kinds import RESULT
from registry.domain.rows import Rows
from registry.methods.arrays import Bools
from registry.methods.disclosure import Sums, beside_a_small_rest

_REST = ""  # stands for the ground of a total that none of its parts holds
_SERIES = [name for name in RESULT if name not in ("region", "age")]


@dataclass(frozen=True)
class _Equations:
    """The sums of regions that a reader can make on one map."""

    areas: AreaMap

    @cached_property
    def by_hierarchy(self) -> list[list[Equation]]:
        """Each hierarchy's equations, and last the slivers, which follow from them."""
        found: dict[str, list[Equation]] = {}
        for each in self.areas.sums:
            parts = each.parts if each.whole else (*each.parts, _REST)
            found.setdefault(each.hierarchy, []).append(equation(each.total, parts))
        names = sorted(found)
        slivers = [each for name in names if name != MERGER for each in self._slivers(name)]
        return [*(found[name] for name in names), *([slivers] if slivers else [])]

    @cached_property
    def holding(self) -> dict[str, list[Equation]]:
        found: dict[str, list[Equation]] = {}
        for each in (each for equations in self.by_hierarchy for each in equations):
            for region in each:
                found.setdefault(region, []).append(each)
        return found

    def _slivers(self, hierarchy: str) -> Iterator[Equation]:
        """Each total of another hierarchy, less those of this one that lie mostly inside it.

        What is left are a few areas on either side of the border. Their sum may be small although
        the sums of both hierarchies hide enough people.
        """
        pieces, sums = self.areas.pieces, self.areas.sums
        others = sorted({each.total for each in sums if each.hierarchy not in (hierarchy, MERGER)})
        lowest: dict[str, str] = {}
        for each in sums if others else ():
            if each.hierarchy == hierarchy and lowest.keys().isdisjoint(pieces(each.total)):
                lowest |= dict.fromkeys(pieces(each.total), each.total)
        for total in others:
            shared = Counter(lowest[piece] for piece in pieces(total) if piece in lowest)
            inside = [code for code, count in shared.items() if 2 * count > len(pieces(code))]
            ground = frozenset().union(*map(pieces, inside))
            if inside and total not in inside and ground != pieces(total):
                yield {
                    **dict.fromkeys(pieces(total) - ground, 1),
                    **dict.fromkeys(ground - pieces(total), -1),
                    **equation(total, inside),
                }


_equations = lru_cache(maxsize=16)(_Equations)


def regions_around(regions: Iterable[str], classifications: Classifications) -> set[str]:
    """The regions, and all that share a sum with one of them in some year.

    Masks spread only along sums that hold one. So those worked out for a set of regions are final
    if every region in it that has a mask, or had one, has all those around it in the set.
    """
    geography, given = classifications.geography, set(regions)
    years = [geography.changes[0] - 1, *geography.changes] if geography.changes else [0]
    sums = {
        id(each): each
        for year in years
        for holding in [_equations(geography.map_of(year)).holding]
        for region in given
        for each in holding.get(region, ())
    }
    return given.union(*sums.values()) - {_REST}


def of_regions(rows: Rows, classifications: Classifications) -> Iterator[Sums]:
    """The sums of regions among the figures, each on the map of its period's last year."""
    if len(rows.region.distinct()) < 2:
        return
    for areas, years in classifications.geography.eras(frames.distinct(rows.year)):
        at = np.flatnonzero(np.isin(rows.year, years))
        for equations in _equations(areas).by_hierarchy:
            sums = along(rows if len(at) == len(rows) else rows[at], "region", equations)[0]
            yield sums._replace(cells=at[sums.cells])


def with_small_rests(rows: Rows, classifications: Classifications, minimum: int) -> Bools:
    """A figure of each sum whose subtraction leaves a small count, of ground with no figure.

    That goes series by series: a region may lack one cause, sex or measure and have the others.
    """
    found = np.zeros(len(rows), bool)
    if len(rows.region.distinct()) < 2:
        return found
    period, first = frames.groups(rows, ["year_from", "year"])
    series, labels = frames.groups(rows, _SERIES).number, np.array(rows.region.labels, object)
    blank = np.isnan(rows.value) & np.isnan(rows.people)
    for year, at in zip(rows.year[first].tolist(), frames.split(period), strict=True):
        line, region = pd.factorize(series[at])[0], rows.region.codes[at]
        has = np.zeros((line.max() + 1, len(labels)), bool)
        has[line, region] = True
        present = set(labels[has.any(axis=0)].tolist())
        complete = np.asarray(has.all(axis=0))
        complete[region[blank[at]]] = False
        lacking_nothing = set(labels[complete].tolist())
        gapped = [
            each
            for equations in _equations(classifications.geography.map_of(year)).by_hierarchy
            for each in equations
            if not each.keys() <= lacking_nothing and len(present & each.keys()) > 1
        ]
        if gapped:
            sums, which = along(rows[at], "region", gapped)
            members = (np.searchsorted(labels, [*present & each.keys()]) for each in gapped)
            expected = np.array([has[:, each].sum(axis=1) for each in members])
            # A member that has the series but not this age has other bands: no count is left.
            alike = (
                np.bincount(sums.sums)[sums.sums] == expected[which[sums.sums], line[sums.cells]]
            )
            sums = sums.only(alike & ~blank[at][sums.cells])
            terms, totals = (np.bincount(sums.sums, w, len(which)) for w in (None, sums.signs < 0))
            usable = (totals > 0) & (terms < np.array([*map(len, gapped)])[which])
            counts = rows.people[at]
            found[at] = beside_a_small_rest(counts, sums.only(usable[sums.sums]), minimum)
    return found
