"""Files past a limit are refused soon, under a cap of 4 GB; and time grows as rows do."""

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


def refusals() -> None:
    """In processor time, start-up included."""
    evsi.open("evsi.db", create=True)
    for name, (make, said) in FILES.items():
        command, before = [sys.executable, "-m", "evsi", "load", "deaths", make()], os.times()
        done = subprocess.run(
            command,
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
        )
        if done.returncode != 1 or said not in done.stderr or "Traceback" in done.stderr:
            raise SystemExit(f"{name}: {done.stderr}")
        show(f"Refusing {name}", sum(os.times()[2:4]) - sum(before[2:4]), "s", most=15)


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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        refusals()
        small = {name: min(seconds(*how) for _ in range(3)) for name, how in tables(500).items()}
        for name, how in tables(5000).items():
            show(f"{name}: a million rows, over 100,000", seconds(*how) / small[name], "times", 12)
