"""The regions' shapes: as loaded or, failing that, merged from those of their parts."""

from collections.abc import Collection, Iterable
from functools import cache

import numpy as np
import pandas as pd
import shapely

from registry.analysis.snapshot import Snapshot
from registry.store import boundaries
from reports.maps.layout import Sheet, lay_out

LATEST = 9999  # a year after every change of the map
MOST_AREAS = 4_000  # beyond which each is a few pixels, and the map outweighs its page


class Atlas:
    """Each boundary is read once, and each sheet laid out once."""

    def __init__(self, snap: Snapshot) -> None:
        self.snap, self.sheet = snap, cache(self._sheet)
        self._loaded = boundaries.loads_behind(snap.connection, snap.as_of)
        self._shapes: dict[str, shapely.Geometry] = {}

    def _sheet(self, *regions: str) -> Sheet | None:
        """The regions laid out; None unless at least two of them, and half, can be drawn."""
        sources = {region: parts for region in sorted(regions) if (parts := self._sources(region))}
        enough = max(2, len(regions) / 2) <= len(sources) <= MOST_AREAS
        return lay_out(self._merged(sources)) if enough else None

    def _sources(self, region: str) -> list[str]:
        """The loaded boundaries that make up the whole of a region, on the latest map with any."""
        if region in self._loaded:
            return [region]
        geography = self.snap.classifications.geography
        years = [LATEST, *(change - 1 for change in reversed(geography.changes))]
        for year in years if self._loaded else ():
            parts = [self._sources(part) for part in geography.parts(region, year)]
            if parts and all(parts):
                return [source for part in parts for source in part]
        return []

    def _merged(self, sources: dict[str, list[str]]) -> dict[str, shapely.Geometry]:
        if unread := {code for codes in sources.values() for code in codes} - self._shapes.keys():
            points = boundaries.read(self.snap.connection, unread, self.snap.as_of)
            self._shapes.update(_shapes(points))
        return {
            region: shapely.union_all([self._shapes[code] for code in codes])
            for region, codes in sources.items()
        }


def sheet(snap: Snapshot, regions: Collection[str]) -> Sheet | None:
    return Atlas(snap).sheet(*regions)


def _shapes(points: pd.DataFrame) -> Iterable[tuple[str, shapely.Geometry]]:
    """Each region with its shape, built from the rows of the view `boundaries`."""
    rings = points[points.vertex == 1]
    polygons = rings[rings.ring == 1]
    offsets = tuple(
        np.append(np.flatnonzero(numbers == 1), len(numbers))
        for numbers in (points.vertex, rings.ring, polygons.part)
    )
    places = np.ascontiguousarray(points[["longitude", "latitude"]].to_numpy())
    shapes = shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, places, offsets)
    return zip(polygons.region[polygons.part == 1], shapes, strict=True)
