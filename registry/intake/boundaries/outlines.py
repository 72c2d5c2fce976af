"""Each feature matched with a known region, and its shape as rows of points."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from registry.domain.errors import (
    MAX_FAULTS,
    Caution,
    EvsiError,
    Fault,
    InputError,
    counted,
    listed,
)
from registry.intake.boundaries import features
from registry.intake.boundaries.features import Feature
from registry.intake.boundaries.shapes import ShapeError, shape
from registry.intake.mapping import Mapping
from registry.intake.parsing.text import fold
from registry.intake.reading.limits import refusal
from registry.intake.reading.sheet import as_text
from registry.intake.reading.sources import Source

_OPTIONS = ("source", "member", "sheets", "encoding", "rename", "recode", "pad", "keep", "exclude")


@dataclass(frozen=True)
class Outlines:
    file: str
    sha256: str
    regions: list[str]
    points: pd.DataFrame  # region, part, ring, vertex, longitude, latitude
    notes: list[str]


def prepare(source: Source, mapping: Mapping, regions: Collection[str]) -> Outlines:
    if not isinstance(source, Path):
        raise EvsiError("Boundaries are read from a file, such as GeoJSON. Nothing was loaded.")
    if idle := [key for key in mapping.given() if key not in _OPTIONS]:
        problem = f"{listed(idle)} cannot apply to boundaries"
        raise refusal(source.name, problem, f"Use only: {', '.join(_OPTIONS)}")
    found = features.read(source, mapping)
    name = _property(found, mapping, regions)
    kept = [feature for feature in found.features if _is_kept(feature, name, mapping)]
    if not kept:
        raise refusal(found.file, "the mapping keeps no feature", "Check [keep] and [exclude]")
    parts = _parts(found, kept, name, mapping, regions)
    shapes = [
        shapely.union_all(polygons) if len(polygons) > 1 else polygons[0]
        for polygons in parts.values()
    ]
    points = _points(list(parts), shapes)

    notes = [f"Read {_shown(name)} as region: {counted(len(points), 'point')} in all."]
    if not found.projection.is_known:
        notes.append(Caution("no projection was read, so the coordinates are taken as degrees."))
    if left_out := len(found.features) - len(kept):
        notes.append(f"Left out {counted(left_out, 'feature')}, as the mapping says.")
    if joined := [code for code, polygons in parts.items() if len(polygons) > 1]:
        notes.append(Caution(f"features with the same code were joined: {listed(joined)}."))
    return Outlines(found.file, found.sha256, list(parts), points, notes)


def _text(value: object) -> str:
    """A code that was saved as a number is still a code."""
    if isinstance(value, float) and (value.is_integer() or value != value):
        return as_text(value)
    return str(value).strip() if isinstance(value, str | int | float) else ""


def _shown(text: str) -> str:
    return '"' + "".join(char if char.isprintable() else " " for char in text[:60]) + '"'


def _property(found: features.Collection, mapping: Mapping, regions: Collection[str]) -> str:
    """The property that holds the codes. A refusal names the one that would match, if any."""
    matches: dict[str, int] = {}
    for feature in found.features:
        for name, value in feature.properties.items():
            matches[name] = matches.get(name, 0) + (_text(value) in regions)
    wanted = next((old for old, new in mapping.rename.items() if new == "region"), "region")
    for name in (wanted, *matches):
        if name in matches and fold(name) == fold(wanted):
            return name
    best = max(matches, key=matches.__getitem__, default="")
    remedy = f"Give --rename PROPERTY=region, among: {listed([*map(_shown, matches)], 20)}"
    if not matches:
        remedy = "Export it with each region's code as a property"
    elif matches[best]:
        remedy = f"Give --rename {_shown(best)}=region: {matches[best]:,} of its values are regions"
    raise refusal(found.file, f"no feature has the property {_shown(wanted)}", remedy)


def _is_kept(feature: Feature, code: str, mapping: Mapping) -> bool:
    def matches(name: str, patterns: list[str]) -> bool:
        value = _text(feature.properties.get(code if name == "region" else name))
        return any(fnmatchcase(value, pattern) for pattern in patterns)

    return all(matches(*rule) for rule in mapping.keep.items()) and not any(
        matches(*rule) for rule in mapping.exclude.items()
    )


def _parts(
    found: features.Collection,
    kept: Sequence[Feature],
    name: str,
    mapping: Mapping,
    regions: Collection[str],
) -> dict[str, list[shapely.MultiPolygon]]:
    recode = mapping.recode.get("region") or mapping.recode.get(name, {})
    width = mapping.pad.get("region") or mapping.pad.get(name, 0)
    parts: dict[str, list[shapely.MultiPolygon]] = {}
    faults: list[Fault] = []
    for feature in kept:
        code = _text(feature.properties.get(name))
        code = recode.get(code, code)
        code = code.zfill(width) if code.isdigit() else code
        where = f"{found.file}, feature {feature.number}"
        if code not in regions:
            problem = f"{_shown(code)} is not a known region" if code else "it has no code"
            faults.append(Fault(where, problem, _advice(code, regions)))
        else:
            try:
                parts.setdefault(code, []).append(shape(feature.geometry, found.projection))
            except ShapeError as error:
                faults.append(Fault(f"{where} ({_shown(code)})", error.problem, error.remedy))
        if len(faults) == MAX_FAULTS:
            break
    if faults:
        raise InputError(faults)
    return parts


def _advice(code: str, regions: Collection[str]) -> str:
    for region in regions:
        if code and fold(region).lstrip("0") == fold(code).lstrip("0"):
            padding = f", or [pad] region = {len(region)} in a mapping" if region.isdigit() else ""
            return f"If it is {_shown(region)}, give --recode region:{code}={region}{padding}"
    return "Load its region first, --recode it, or leave it out under [exclude] in a mapping"


def _points(regions: Sequence[str], shapes: Sequence[shapely.Geometry]) -> pd.DataFrame:
    polygons, region_of = shapely.get_parts(shapes, return_index=True)
    rings, polygon_of = shapely.get_rings(polygons, return_index=True)
    places, ring_of = shapely.get_coordinates(rings, return_index=True)

    def numbered(owners: np.ndarray) -> np.ndarray:
        """Each item's number within its owner, from 1. The owners are in order."""
        return np.arange(len(owners)) - np.searchsorted(owners, owners) + 1

    return pd.DataFrame(
        {
            "region": pd.Categorical.from_codes(region_of[polygon_of][ring_of], regions),
            "part": numbered(region_of)[polygon_of][ring_of],
            "ring": numbered(polygon_of)[ring_of],
            "vertex": numbered(ring_of),
            "longitude": places[:, 0],
            "latitude": places[:, 1],
        }
    )
