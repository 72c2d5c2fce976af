"""One layer of a shapefile, a GeoPackage or TopoJSON, read by GDAL and laid out as GeoJSON is.

Some of GDAL's drivers follow links to files and URLs, and pyogrio cannot turn them off. So GDAL
gets only a copy, alone in a folder, under a name or a prefix that leaves it one driver.
"""

import json
import sqlite3
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import shapely

from registry.domain.errors import EvsiError, listed
from registry.intake.boundaries import limits
from registry.intake.mapping import Mapping
from registry.intake.reading.content import Content
from registry.intake.reading.encodings import checked
from registry.intake.reading.limits import check_limit, optional_library, refusal
from registry.intake.reading.sheet import chosen_names

SHAPEFILE = b"\0\0\x27\x0a"
Layer = tuple[dict[str, Any], str | None]  # its features, and its projection


def shapefiles(inside: dict[str, Content]) -> dict[str, str]:
    """The shapefiles of a zip: each one's path without its ending, by the name to choose it by."""
    stems = [at[:-4] for at, each in inside.items() if each.suffix == ".shp" and "/._" not in at]
    by_name = {PurePosixPath(stem).name: stem for stem in stems}
    return by_name if len(by_name) == len(stems) else {stem: stem for stem in stems}


def of_shapefile(file: str, inside: dict[str, Content], mapping: Mapping) -> Layer:
    stems = shapefiles(inside)
    stem = stems[_chosen(file, list(stems), mapping)]
    beside = {each.suffix: each for at, each in inside.items() if at[:-4].lower() == stem.lower()}
    if lacking := sorted({".shx", ".dbf"} - set(beside)):
        raise refusal(file, f"the shapefile lacks its {listed(lacking)}", "Zip all its parts")
    with _copies(file) as folder:
        if not beside[".shp"].head.startswith(SHAPEFILE):
            raise ValueError
        for suffix in {".shp", ".shx", ".dbf", ".prj", ".cpg"} & set(beside):
            (folder / f"map{suffix}").write_bytes(limits.bytes_of(beside[suffix]))
        # The index has each shape's length in words of two bytes, and a point takes 16 to 32.
        words = np.fromfile(folder / "map.shx", ">u4", offset=100)[1::2]
        limits.check_points(file, words.sum(dtype=float) / 16)
        return _layer(file, str(folder / "map.shp"), None, mapping.encoding)


def of_geopackage(content: Content, mapping: Mapping) -> Layer:
    with _copies(content.file) as folder:
        (path := folder / "map.gpkg").write_bytes(limits.bytes_of(content))
        with closing(sqlite3.connect(path, isolation_level=None)) as database:
            # Only plain tables stay: a view may never end, and a virtual table may open a file.
            database.execute("PRAGMA writable_schema = ON")
            database.execute(
                "DELETE FROM sqlite_master WHERE NOT rootpage OR sql LIKE '%virtual%table%using%'"
            )
            names = database.execute("SELECT table_name FROM gpkg_geometry_columns").fetchall()
        name = _chosen(content.file, [str(name) for (name,) in names], mapping)
        return _layer(content.file, f"GPKG:{path}", name)


def of_topology(file: str, topology: dict[str, Any], mapping: Mapping) -> dict[str, Any]:
    with _copies(file) as folder:
        chosen = topology["objects"][_chosen(file, list(topology["objects"]), mapping)]
        geometries = chosen.get("geometries", [chosen])
        arcs = [geometry.get("arcs", []) for geometry in geometries]
        limits.check_points(file, _points(arcs, topology["arcs"]))
        kept = {key: part for key, part in topology.items() if key in ("type", "transform", "arcs")}
        kept["objects"] = {"map": {"type": "GeometryCollection", "geometries": geometries}}
        (path := folder / "map.topojson").write_text(json.dumps(kept))
        return _layer(file, f"TopoJSON:{path}", "map")[0]


def _points(used: Any, arcs: list[Any]) -> int:
    """The points of nested lists of arcs' numbers. An arc counts each time that it is used."""
    if isinstance(used, list):
        return sum(_points(each, arcs) for each in used)
    return len(arcs[max(used, ~used)])


def _chosen(file: str, names: list[str], mapping: Mapping) -> str:
    name, *others = chosen_names(file, names, mapping.sheets)
    if others:
        raise refusal(file, "--sheet names several layers", "Load one at a time")
    return name


@contextmanager
def _copies(file: str) -> Iterator[Path]:
    """A folder for GDAL. What goes wrong while it is open is damage in the file."""
    formats = "shapefiles, GeoPackages and TopoJSON"
    for module in ("pyogrio", "pyproj"):
        optional_library(file, module, formats, "boundaries")
    try:
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
            yield Path(folder)
    except UnicodeError:
        remedy = "Name a shapefile's code page with --encoding"
        raise refusal(file, "its text is not in the encoding that it declares", remedy) from None
    except (EvsiError, MemoryError, OSError):
        raise
    except Exception:  # pyogrio lets errors of many kinds through
        raise refusal(file, "its map cannot be read", "Download or export it again") from None


def _layer(file: str, source: str, layer: str | None, encoding: str | None = None) -> Layer:
    from pyogrio import raw, read_info

    options = {"layer": layer, "encoding": encoding and checked(file, encoding)}
    about = read_info(source, force_feature_count=True, **options)
    limits.check_features(file, about["features"])
    cells = about["features"] * len(about["fields"])
    check_limit(file, cells, limits.MAX_PROPERTIES, "properties", limits.THIN)
    about, _, geometries, columns = raw.read(source, force_2d=True, **options)
    shapes = shapely.from_wkb(geometries, on_invalid="fix")
    limits.check_points(file, shapely.get_num_coordinates(shapes).sum())
    features = [
        {"geometry": shape, "properties": dict(zip(about["fields"], values, strict=True))}
        for shape, *values in zip(shapes, *(column.tolist() for column in columns), strict=True)
    ]
    return {"features": features}, about["crs"]
