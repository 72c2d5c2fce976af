"""One region's small areas, two of which merge: a town and the rural cantons around it."""

import json

import numpy as np
import pandas as pd
import shapely

from evsi.demo import tables
from evsi.demo.laws import YEARS

REGION = "D12"
FIRST_YEAR, MERGER = int(YEARS[-2]), int(YEARS[-1])
# Each area's name, its share of the region's people, and its mortality against the region's.
AREAS = {
    "C01": ("Omega Town", 0.9385, 1.0),
    "C02": ("Alder", 0.002, 0.85),
    "C03": ("Birch", 0.012, 1.25),
    "C04": ("Cedar", 0.0035, 1.1),
    "C05": ("Elm", 0.025, 0.8),
    "C06": ("Hazel", 0.006, 1.0),
    "C07": ("Upper Larch", 0.005, 1.3),
    "C08": ("Lower Larch", 0.008, 1.15),
}
MERGED, MERGED_NAME, FORMER = "C09", "Larch", ("C07", "C08")
PRESENT = [*(code for code in AREAS if code not in FORMER), MERGED]
ASKED = 40  # in each band of age


def regions() -> pd.DataFrame:
    rows = [
        (code, name, REGION, FIRST_YEAR, *((MERGER - 1, MERGED) if code in FORMER else ("", "")))
        for code, (name, _, _) in AREAS.items()
    ]
    rows.append((MERGED, MERGED_NAME, REGION, MERGER, "", ""))
    columns = ["region", "name", "parent", "first_year", "last_year", "merged_into"]
    return pd.DataFrame(rows, columns=columns)


def divided(rng: np.random.Generator, rows: pd.DataFrame, count: str) -> pd.DataFrame:
    """The region's population or deaths, shared out so that the areas add up to it."""
    place = ["year", "sex", "age"]
    rows = rows[(rows.region == REGION) & (rows.year >= FIRST_YEAR)]
    whole = rows.groupby(place, sort=False, as_index=False)[count].sum()
    weights = np.array([share * risk ** (count == "deaths") for _, share, risk in AREAS.values()])
    parts = rng.multinomial(whole[count], weights / weights.sum()).T
    found = pd.concat(
        whole.assign(region=c, **{count: n}) for c, n in zip(AREAS, parts, strict=True)
    )
    found.loc[found.region.isin(FORMER) & (found.year >= MERGER), "region"] = MERGED
    found = found.groupby(["region", *place], sort=False, as_index=False)[count].sum()
    return (
        found.assign(flags=np.where(found.year == YEARS[-1], "p", ""))
        if count == "deaths"
        else found
    )


def prevalence(rng: np.random.Generator) -> pd.DataFrame:
    codes = [*AREAS, MERGED]
    risks = np.array([AREAS.get(code, AREAS[FORMER[0]])[2] for code in codes])
    rows = tables.prevalence(rng, {"region": codes}, risks, np.full_like(tables.ASKED, ASKED))
    exists = np.where(rows.year < MERGER, rows.region != MERGED, rows.region.isin(PRESENT))
    return rows[exists & (rows.year >= FIRST_YEAR)]


def geojson(country: str) -> str:
    """The region's shape in the country's boundaries, divided around a ring of villages."""
    features = json.loads(country)["features"]
    (shape,) = (f["geometry"] for f in features if f["properties"]["region"] == REGION)
    land = shapely.from_geojson(json.dumps(shape))
    turn = np.linspace(0, 2 * np.pi, len(PRESENT) - 1, endpoint=False)
    ring = 0.33 * land.area**0.5 * np.column_stack([np.cos(turn), np.sin(turn)])
    towns = shapely.MultiPoint(shapely.get_coordinates(land.centroid) + np.vstack([[0, 0], ring]))
    cells = shapely.voronoi_polygons(towns, extend_to=land, ordered=True).geoms
    features = [
        {
            "type": "Feature",
            "properties": {"region": code},
            "geometry": shapely.set_precision(cell & land, 1e-4).__geo_interface__,
        }
        for code, cell in zip(PRESENT, cells, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "name": "Invented", "features": features})
