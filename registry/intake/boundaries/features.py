"""The features of a GeoJSON file, which is measured before it is parsed."""

import hashlib
import json
import os
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from registry.intake.reading.limits import check_limit, refusal

MAX_BYTES = 100 * 2**20
MAX_POINTS = 2_000_000
MAX_FEATURES = 100_000
MAX_PROPERTIES = 4_000_000  # in all features together
MAX_NAMES = 5_000  # of properties
_VALUES_A_POINT = 5  # three coordinates, and room for the properties
_SIMPLIFY = "Simplify the shapes, as mapshaper or QGIS can: a map shows nothing finer than 100 m"
_THIN = "Export only the property that holds the codes"
_CONVERT = "Export it as GeoJSON, from QGIS or with ogr2ogr"
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive",
    b"\x1f\x8b": "a gzip archive",
    b"\x00\x00\x27\x0a": "a shapefile",
    b"SQLite format": "a GeoPackage",
}


class Feature(NamedTuple):
    number: int  # from 1
    properties: dict[str, Any]
    geometry: Any


@dataclass(frozen=True)
class Collection:
    file: str
    sha256: str
    features: list[Feature]


def read(path: Path, encoding: str | None = None) -> Collection:
    file = os.fsencode(path.name).decode(errors="backslashreplace")
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        problem = f"it cannot be read ({error.strerror})"
        raise refusal(str(path), problem, "Check the path") from None
    for start, name in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise refusal(file, f"it is {name}, not GeoJSON", f"Unpack it. {_CONVERT}")
    _check_size(file, data)
    features = _features(file, _parsed(file, data, encoding))
    return Collection(file, hashlib.sha256(data).hexdigest(), features)


def _check_size(file: str, data: bytes) -> None:
    """Each bracket, comma and colon becomes an object that is many times its size."""
    if len(data) > MAX_BYTES:
        raise refusal(file, f"it is over {MAX_BYTES:,} bytes, the limit", _SIMPLIFY)
    lists, values = data.count(b"[") + data.count(b"{"), data.count(b",")
    check_limit(file, max(lists, values / _VALUES_A_POINT), MAX_POINTS, "points", _SIMPLIFY)
    check_limit(file, data.count(b":"), MAX_PROPERTIES, "properties", _THIN)


def _parsed(file: str, data: bytes, encoding: str | None) -> Any:
    try:
        return json.loads(data.decode(encoding or json.detect_encoding(data)))
    except (UnicodeError, LookupError):
        problem = f"it is not {encoding or 'UTF-8'} text"
        raise refusal(file, problem, "Name its code page with --encoding") from None
    except json.JSONDecodeError as error:
        problem = f"it is not GeoJSON, or is cut short (line {error.lineno}, column {error.colno})"
        raise refusal(file, problem, _CONVERT) from None
    except (ValueError, RecursionError):
        raise refusal(file, "it is not GeoJSON", _CONVERT) from None


def _features(file: str, document: Any) -> list[Feature]:
    kind = document.get("type") if isinstance(document, dict) else None
    if kind == "Topology":
        raise refusal(file, "it is TopoJSON, not GeoJSON", _CONVERT)
    if kind not in ("Feature", "FeatureCollection"):
        raise refusal(file, "it is JSON, but not a GeoJSON FeatureCollection", _CONVERT)
    listed = [document] if kind == "Feature" else document.get("features")
    if not isinstance(listed, list) or not listed:
        raise refusal(file, "it has no features", "Check the export")
    remedy = "Dissolve them into one for each region, or split the file"
    check_limit(file, len(listed), MAX_FEATURES, "features", remedy)
    found = []
    names: set[str] = set()
    for number, feature in enumerate(listed, 1):
        if not isinstance(feature, dict) or not isinstance(feature.get("properties") or {}, dict):
            raise refusal(f"{file}, feature {number}", "it is not a GeoJSON feature", _CONVERT)
        identifier = {"id": feature["id"]} if "id" in feature else {}
        properties = identifier | (feature.get("properties") or {})
        names.update(islice(properties, MAX_NAMES + 1))
        check_limit(file, len(names), MAX_NAMES, "property names", _THIN)
        found.append(Feature(number, properties, feature.get("geometry")))
    return found
