"""Invented boundaries: an island, divided among any regions."""

import json
from collections.abc import Sequence

import numpy as np
import shapely

from registry.methods.arrays import Floats

_PLACE = np.array([-32.0, 33.0])  # open sea, so that no real country is redrawn
_DEGREES = np.array([3.2, 2.1])


def geojson(regions: Sequence[str]) -> str:
    """Regions that are close in the list are neighbours, so a run of them makes one zone."""
    turn = np.linspace(0, 2 * np.pi, 240, endpoint=False)
    radius = 1 + 0.12 * np.sin(3 * turn + 1) + 0.07 * np.sin(5 * turn) + 0.04 * np.sin(11 * turn)
    island = shapely.Polygon(np.column_stack([np.cos(turn), np.sin(turn)]) * radius[:, None])
    towns = shapely.MultiPoint(_towns(len(regions)))
    cells = shapely.voronoi_polygons(towns, extend_to=island, ordered=True).geoms
    features = []
    for region, cell in zip(regions, cells, strict=True):
        shape = shapely.transform(shapely.segmentize(cell & island, 0.02), _placed)
        geometry = shapely.set_precision(shape, 1e-4).__geo_interface__
        features.append({"type": "Feature", "properties": {"region": region}, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "name": "Invented", "features": features})


def _towns(count: int) -> Floats:
    """Evenly spread, like a sunflower's seeds, and listed in rows that wind to and fro."""
    number = np.arange(count)
    angle, distance = number * np.pi * (3 - 5**0.5), 0.85 * np.sqrt((number + 0.5) / count)
    x, y = distance * np.cos(angle), distance * np.sin(angle)
    row = np.argsort(np.argsort(y)) * round(count**0.5) // count
    return np.column_stack([x, y])[np.lexsort((np.where(row % 2, -x, x), row))]


def _placed(places: Floats) -> Floats:
    """Straight borders meander, alike on both their sides."""
    across = places[:, ::-1]
    return _PLACE + _DEGREES * (places + 0.035 * np.sin(9 * across) + 0.008 * np.sin(31 * across))
