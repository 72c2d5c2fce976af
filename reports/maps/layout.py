"""Where each area is drawn. It depends on the boundaries alone, never on a figure."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from registry.methods.arrays import Floats
from reports.maps.projection import projected, remote

WIDTH, TALLEST, MARGIN = 1000, 1150, 16
INSET, INSETS_ACROSS, CAPTION = 192, 5, 40
MOST_POINTS = 24_000  # about 130 kB
TINY = 22**2  # an area that covers less is also drawn as a disc
MOST_DISCS = 30  # more would hide the map: only the smallest get one
RADIUS = 13


class Disc(NamedTuple):
    x: int
    y: int
    home_x: int  # where the area is, which its neighbours' discs may have pushed it from
    home_y: int


class Inset(NamedTuple):
    region: str
    x: int
    y: int


@dataclass(frozen=True)
class Sheet:
    height: int
    paths: Mapping[str, str]  # SVG path data, the largest area first so that none is covered
    centres: Mapping[str, tuple[int, int]]
    discs: Mapping[str, Disc]
    insets: list[Inset]


def lay_out(boundaries: Mapping[str, shapely.Geometry]) -> Sheet:
    regions, shapes = np.array(list(boundaries), object), np.array(list(boundaries.values()))
    away = remote(shapes)
    main = projected(shapes[~away])
    left, top, right, bottom = shapely.total_bounds(main)
    inner = WIDTH - 2 * MARGIN
    height = math.ceil(min(TALLEST, inner * (bottom - top) / max(right - left, 1e-12)))
    shapes[~away] = _fitted(main, MARGIN, MARGIN, inner, height)
    height += 2 * MARGIN
    insets = []
    for number, at in enumerate(np.flatnonzero(away)):
        row, column = divmod(number, INSETS_ACROSS)
        x, y = column * WIDTH // INSETS_ACROSS + 4, height + row * (INSET + CAPTION)
        side = INSET - 2 * MARGIN
        shapes[[at]] = _fitted(projected(shapes[[at]]), x + MARGIN, y + MARGIN, side, side)
        insets.append(Inset(regions[at], x, y))
    height += math.ceil(len(insets) / INSETS_ACROSS) * (INSET + CAPTION)

    order = np.argsort(-shapely.area(shapes), kind="stable")
    regions, shapes = regions[order], shapes[order]
    centres = shapely.get_coordinates(shapely.point_on_surface(shapes))
    tiny = np.flatnonzero(shapely.area(shapes) < min(TINY, np.mean(shapely.area(shapes)) / 6))
    tiny = tiny[-MOST_DISCS:]
    discs = np.column_stack([_spread(centres[tiny], height), centres[tiny]]).round().astype(int)
    paths = ("".join(map(_path, rings)) for rings in _simplified(shapes))
    return Sheet(
        height,
        dict(zip(regions, paths, strict=True)),
        dict(zip(regions, map(tuple, centres.round().astype(int).tolist()), strict=True)),
        dict(zip(regions[tiny], map(Disc._make, discs.tolist()), strict=True)),
        insets,
    )


def _fitted(shapes: np.ndarray, x: float, y: float, width: float, height: float) -> np.ndarray:
    """The shapes, scaled to fill the box and centred in it."""
    low, high = shapely.total_bounds(shapes).reshape(2, 2)
    scale = min(np.array([width, height]) / np.maximum(high - low, 1e-12))
    shift = np.array([x + width / 2, y + height / 2]) - scale * (low + high) / 2
    return np.asarray(shapely.transform(shapes, lambda places: places * scale + shift))


def _simplified(shapes: np.ndarray) -> list[list[np.ndarray]]:
    """Each shape's rings, with no more detail than a screen shows or than a page can carry."""
    polygons, shape_of = shapely.get_parts(shapes, return_index=True)
    rings, polygon_of = shapely.get_rings(polygons, return_index=True)
    # As lines, since a ring that is thinned to nothing must not take its polygon with it.
    places, ring_of = shapely.get_coordinates(rings, return_index=True)
    lines = shapely.linestrings(places, indices=ring_of)
    for tolerance in 0.7 * 1.4 ** np.arange(20):
        lines = shapely.simplify(lines, tolerance, preserve_topology=False)
        sizes = shapely.get_num_points(lines)
        if sizes[sizes > 3].sum() <= MOST_POINTS:
            break
    found: list[list[np.ndarray]] = [[] for _ in shapes]
    for line, owner in zip(lines[sizes > 3], shape_of[polygon_of][sizes > 3], strict=True):
        found[owner].append(shapely.get_coordinates(line).round().astype(int))
    for at in (at for at, own in enumerate(found) if not own):
        found[at].append(shapely.get_coordinates(shapes[at].envelope).round().astype(int))
    return found


def _path(ring: np.ndarray) -> str:
    """A ring as SVG path data, in relative steps, which are shorter."""
    steps = np.diff(ring[:-1], axis=0)
    moves = " ".join(map(str, steps[steps.any(axis=1)].ravel())) or "0 0"
    return f"M{ring[0, 0]} {ring[0, 1]}l{moves.replace(' -', '-')}z"


def _spread(centres: Floats, height: int) -> Floats:
    """The discs' centres, pushed apart until they do not overlap."""
    turns = np.arange(len(centres))
    places = centres + 0.01 * np.column_stack([np.cos(turns), np.sin(turns)])
    for _ in range(60):
        apart = places[:, None] - places
        distance = np.maximum(np.linalg.norm(apart, axis=2, keepdims=True), 1e-9)
        overlap = np.maximum(2 * RADIUS + 3 - distance, 0)
        places = places + (apart / distance * overlap).sum(axis=1) / 2
        places = places.clip(MARGIN, [WIDTH - MARGIN, height - MARGIN])
    return places
