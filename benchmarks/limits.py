"""Files past a limit are refused soon, under a cap of 4 GB; and time grows as rows do.

Name some of `PARTS` to run only those.
"""

import gzip
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import chdir
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

import evsi
from benchmarks.measuring import show
from registry.domain.classifications import Classifications
from registry.domain.kinds import KINDS
from registry.intake.mapping import Mapping
from registry.intake.prepare import prepare
from tests.intake import large_maps
from tests.intake.formats import oversized
from tests.intake.formats.writing import dbase, saved

CAP = 4 * 10**9
AGES = [*map(str, range(99)), "99+"]


def unpacked(file: Path) -> Path:
    return saved(file.stem, gzip.decompress(file.read_bytes()))


def long_parquet() -> Path:
    duckdb.sql("COPY (SELECT 0 AS age, 1 AS deaths FROM range(60000000)) TO 'long.parquet'")
    return Path("long.parquet")


FILES = oversized.QUICK | {
    "55 million rows ended by CR, unpacked": (
        lambda: unpacked(oversized.QUICK["55 million rows ended by CR"][0]()),
        "rows",
    ),
    "a line of 200 MB, unpacked": (
        lambda: unpacked(oversized.QUICK["a line of 200 MB"][0]()),
        "line",
    ),
    "60 million Parquet rows": (long_parquet, "rows"),
    "a gigabyte of JSON": (lambda: oversized.repeated("a.gz", b'{"a":[', b"1,", 500), "bytes"),
}


def capped_load(kind: str, file: Path, status: int, said: str) -> float:
    """In processor time, start-up included."""
    before = os.times()
    done = subprocess.run(
        [sys.executable, "-m", "evsi", "load", kind, file],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    )
    output = done.stderr if status else done.stdout + done.stderr
    if done.returncode != status or said not in output or "Traceback" in output:
        raise SystemExit(f"{file}: {output}")
    return sum(os.times()[2:4]) - sum(before[2:4])


def refusals() -> None:
    for name, (make, said) in FILES.items():
        show(f"Refusing {name}", capped_load("deaths", make(), 1, said), "s", most=15)


def maps() -> None:
    with evsi.open("evsi.db") as registry:
        registry.load("regions", pd.DataFrame({"region": large_maps.CODES, "name": "Invented"}))
    for name, (make, said) in large_maps.REFUSED.items():
        show(f"Refusing {name}", capped_load("boundaries", make(), 1, said), "s", most=15)
    for name, make in large_maps.LOADED.items():
        show(f"Loading {name}", capped_load("boundaries", make(), 0, "new"), "s")


def tables(regions: int) -> dict[str, tuple[Path, dict]]:
    """The same invented deaths in each format."""
    axes = {"region": [f"R{i:05}" for i in range(regions)], "sex": ["F", "M"], "age": AGES}
    rows = pd.MultiIndex.from_product(axes.values(), names=list(axes)).to_frame(index=False)
    rows["deaths"] = values = np.random.default_rng(1).poisson(50, len(rows))
    rows.to_csv("a.csv", index=False)
    duckdb.sql("COPY (FROM read_csv('a.csv', all_varchar = true)) TO 'a.parquet'")
    lines = [f" {r}{s}{a:3}{d:4}".encode() for r, s, a, d in rows.to_numpy()]
    spans = {"region": [2, 7], "sex": [8, 8], "age": [9, 11], "deaths": [12, 15]}
    fields = [(name, "C", last - first + 1) for name, (first, last) in spans.items()]
    dimension = {name: {"category": {"index": codes}} for name, codes in axes.items()}
    cube = {"id": list(axes), "size": [regions, 2, 100], "dimension": dimension}
    lists = "".join(f'VALUES("{name}")={json.dumps(codes)[1:-1]};' for name, codes in axes.items())
    data = " ".join(map(str, values))
    px = f'CHARSET="ANSI";STUB="region","sex";HEADING="age";{lists}DATA={data};'
    return {
        "CSV": (Path("a.csv"), {}),
        "Parquet": (Path("a.parquet"), {}),
        "dBase": (saved("a.dbf", dbase(fields, lines)), {}),
        "Fixed width": (saved("a.txt", b"\n".join(lines)), {"positions": spans}),
        "JSON-stat": (saved("a.json", json.dumps(cube | {"value": values.tolist()})), {}),
        "PC-Axis": (saved("a.px", px), {}),
    }


def seconds(file: Path, options: dict) -> float:
    mapping, start = Mapping(set={"year": "2020"}, **options), time.process_time()
    prepare(KINDS["deaths"], file, mapping, Classifications())
    return time.process_time() - start


def growth() -> None:
    small = {name: min(seconds(*how) for _ in range(3)) for name, how in tables(500).items()}
    for name, how in tables(5000).items():
        show(f"{name}: a million rows, over 100,000", seconds(*how) / small[name], "times", 12)


def sparse_deaths(count: int) -> Path:
    """Half the cells are absent at random, so hardly two slices have the same bands."""
    axes = {
        "region": [f"R{i:05}" for i in range(count // 380)],
        "sex": ["F", "M"],
        "cause": [f"cause{i}" for i in range(20)],
        "age": ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 90, 5)), "90+"],
    }
    rows = pd.MultiIndex.from_product(axes.values(), names=list(axes)).to_frame(index=False)
    rows["deaths"] = np.random.default_rng(1).poisson(0.7, len(rows))
    return saved(f"{count}.csv", rows[rows.deaths > 0][:count].to_csv(index=False))


def zeros() -> None:
    few, many, options = sparse_deaths(50_000), sparse_deaths(500_000), {"complete": True}
    small, large = min(seconds(few, options) for _ in range(3)), seconds(many, options)
    show("--complete: 500,000 rows", large, "s")
    show("--complete: 500,000 rows, over 50,000", large / small, "times", 12)


PARTS = {part.__name__: part for part in (refusals, maps, growth, zeros)}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        evsi.open("evsi.db", create=True)
        for part in sys.argv[1:] or PARTS:
            PARTS[part]()
