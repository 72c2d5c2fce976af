"""Projection, classes, and what a map may show."""

import json
import math
import random
from itertools import combinations, pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from evsi.demo.boundaries import geojson
from registry.analysis.snapshot import snapshot
from reports import maps
from reports.charts.scales import decimals
from reports.language import Language
from reports.maps import layout
from reports.maps.classes import RAMP, classes
from reports.maps.projection import projected
from reports.results import Point
from tests import made_up, shared
from tests.reports.reading import HOSTILE
from tests.shapes import feature, square, write

ROW = {code: shapely.box(x, 45, x + 1, 46) for x, code in enumerate("ABCD")}


def shapes_of(text):
    return {
        each["properties"]["region"]: shapely.geometry.shape(each["geometry"])
        for each in json.loads(text)["features"]
    }


def drawn(points):
    return maps.draw(layout.lay_out(ROW), points, Language(), "Title")


def test_areas_keep_their_size_even_across_the_date_line():
    corners = [(178, 50), (-180, 60), (-170, 70)]
    boxes = [shapely.segmentize(shapely.box(x, y, x + 2, y + 2), 0.05) for x, y in corners]
    on_the_sphere = [math.radians(2) * np.diff(np.sin(np.radians([y, y + 2]))) for _, y in corners]
    flat = projected(np.array(boxes))
    assert shapely.area(flat) == pytest.approx(np.ravel(on_the_sphere), rel=1e-5)
    assert flat[0].centroid.x < flat[2].centroid.x
    assert flat[0].centroid.y > flat[2].centroid.y  # north is up


def test_paris_can_be_found_and_overseas_areas_get_insets():
    france = shapes_of(shared.path("data/maps/france_departments.geojson").read_text("utf-8"))
    overseas = {"971": shapely.box(-62, 16, -61, 17), "974": shapely.box(55, -21.5, 56, -20.5)}
    alone, sheet = layout.lay_out(france), layout.lay_out(france | overseas)
    assert (alone.insets, [inset.region for inset in sheet.insets]) == ([], ["971", "974"])
    assert all(sheet.paths[code] == alone.paths[code] for code in france)
    assert {"75", "92", "93", "94"} <= set(sheet.discs)
    for one, other in combinations(sheet.discs.values(), 2):
        assert math.dist(one[:2], other[:2]) >= 2 * layout.RADIUS


def test_classes_have_round_limits_and_agree_with_the_printed_figure():
    found = classes([77.2, 78.4, 79.96, 80.3, 81.9], 1)
    assert (found.limits, decimals(found.limits)) == ([78, 79, 80, 81], 0)
    assert [found.of(value) for value in (60, 79.94, 79.96, 99)] == [0, 2, 3, 4]
    rng = random.Random(1)
    for _ in range(200):
        size, digits = 10 ** rng.uniform(-3, 5), rng.randrange(3)
        values = [rng.gauss(0, size) for _ in range(rng.randrange(1, 40))]
        found = classes(values, digits)
        assert len(set(found.colours)) == len(found.limits) + 1
        distinct = len({round(value, digits) for value in values})
        assert len({found.of(value) for value in values}) >= min(2, distinct)


def test_colours_darken_steadily():
    grey = [np.dot(list(bytes.fromhex(colour[1:])), [0.3, 0.59, 0.11]) for colour in RAMP]
    assert all(lighter - darker > 25 for lighter, darker in pairwise(grey))


def test_withheld_and_missing_differ_and_a_withheld_value_has_no_effect():
    def with_secret(value):
        secret = Point("C", value, flags=("confidential",))
        return drawn({"A": Point("A", 80), "B": Point("B", 82), "C": secret})

    assert with_secret(10) == with_secret(99)
    paths = ElementTree.fromstring(with_secret(10).svg).iterfind(".//{*}g/{*}path")
    fills = {path[0].text: path.get("fill") for path in paths}
    assert fills == {
        "A: 80.0": RAMP[0],
        "B: 82.0": RAMP[-1],
        "C: Confidential": "url(#map-withheld)",
        "D: Not available": "url(#map-missing)",
    }


@pytest.mark.parametrize("name", HOSTILE)
def test_names_stay_text(name):
    found = drawn({"A": Point(name, 1), "B": Point("B", 2), "Z": Point(name, 3)})
    assert f"{name}: 1.0" in ElementTree.fromstring(found.svg).itertext()
    assert found.note == f"Not on the map, for want of a boundary: {name}."


def test_a_whole_is_drawn_from_its_parts_as_they_were_known(lite):
    lite.load("regions", made_up.regions(a="A", b="A", c="B", A="P", B="P"))
    lite.release("before")
    lite.load("boundaries", write(*(feature(c, square(x, 0)) for x, c in enumerate("abc"))))
    with snapshot(lite.database) as snap:
        sheet = maps.sheet(snap, ["A", "B"])
        assert maps.sheet(snap.at("before"), ["A", "B"]) is None
    assert [path.count("M") for path in sheet.paths.values()] == [1, 1]
    assert sheet.centres["A"][0] == pytest.approx(layout.WIDTH / 3, abs=10)


@pytest.mark.parametrize("count", [2, 13, 60])
def test_the_demos_island_has_no_overlap(count):
    shapes = list(shapes_of(geojson([str(number) for number in range(count)])).values())
    assert all(shapely.is_valid(shapes))
    assert shapely.union_all(shapes).area == pytest.approx(sum(shapely.area(shapes)), rel=1e-3)
