"""`evsi load boundaries`: what is stored, what is refused, and its history."""

import copy
import json
import random
from pathlib import Path

import pandas as pd
import pytest

import evsi
from registry.domain.errors import InputError
from registry.intake.boundaries import limits
from registry.intake.boundaries.outlines import prepare
from registry.intake.mapping import Mapping
from tests import made_up
from tests.commands import run
from tests.intake.reading import CASES
from tests.shapes import collection, feature, square, write

REGIONS = ["P", "01", "2A"]
BOW_TIE = [[[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]]]


def read(*listed, **options):
    return prepare(write(*listed), Mapping().overridden(options), REGIONS)


def refused(content, **options):
    path = Path("map.geojson")
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    with pytest.raises(InputError) as error:
        prepare(path, Mapping().overridden(options), REGIONS)
    return str(error.value)


def test_a_load_is_stored_replaced_and_reverted(registry, location):
    def west():
        rows = registry.sql("SELECT region, min(longitude) AS x FROM boundaries GROUP BY region")
        return dict(zip(rows.region, rows.x, strict=True))

    registry.load("regions", made_up.regions(A="P", B="P", C="P"), compute=False)
    first = write(feature("A", square(0, 0)), feature("B", square(1, 0)))
    assert "will be off the maps: C." in run("load", "boundaries", first, db=location)
    assert "already loaded" in str(registry.load("boundaries", first))
    second = write(feature("B", square(5, 0)), name="second.json")
    assert "0 new, 1 replaced" in str(registry.load("boundaries", second, dry_run=True))
    assert west() == {"A": 0, "B": 1}
    (loaded,) = registry.load("boundaries", second).loads
    assert west() == {"A": 0, "B": 5}
    registry.revert(loaded.load_id)
    assert west() == {"A": 0, "B": 1}

    with pytest.raises(InputError):
        registry.load("boundaries", second, write(feature("Z", square(0, 0)), name="bad.json"))
    assert west() == {"A": 0, "B": 1}
    with evsi.open("copy.db", create=True) as other:
        registry.copy("copy.db")
        assert len(other.sql("SELECT * FROM boundaries")) == 10


def test_islands_and_holes_keep_their_order():
    parts = [square(0, 0, 4) + square(1, 1), square(9, 9)]
    points = read(feature("01", parts, "MultiPolygon"), feature("2A", square(5, 5))).points
    rings = points.groupby(["region", "part", "ring"]).agg({"vertex": list, "longitude": "min"})
    assert rings.longitude.to_dict() == {
        ("01", 1, 1): 0,
        ("01", 1, 2): 1,
        ("01", 2, 1): 9,
        ("2A", 1, 1): 5,
    }
    assert rings.vertex.tolist() == [[1, 2, 3, 4, 5]] * 4


def test_a_mapping_finds_the_codes():
    listed = [feature(code, square(0, 0), key="INSEE") for code in (1.0, "20", "971")]
    assert '--rename "INSEE"=region' in refused(collection(feature("2A", [], key="INSEE")))
    found = read(
        *listed,
        rename={"insee": "region"},
        recode={"region": {"20": "2A"}},
        pad={"region": 2},
        exclude={"region": "97*"},
    )
    assert found.regions == ["01", "2A"]


@pytest.mark.parametrize(("name", "east"), [("geometry-collection", 3), ("touching-parts", 4)])
def test_the_polygons_of_one_feature_are_taken_and_joined(name, east):
    file = CASES.parent / "formats" / f"{name}.geojson"
    points = prepare(file, Mapping(), ["A", "B"]).points.query("region == 'A'")
    assert (set(points.part), points.longitude.min(), points.longitude.max()) == ({1}, 2, east)


def test_features_with_one_code_are_joined_with_a_warning():
    found = read(feature("01", square(0, 0)), feature("01", square(1, 0)))
    assert (set(found.points.part), found.points.longitude.max()) == ({1}, 2)
    assert "Warning: features with the same code were joined: 01." in found.notes


@pytest.mark.parametrize(
    ("wrong", "told"),
    [
        (feature("01", BOW_TIE), '("01"): its shape is invalid (self-intersection at 1, 1)'),
        (feature("01", square(650_000, 6_860_000)), "WGS 84"),
        (feature("01", square(float("nan"), 0)), "not a longitude"),
        (feature("01", [square(0, 0)[0][:-1]]), "does not end where it starts"),
        (feature("01", [[[0, 0], [1, 1], [0, 0]]]), "fewer than four points"),
        (feature("01", [[["0", "0"]] * 4]), "not a pair of numbers"),
        (feature("01", [2, 48], "Point"), "it is a Point"),
        (feature("01", []), "empty"),
        (feature("01", []) | {"geometry": None}, "has no shape"),
        (feature(1, square(0, 0)), "--recode region:1=01"),
        (feature("\x1b[2J\ud800", square(0, 0)), '" [2J " is not a known region'),
        (feature(None, square(0, 0)), "it has no code"),
    ],
)
def test_a_faulty_feature_is_named(wrong, told):
    message = refused(collection(feature("2A", square(0, 0)), wrong))
    assert message.startswith("map.geojson, feature 2")
    assert told in message


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (b"", "it is empty"),
        (b'{"type": "FeatureCollection", "features": [', "cut short"),
        (b"[" * 100_000, "not GeoJSON"),
        (b'{"name": "\xcele"}', "--encoding"),
        (b"\x00\x00\x27\x0a", "a shapefile"),
        ({"type": "Topology"}, "cannot be read"),
        (collection(), "no features"),
        (b"[" + b"[]," * limits.MAX_POINTS + b"!", "points, the limit"),
        (b"[" + b"0," * (5 * limits.MAX_POINTS + 1) + b"!", "points, the limit"),
        (b":" * (limits.MAX_PROPERTIES + 1), "properties, the limit"),
        (collection(*[{}] * (limits.MAX_FEATURES + 1)), "features, the limit"),
        (collection(*({"properties": {n: 0}} for n in range(5001))), "names, the limit"),
        (collection({}), "code as a property"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_file_is_refused(content, told):
    assert told in refused(content)


def test_other_refusals(monkeypatch):
    assert "multiply cannot apply" in refused(collection(), multiply=2)
    with pytest.raises(evsi.EvsiError, match="from a file"):
        prepare(pd.DataFrame(), Mapping(), REGIONS)
    monkeypatch.setattr(limits, "MAX_BYTES", 10)
    assert "bytes, the limit" in refused(collection())


def test_any_damage_gives_a_load_or_a_refusal():
    rng, outcomes = random.Random(16), set()
    sound = collection(feature("01", [square(0, 0, 4) + square(1, 1)], "MultiPolygon"))
    odd = [None, True, 0, 1.5, 1e308, 10**400, "", "x", [], [[]], {}, {"type": []}, square(2, 2)]
    for _ in range(500):
        inner = document = copy.deepcopy(sound)
        while True:
            key = rng.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
            if isinstance(inner[key], list | dict) and rng.random() < 0.85:
                inner = inner[key]
            elif not isinstance(inner[key], str) or rng.random() < 0.1:
                break
        inner[key] = rng.choice(odd)
        Path("map.json").write_text(json.dumps(document))
        try:
            outcomes.add(*prepare(Path("map.json"), Mapping(), REGIONS).regions)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"01", "refused"}
