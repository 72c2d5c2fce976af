"""Small invented GeoJSON files."""

import json
from pathlib import Path


def square(x, y, side=1):
    """A polygon's coordinates."""
    return [[[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]]


def feature(code, coordinates, kind="Polygon", key="region"):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": {key: code}, "geometry": geometry}


def collection(*features):
    return {"type": "FeatureCollection", "features": list(features)}


def write(*features, name="map.geojson"):
    Path(name).write_text(json.dumps(collection(*features)))
    return Path(name)
