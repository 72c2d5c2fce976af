"""A feature's geometry as valid polygons, in longitude and latitude."""

import re
from typing import Any

import numpy as np
import shapely

from registry.methods.arrays import Floats

_REPAIR = 'Repair it, with "Fix geometries" in QGIS or -clean in mapshaper'


class ShapeError(Exception):
    """What is wrong with a geometry. The caller knows whose it is."""

    def __init__(self, problem: str, remedy: str = _REPAIR) -> None:
        super().__init__(problem)
        self.problem, self.remedy = problem, remedy


def shape(geometry: Any) -> shapely.MultiPolygon:
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind not in ("Polygon", "MultiPolygon"):
        what = f"is a {kind}" if isinstance(kind, str) and kind.isalpha() else "has no shape"
        raise ShapeError(f"it {what[:30]}", "Give each region a Polygon or a MultiPolygon")
    given = geometry.get("coordinates")
    polygons = []
    for rings in _listed([given] if kind == "Polygon" else given):
        outer, *holes = map(_ring, _listed(rings))
        polygons.append(shapely.Polygon(outer, holes))
    whole = shapely.MultiPolygon(polygons)
    if not whole.is_valid:
        reason = re.sub(r"\[(\S+) (\S+)\]", r" at \1, \2", shapely.is_valid_reason(whole))
        raise ShapeError(f"its shape is invalid ({reason.lower()})")
    return whole


def _listed(parts: Any) -> list[Any]:
    if not isinstance(parts, list) or not parts:
        raise ShapeError("its shape is empty, or its coordinates are not lists of rings")
    return parts


def _ring(positions: Any) -> Floats:
    for position in _listed(positions):
        pair = position[:2] if isinstance(position, list) else ()
        if len(pair) < 2 or not {type(pair[0]), type(pair[1])} <= {int, float}:
            raise ShapeError("one of its points is not a pair of numbers")
        # Some publishers run past 180° so as not to cut an area in two.
        if not (abs(pair[0]) <= 360 and abs(pair[1]) <= 90):
            raise ShapeError(
                f"{str(pair)[:50]} is not a longitude and a latitude",
                "Export the file in WGS 84 (EPSG:4326), longitude first",
            )
    ring = np.array([position[:2] for position in positions], float)
    if len(ring) < 4:
        raise ShapeError("one of its rings has fewer than four points")
    if (ring[0] != ring[-1]).any():
        raise ShapeError("one of its rings does not end where it starts")
    return ring
