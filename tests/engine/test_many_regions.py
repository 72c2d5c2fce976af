"""More regions than a statement can have parameters."""

import sqlite3
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sqlalchemy as sa

COMMUNES, STOCK_LIMIT = 35_000, 32_766
BANDS = pd.DataFrame({"age": ["0-44", "45-64", "65-79", "80+"], "rate": [1e-3, 5e-3, 0.02, 0.12]})


def as_stock_sqlite(connection, *_):
    """Some builds allow far more."""
    if isinstance(connection, sqlite3.Connection):
        connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, STOCK_LIMIT)


@pytest.mark.slow
def test_the_communes_of_a_large_country(registry, request):
    sa.event.listen(sa.pool.Pool, "checkout", as_stock_sqlite)
    request.addfinalizer(lambda: sa.event.remove(sa.pool.Pool, "checkout", as_stock_sqlite))
    communes = [f"C{number:05}" for number in range(COMMUNES)]
    parents = {code: f"D{number % 96}" for number, code in enumerate(communes)}
    parents |= dict.fromkeys(parents.values(), "FR") | {"FR": ""}
    regions = pd.DataFrame({"region": parents.keys(), "name": "", "parent": parents.values()})
    registry.load("regions", regions)
    rows = pd.DataFrame({"region": communes, "year": 2020, "sex": "female", "population": 400})
    rows = rows.merge(BANDS, how="cross")
    rows["deaths"] = np.random.default_rng(0).poisson(rows.population * rows.rate)
    for kind in ("population", "deaths"):
        registry.load(kind, rows[["region", "year", "sex", "age", kind]], compute=False)
    registry.compute()

    national = registry.sql("SELECT deaths FROM life_tables WHERE region = 'FR'")
    assert national.deaths.sum() == rows.deaths.sum()
    assert len(registry.series("life_expectancy", region=communes, age=0)) == COMMUNES
    assert "small_areas.model=true" in str(registry.status())
    registry.report("FR", "report.html")
    assert "D95" in Path("report.html").read_text("utf-8")
