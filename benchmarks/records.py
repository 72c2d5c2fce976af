"""Counting ten million invented deaths, and as many stays. An argument gives another number."""

import sys
import tempfile
from pathlib import Path

import numpy as np

import evsi
from benchmarks.measuring import apart, show

REGIONS, YEARS, PIECE = 18, 10, 100_000
CHAPTERS = {"I": 99, "C": 97, "J": 99, "G": 99, "K": 93, "F": 99, "E": 90, "R": 99, "N": 99}


def write(file: Path, kind: str, rows: int) -> int:
    """With an identifier, and 8,000 ICD codes of very unequal use. Returns the true total."""
    random, total = np.random.default_rng(1), 0
    codes = np.array([f"{c}{i:03}" for c, last in CHAPTERS.items() for i in range(last * 10)])
    codes, weights = random.permutation(codes), 1 / np.arange(1, len(codes) + 1)
    days = np.arange("1890-01-01", "2030-01-01", dtype="datetime64[D]").astype(str).astype(object)
    first = int(np.searchsorted(days, "2010-01-01"))
    with file.open("w") as stream:
        dates = "death_date" if kind == "deaths" else "discharge_date,admission_date"
        stream.write(f"id,region,sex,cause,birth_date,{dates}\n")
        for start in range(0, rows, PIECE):
            end = first + random.integers(0, int(365.2 * YEARS), PIECE)
            nights = random.geometric(1 / 6, PIECE)
            age = (105 - random.gamma(3, 8, PIECE)).clip(0.5) * 365
            columns = [
                map(str, range(10**9 + start, 10**9 + start + PIECE)),
                np.array([f"R{i}" for i in range(REGIONS)], object)[
                    random.integers(0, REGIONS, PIECE)
                ],
                random.choice(["F", "M"], PIECE).tolist(),
                random.choice(codes, PIECE, p=weights / weights.sum()).tolist(),
                days[end - nights - age.astype(int)],
                days[end],
                *([] if kind == "deaths" else [days[end - nights]]),
            ]
            stream.write("\n".join(map(",".join, zip(*columns, strict=True))) + "\n")
            total += PIECE if kind == "deaths" else int(nights.sum())
    return total


def load(file: Path, kind: str, total: int) -> None:
    with evsi.open(file.with_suffix(".db"), create=True) as registry:
        registry.load("causes", "icd10")
        options = {"records": True} | ({} if kind == "deaths" else {"year_of": "discharge"})
        registry.load(kind, file, compute=False, **options)
        view, value = ("deaths", "deaths") if kind == "deaths" else ("hospital_days", "days")
        stored = registry.sql(f"SELECT sum({value}) FROM {view} WHERE cause = 'all'").iloc[0, 0]
    if stored != total:
        raise SystemExit(f"{stored} {value} were stored, of {total}.")


if __name__ == "__main__":
    most = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000_000
    for kind in ("deaths", "hospital-days"):
        costs = []
        for rows in (most // 10, most):
            with tempfile.TemporaryDirectory() as folder:
                file = Path(folder, "records.csv")
                costs.append(apart(load, file, kind, write(file, kind, rows)))
        show(f"{kind}: {most:,} records", costs[1].seconds, "s")
        show("  peak memory", costs[1].gigabytes, "GB", most=1)
        show("  time, over that of a tenth", costs[1].seconds / costs[0].seconds, "times", most=12)
