"""Sites of 100 and 1,000 areas against single reports: python -m benchmarks.site

The targets: 100 areas take no longer than 10 reports, 1,000 at most 12 times that, and no page
weighs over 500 kB with all that it loads. Each site is in both languages, with maps, 5 years and
20 causes, unless --lang and --causes ask for fewer. A report is the HTML of one area. Times are of
the processor.
"""

import argparse
import json
import math
import re
import time
from collections.abc import Callable
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import shapely

import evsi
from benchmarks import nation
from benchmarks.measuring import show

YEARS = range(2019, 2024)
REPORTS, TIMED = 10, 3


def geojson(areas: int) -> str:
    """A grid whose borders meander, with 100 points an area."""
    across, features = math.ceil(areas**0.5), []
    for number in range(areas):
        y, x = divmod(number, across)
        square = shapely.segmentize(shapely.box(x, y, x + 1, y + 1), 0.04)
        shape = shapely.transform(square, lambda p: (p + np.sin(9 * p[:, ::-1]) / 14) * 8 / across)
        properties = {"region": f"R{number:04}"}
        features.append({"properties": properties, "geometry": shape.__geo_interface__})
    return json.dumps({"type": "FeatureCollection", "features": features})


def registry_of(folder: Path, areas: int, causes: int) -> evsi.Registry:
    nation.write(folder, areas, YEARS)
    deaths = pd.read_csv(folder / "deaths.csv")
    deaths["cause"] = deaths.cause.where(
        deaths.cause.isin(nation.CAUSES[:causes]), nation.CAUSES[0]
    )
    deaths.groupby(list(deaths.columns.drop("deaths"))).sum().to_csv(folder / "deaths.csv")
    pd.read_csv(folder / "causes.csv")[:causes].to_csv(folder / "causes.csv", index=False)
    (folder / "map.geojson").write_text(geojson(areas))
    registry = evsi.open(folder / "evsi.db", create=True)
    for kind in ("regions", "causes", "population", "deaths", "prevalence"):
        registry.load(kind, folder / f"{kind}.csv", complete=kind == "deaths", compute=False)
    registry.load("boundaries", folder / "map.geojson")
    return registry


def seconds(work: Callable[..., object], *arguments: object, **options: object) -> float:
    start = time.process_time()
    work(*arguments, **options)
    return time.process_time() - start


def heaviest(site: Path) -> float:
    """In kB, uncompressed, with the styles, fonts, script and images."""
    shared = sum(path.stat().st_size for path in (site / "assets").glob("*.*"))

    def weight(page: Path) -> int:
        images = re.findall(r'<image href="([^"]+)"', page.read_text("utf-8"))
        return sum(f.stat().st_size for f in (page, *(page.parent / i for i in images)))

    return (shared + max(map(weight, site.rglob("*.html")))) / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--areas", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--causes", type=int, default=len(nation.CAUSES))
    parser.add_argument("--lang", nargs="+")
    asked = parser.parse_args()
    sizes, first = asked.areas, 0.0
    for areas in sizes:
        with (
            TemporaryDirectory() as name,
            registry_of(folder := Path(name), areas, asked.causes) as registry,
        ):
            taken = seconds(registry.site, folder / "site", language=asked.lang)
            pages = sum(1 for _ in (folder / "site").rglob("*.html"))
            show(f"A site of {areas:,} areas, in {pages:,} pages", taken, "s")
            if first:
                show(
                    f"  against {sizes[0]:,} areas", taken / first, "times", 1.2 * areas / sizes[0]
                )
            else:
                first, out = taken, folder / "report.html"
                times = [seconds(registry.report, f"R{n:04}", out) for n in range(TIMED + 1)]
                show(
                    f"  against {REPORTS} reports", taken / (REPORTS * mean(times[1:])), "times", 1
                )
            show("  its heaviest page", heaviest(folder / "site"), "kB", 500)


if __name__ == "__main__":
    main()
