"""The hand-written joins and inserts, beside the library calls that they replace."""

import time
from collections.abc import Callable

import numpy as np
import pandas as pd
import sqlalchemy as sa

from benchmarks.measuring import show
from registry.domain import frames
from registry.domain.kinds import RESULT
from registry.store import bulk, schema


def invented(rows: int) -> pd.DataFrame:
    """Results with distinct keys, in key order."""
    number = np.arange(rows)
    texts = {"indicator": 0 * number, "region": number // 200, "sex": number // 20 % 2}
    texts |= dict.fromkeys(["subgroup", "measure", "state", "cause", "flags"], 0 * number)
    year = 2000 + number // 40 % 5
    return pd.DataFrame(
        {name: pd.Categorical(codes.astype(str)) for name, codes in texts.items()}
        | {"year": year, "year_from": year, "age": number % 20, "from_revision": 1}
        | dict.fromkeys(["value", "se", "ci_low", "ci_high", "people"], np.sqrt(number))
    )


def processor_time(work: Callable[[], object], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return time.process_time() - start


def stored(insert: Callable[[sa.Connection], object]) -> None:
    with sa.create_engine("sqlite://").begin() as connection:
        schema.results.create(connection)
        insert(connection)


def compare(size: int, repeats: int) -> None:
    rows = invented(size)
    some, numbered = rows.sample(frac=0.5, random_state=0), rows[RESULT].reset_index()
    pairs: dict[str, tuple[Callable[[], object], Callable[[], object]]] = {
        "merge, against find": (
            lambda: some[RESULT].merge(numbered, how="left"),
            lambda: frames.find(some, rows, RESULT),
        ),
        "groupby, against groups": (
            lambda: some.groupby(RESULT).ngroup(),
            lambda: frames.groups(some, RESULT),
        ),
        "sort_values, against in_order": (
            lambda: some.sort_values(RESULT, ignore_index=True),
            lambda: frames.in_order(some, RESULT),
        ),
        "to_sql, against insert": (
            lambda: stored(lambda c: rows.to_sql("results", c, if_exists="append", index=False)),
            lambda: stored(lambda c: bulk.insert(c, schema.results, rows)),
        ),
    }
    for name, pair in pairs.items():
        theirs, ours = (processor_time(work, repeats) for work in pair)
        show(f"{name}, {size:,} rows", theirs / ours, "times")


if __name__ == "__main__":
    compare(200, 20)
    compare(100_000, 1)
