"""A feature's geometry as valid polygons, in longitude and latitude."""

import re
from typing import Any

import numpy as np
import shapely

from registry.methods.arrays import Floats

WGS_84 = "EPSG:4326"
_REPAIR = "Repair it, as mapshaper's -clean does, or leave it out with --exclude"
_POLYGONS = "Give each region a Polygon or a MultiPolygon"
_SLIVER = 1e-3  # the share of a shape's area that its repair may change
# A projection that names a grid by its path or URL would have it opened.
_PATH = re.compile(r'(grids|init|file)\s*=[^\s"]*[/\\]|PARAMETERFILE\W[^\]]*[/\\]', re.IGNORECASE)


class ShapeError(Exception):
    """What is wrong with a geometry. The caller knows whose it is."""

    def __init__(self, problem: str, remedy: str = _REPAIR) -> None:
        super().__init__(problem)
        self.problem, self.remedy = problem, remedy


class Projection:
    """From the coordinates that a file declares to WGS 84. Undeclared ones must be degrees."""

    def __init__(self, crs: str | None) -> None:
        self._transformer: Any = None
        self.is_known = crs == WGS_84
        self._remedy = (
            "The file declares no projection that fits: give it one (a shapefile's .prj), "
            "or export it in WGS 84 (EPSG:4326), longitude first"
        )
        if crs and not self.is_known and not _PATH.search(crs):
            try:
                from pyproj import Transformer

                # With force_over, an area across 180° is not stretched around the world.
                self._transformer = Transformer.from_crs(crs, 4326, always_xy=True, force_over=True)
                self.is_known = True
            except ImportError:
                self._remedy = f"To read {crs}, install evsi-registry[boundaries]"
            except RuntimeError:  # it is not known, or is no place on Earth
                pass

    def degrees(self, points: Floats) -> Floats:
        found, transformer = points, self._transformer
        # No region is a few metres from the origin: such a file kept its crs when it was converted.
        if transformer and not (_are_degrees(points).all() and transformer.source_crs.is_projected):
            found = np.column_stack(transformer.transform(*points.T))
        if not (fitting := _are_degrees(found)).all():
            problem = f"{points[fitting.argmin()].tolist()} is not a longitude and a latitude"
            raise ShapeError(problem, self._remedy)
        return found


def _are_degrees(points: Floats) -> np.ndarray:
    """Some publishers run past 180° so as not to cut an area in two."""
    return np.all(np.abs(points) <= [360, 90], axis=1)


def shape(geometry: Any, projection: Projection) -> shapely.MultiPolygon:
    """A fault is mended if that keeps the area, as when two parts share an edge."""
    if isinstance(geometry, shapely.Geometry):
        geometry = geometry.__geo_interface__
    whole = shapely.transform(shapely.MultiPolygon(_polygons(geometry)), projection.degrees)
    if whole.is_valid:
        return whole
    mended = shapely.make_valid(whole, method="structure", keep_collapsed=False)
    if abs(mended.area - whole.area) < _SLIVER * whole.area:
        return shapely.MultiPolygon(shapely.get_parts(mended))
    reason = re.sub(r"\[(\S+) (\S+)\]", r" at \1, \2", shapely.is_valid_reason(whole))
    raise ShapeError(f"its shape is invalid ({reason.lower()})")


def _polygons(geometry: Any) -> list[shapely.Polygon]:
    match geometry:
        case {"type": "Polygon", "coordinates": rings}:
            outer, *holes = map(_ring, _listed(rings))
            return [shapely.Polygon(outer, holes)]
        case {"type": "MultiPolygon", "coordinates": parts}:
            parts = [{"type": "Polygon", "coordinates": rings} for rings in _listed(parts)]
        case {"type": "GeometryCollection", "geometries": parts}:
            # Clipping a map leaves stray points and lines beside its polygons.
            parts = [part for part in _listed(parts) if not _is_flat(part)]
        case {"type": str(kind)} if _is_flat(geometry):
            raise ShapeError(f"it is a {kind}", _POLYGONS)
        case _:
            raise ShapeError("it has no shape", _POLYGONS)
    return [polygon for part in _listed(parts) for polygon in _polygons(part)]


def _is_flat(geometry: Any) -> bool:
    kinds = ("Point", "MultiPoint", "LineString", "MultiLineString")
    return isinstance(geometry, dict) and geometry.get("type") in kinds


def _listed(parts: Any) -> list[Any] | tuple[Any, ...]:
    if not isinstance(parts, list | tuple) or not parts:
        raise ShapeError("its shape is empty, or its coordinates are not lists of rings")
    return parts


def _ring(positions: Any) -> Floats:
    try:
        ring = np.array([(x + 0.0, y + 0.0) for x, y, *_ in _listed(positions)])
    except (TypeError, ValueError, OverflowError):
        raise ShapeError("one of its points is not a pair of numbers") from None
    if len(ring) < 4:
        raise ShapeError("one of its rings has fewer than four points")
    if not np.isfinite(ring).all():
        raise ShapeError("one of its points is not a longitude and a latitude")
    if (ring[0] != ring[-1]).any():
        raise ShapeError("one of its rings does not end where it starts")
    return ring
