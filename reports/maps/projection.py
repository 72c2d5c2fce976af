"""From the globe to the page."""

import numpy as np
import shapely

from registry.methods.arrays import Bools, Floats

MOST_INSETS = 10
_REMOTE = 2.2  # times the radius of the rest


def _directions(places: Floats) -> Floats:
    longitude, latitude = np.radians(places).T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


def _centres(shapes: np.ndarray) -> Floats:
    return _directions(shapely.get_coordinates(shapely.point_on_surface(shapes)))


def projected(shapes: np.ndarray) -> np.ndarray:
    """Lambert's azimuthal equal-area projection about their middle, with y downwards.

    Areas keep their relative size, and the date line and the poles are places like any other.
    """
    x, y, z = _centres(shapes).mean(axis=0)
    longitude, latitude = np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))
    up = _directions(np.degrees([[longitude, latitude]]))[0]
    east = np.array([-np.sin(longitude), np.cos(longitude), 0])
    axes = np.column_stack([east, np.cross(east, up), up])

    def project(places: Floats) -> Floats:
        seen = _directions(places) @ axes
        return seen[:, :2] * np.sqrt(2 / np.maximum(1 + seen[:, 2:], 1e-9))

    return np.asarray(shapely.transform(shapes, project))


def remote(shapes: np.ndarray) -> Bools:
    """Which areas get an inset: the few, such as overseas ones, that would shrink the rest."""
    middle = np.median(_centres(shapes), axis=0)
    places, owners = shapely.get_coordinates(shapes, return_index=True)
    distance = np.linalg.norm(_directions(places) - middle, axis=1)
    starts = np.searchsorted(owners, np.arange(len(shapes)))
    nearest, farthest = (end.reduceat(distance, starts) for end in (np.minimum, np.maximum))
    order = np.argsort(nearest)
    radius = np.maximum.accumulate(farthest[order])
    for kept in range(len(shapes) - min(MOST_INSETS, len(shapes) // 3), len(shapes)):
        if nearest[order[kept]] > _REMOTE * radius[kept - 1]:
            return np.asarray(nearest >= nearest[order[kept]])
    return np.zeros(len(shapes), bool)
