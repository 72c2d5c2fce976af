"""The features of a map file, which is measured before it is parsed."""

import json
import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from registry.intake.boundaries import layers, limits
from registry.intake.boundaries.shapes import WGS_84, Projection
from registry.intake.mapping import Mapping
from registry.intake.reading.content import content_of, members, unpacked
from registry.intake.reading.databases import SQLITE
from registry.intake.reading.limits import check_limit, refusal

_VALUES_A_POINT = 5  # three coordinates, and room for the properties
# EPSG:2154, urn:ogc:def:crs:EPSG::2154, .../def/crs/EPSG/0/2154, or a type EPSG with a code.
_CRS_CODE = re.compile(r"(EPSG|ESRI|IGNF)(?:[:/][\d.]*[:/]|:|'.{1,30}'code': '?)(\w+)", re.I)
_CONVERT = "Export it as GeoJSON, TopoJSON, a GeoPackage or a zipped shapefile"


class Feature(NamedTuple):
    number: int  # from 1
    properties: dict[str, Any]
    geometry: Any  # as in GeoJSON, or one of shapely's


@dataclass(frozen=True)
class Collection:
    file: str
    sha256: str
    features: list[Feature]
    projection: Projection


def read(path: Path, mapping: Mapping) -> Collection:
    packed, checksum = content_of(path)
    file, inside = packed.file, members(packed)
    if layers.shapefiles(inside) and not mapping.member:
        document, crs = layers.of_shapefile(file, inside, mapping)
    elif (content := unpacked(packed, mapping.member)).head.startswith(layers.SHAPEFILE):
        remedy = "Load a zip of it with its .shx, .dbf and .prj; in a zip, choose with --sheet"
        raise refusal(file, "it is only one part of a shapefile", remedy)
    elif content.head.startswith(SQLITE):
        document, crs = layers.of_geopackage(content, mapping)
    else:
        document, crs = _of_json(file, limits.bytes_of(content), mapping)
    return Collection(file, checksum, _features(file, document), Projection(crs))


def _of_json(file: str, data: bytes, mapping: Mapping) -> layers.Layer:
    """Each bracket, comma and colon becomes an object that is many times its size."""
    lists, values = data.count(b"[") + data.count(b"{"), data.count(b",")
    limits.check_points(file, max(lists, values / _VALUES_A_POINT))
    check_limit(file, data.count(b":"), limits.MAX_PROPERTIES, "properties", limits.THIN)
    document = _parsed(file, data, mapping.encoding)
    kind = document.get("type") if isinstance(document, dict) else None
    if kind not in ("Feature", "FeatureCollection", "Topology"):
        raise refusal(file, "it is JSON, but not a GeoJSON FeatureCollection", _CONVERT)
    # Only a code is taken: a crs may also be a link, which is not to be followed.
    code = _CRS_CODE.search(str(document.get("crs")))
    if kind == "Topology":
        document = layers.of_topology(file, document, mapping)
    elif mapping.sheets:
        raise refusal(file, "GeoJSON has no layers", "Leave out --sheet")
    return document, f"{code[1].upper()}:{code[2]}" if code else WGS_84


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
    listed = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(listed, list) or not listed:
        raise refusal(file, "it has no features", "Check the export")
    limits.check_features(file, len(listed))
    found = []
    names: set[str] = set()
    for number, feature in enumerate(listed, 1):
        if not isinstance(feature, dict) or not isinstance(feature.get("properties") or {}, dict):
            raise refusal(f"{file}, feature {number}", "it is not a GeoJSON feature", _CONVERT)
        identifier = {"id": feature["id"]} if "id" in feature else {}
        properties = identifier | (feature.get("properties") or {})
        names.update(islice(properties, limits.MAX_NAMES + 1))
        check_limit(file, len(names), limits.MAX_NAMES, "property names", limits.THIN)
        found.append(Feature(number, properties, feature.get("geometry")))
    return found
