"""Invented GeoJSON files on each side of the limits, for `benchmarks.limits`."""

import json
from pathlib import Path

import numpy as np

from registry.intake.boundaries.limits import MAX_FEATURES, MAX_POINTS, MAX_PROPERTIES
from tests.shapes import feature, square

CODES = [f"R{number}" for number in range(1000)]


def saved(*features):
    """Each is a text: as objects, they would take longer to make than to load."""
    file = Path("large.geojson")
    file.write_text(f'{{"type":"FeatureCollection","features":[{",".join(features)}]}}', "utf-8")
    return file


def discs(points, digits):
    """One character beyond 16 bits makes the whole text take four bytes for each."""
    angle = np.linspace(0, 2 * np.pi, points // len(CODES) - 1, endpoint=False)
    ring = np.c_[100 + np.cos(angle), 50 + np.sin(angle), 100 + angle].round(digits).tolist()
    text = json.dumps(feature("CODE", [[*ring, ring[0]]]), separators=(",", ":"))
    text = text.replace('"region"', '"name":"\U00020bb7","region"')
    return saved(*(text.replace("CODE", code) for code in CODES))


def tiles(count):
    """Side by side, and all of one region, so that they are joined."""
    shapes = (square(n % 500 / 8, n // 500 / 8, 1 / 8) for n in range(count))
    return saved(*(json.dumps(feature(CODES[0], shape)) for shape in shapes))


def properties(count):
    names = ",".join(f'"{number:x}":0' for number in range(count))
    return saved(f'{{"properties":{{{names}}}}}')


def islands(count):
    shapes = [square(n % 1000 / 16, n // 1000 / 16, 1 / 32) for n in range(count)]
    return saved(json.dumps(feature(CODES[0], shapes, "MultiPolygon")))


_NEARLY = MAX_POINTS - 10_000  # the brackets around the points count too
REFUSED = {
    "a map of 110 MiB": (lambda: discs(_NEARLY, 14), "bytes, the limit"),
    "a map of too many points": (lambda: discs(MAX_POINTS + 1000, 6), "points, the limit"),
    "a map nested a million deep": (lambda: saved("[" * 10**6 + "]" * 10**6), "not GeoJSON"),
    "a map of too many features": (lambda: tiles(MAX_FEATURES + 1), "features, the limit"),
    "two million empty features": (lambda: saved(*["{}"] * _NEARLY), "features, the limit"),
    "a map of too many properties": (lambda: properties(9_500_000), "properties, the limit"),
    "a map of too many names": (lambda: properties(MAX_PROPERTIES - 10), "names, the limit"),
}
LOADED = {
    "a map at the limits of size and points": lambda: discs(_NEARLY, 12),
    "a map at the limit of features, all joined": lambda: tiles(MAX_FEATURES),
    "a region of 280,000 islands": lambda: islands(280_000),
}
