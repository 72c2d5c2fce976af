"""Shapefiles, GeoPackages, TopoJSON and projections. The shapes are invented."""

import json
import sqlite3
import struct
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import shapely
from pyogrio import raw

from registry.domain.errors import InputError
from registry.intake.boundaries import limits
from registry.intake.boundaries.outlines import prepare
from registry.intake.mapping import Mapping
from tests.intake.formats.writing import CASES, saved
from tests.shapes import collection, feature, square

pytestmark = pytest.mark.filterwarnings("ignore:'crs' was not provided")
# By its definition, Lambert-93 puts 3° E, 46.5° N at these metres.
LAMBERT, ORIGIN, DEGREES = "EPSG:2154", (700_000, 6_600_000), (3, 46.5)


def drawn(name, corner=ORIGIN, crs=LAMBERT, codes=("A", "Île"), side=1000, **options):
    shapes = shapely.to_wkb([shapely.Polygon(*square(*corner, side))] * len(codes))
    columns = [np.array(codes, object)]
    raw.write(name, shapes, columns, ["region"], geometry_type="Polygon", crs=crs, **options)
    return Path(name)


def zipped(*patterns):
    with zipfile.ZipFile("map.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for file in (file for pattern in patterns for file in Path().glob(pattern)):
            archive.write(file, f"folder/{file}")
    return Path("map.zip")


def shapefile(**options):
    drawn("a.shp", **options)
    return zipped("a.*")


def topology(**changes):
    shapes = [{"type": "Polygon", "arcs": [[0]], "properties": {"region": "A"}}]
    document = {
        "type": "Topology",
        "crs": {"type": "name", "properties": {"name": LAMBERT}},
        "transform": {"scale": [100, 100], "translate": ORIGIN},
        "arcs": [[[0, 0], [10, 0], [0, 10], [-10, 0], [0, -10]]],
        "objects": {"areas": {"type": "GeometryCollection", "geometries": shapes}},
    }
    return saved("a.json", json.dumps(document | changes))


def geojson(crs="urn:ogc:def:crs:EPSG::2154", corner=ORIGIN, side=1000):
    crs = {"type": "name", "properties": {"name": crs}} if isinstance(crs, str) else crs
    document = collection(feature("A", square(*corner, side))) | {"crs": crs}
    return saved("a.geojson", json.dumps(document))


def read(file, **options):
    return prepare(file, Mapping().overridden(options), ["A", "Île"])


def corner(file, **options):
    points = read(file, **options).points
    return pytest.approx((points.longitude.min(), points.latitude.min()), abs=1e-5)


def refused(file, **options):
    with pytest.raises(InputError) as error:
        read(file, **options)
    return str(error.value)


FORMATS = {"shapefile": shapefile, "geopackage": lambda: drawn("a.gpkg"), "topojson": topology}
ALL = FORMATS | {
    "zipped geopackage": lambda: zipped(drawn("a.gpkg").name),
    "geojson": geojson,
    "geojson with a URI": lambda: geojson("http://www.opengis.net/def/crs/EPSG/0/2154"),
    "geojson with a code": lambda: geojson({"type": "EPSG", "properties": {"code": 2154}}),
    "geojson that kept its crs": lambda: geojson(corner=DEGREES, side=1),
}


@pytest.mark.parametrize("name", ALL)
def test_each_format_is_projected_under_any_name(name):
    assert corner(ALL[name]().rename("download")) == DEGREES


def test_an_area_across_180_degrees_stays_whole():
    """Mercator's EPSG:3832 is centred on 150° E, with 111,319.49 m to a degree."""
    file = drawn("a.gpkg", (29 * 111_319.49, 0), "EPSG:3832", side=2 * 111_319.49)
    assert sorted(set(read(file).points.longitude.round(3))) == [179, 181]


def test_with_no_projection_only_degrees_are_taken():
    assert "declares no projection" in refused(shapefile(crs=None))
    found = read(shapefile(crs=None, corner=DEGREES, side=1))
    assert (
        "Warning: no projection was read, so the coordinates are taken as degrees." in found.notes
    )


def test_several_layers_need_a_choice():
    for name, code in (("towns", "A"), ("regions", "Île")):
        drawn(f"{name}.shp", codes=[code])
        drawn("a.gpkg", codes=[code], layer=name)
    objects = json.loads(topology().read_text())["objects"]
    layered = topology(objects={"regions": {}, "towns": objects["areas"]})
    for file in (zipped("towns.*", "regions.*"), Path("a.gpkg"), layered):
        assert "give --sheet" in refused(file)
        assert "one at a time" in refused(file, sheets="*")
        assert read(file, sheets="towns").regions == ["A"]


def test_the_encoding_of_a_shapefile():
    drawn("a.shp", encoding="cp850")
    assert read(zipped("a.*")).regions == ["A", "Île"]
    assert read(zipped("a.sh?", "a.dbf", "a.prj"), encoding="cp850").regions == ["A", "Île"]


def test_a_shapefile_needs_its_parts():
    assert "Load a zip of it" in refused(drawn("a.shp"))
    assert "lacks its .dbf" in refused(zipped("a.sh?"))


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("limit", ["BYTES", "POINTS", "FEATURES", "PROPERTIES"])
def test_each_format_has_limits(monkeypatch, name, limit):
    monkeypatch.setattr(limits, f"MAX_{limit}", 0)
    assert f"{limit.lower()}, the limit" in refused(FORMATS[name]())


def test_shapes_that_are_used_many_times_count_before_they_are_read(monkeypatch):
    monkeypatch.setattr(limits, "MAX_POINTS", 1000)
    monkeypatch.setattr(raw, "read", None)
    drawn("a.shp")
    index = Path("a.shx").read_bytes()
    saved("a.shx", index + index[100:] * 1000)
    shapes = {"areas": {"type": "Polygon", "arcs": [[0] * 500]}}
    for file in (zipped("a.*"), topology(objects=shapes)):
        assert "points, the limit" in refused(file)


def test_a_file_cannot_have_another_one_read():
    other = geojson(corner=DEGREES, side=1).absolute()
    link = (
        f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{other}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    assert "not GeoJSON" in refused(saved("link.vrt", link))
    drawn("b.shp")
    for start, said in ((b"", "cannot be read"), (struct.pack(">i", 9994), "it has no shape")):
        saved("b.shp", start + link.encode())
        assert said in refused(zipped("b.*"))
    linked = {"type": "link", "properties": {"href": Path("b.prj").absolute().as_uri()}}
    for file in (topology(crs=linked), geojson(linked), geojson(str(Path("b.prj").absolute()))):
        assert "declares no projection" in refused(file)


def test_the_views_of_a_geopackage_are_not_run():
    with closing(sqlite3.connect(drawn("a.gpkg", layer="a"))) as database:
        database.executescript("ALTER TABLE a RENAME TO b; CREATE VIEW a AS SELECT * FROM b")
    assert "cannot be read" in refused(Path("a.gpkg"))


def test_a_damaged_file_is_refused():
    assert "cannot be read" in refused(CASES / "table.sqlite")
    assert "cannot be read" in refused(saved("cut.gpkg", drawn("a.gpkg").read_bytes()[:5000]))
    assert "cannot be read" in refused(topology(arcs=[]))
    drawn("b.shp")
    saved(
        "b.prj", Path("b.prj").read_bytes().replace(b"Lambert_93", b"\xff").replace(b"46.5", b"46")
    )
    assert refused(zipped("b.*")).startswith("map.zip: ")


def test_without_the_extra(monkeypatch):
    files = [make().rename(name) for name, make in FORMATS.items()]
    for module in ("pyogrio", "pyproj"):
        monkeypatch.setitem(sys.modules, module, None)
    for file in (*files, geojson()):
        assert "evsi-registry[boundaries]" in refused(file)
    for crs in (None, "urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4258"):
        assert corner(geojson(crs, DEGREES, 1)) == DEGREES


@pytest.mark.slow
def test_the_libraries_are_imported_only_for_a_file_that_needs_them():
    script = (
        "import sys, evsi.cli, registry.intake.boundaries.outlines;"
        "sys.exit('pyogrio' in sys.modules or 'pyproj' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=CASES.parents[2], check=True)
