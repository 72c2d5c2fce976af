"""`evsi sql` reads anything and writes nothing."""

import json
from pathlib import Path

import evsi
from tests.commands import query, refusal, run
from tests.made_up import assert_same_series
from tests.store.contents import contents

WRITES = [
    "DELETE FROM results",
    "DROP VIEW series",
    "CREATE TABLE extra (a int)",
    "SELECT 1; DELETE FROM results",
    "SELECT 1; COMMIT; DELETE FROM results",
    "WITH gone AS (DELETE FROM results RETURNING 1) SELECT * FROM gone",
    "WITH one AS (SELECT 1) DELETE FROM results",
    "/* SELECT */ UPDATE results SET value = 0",
    "SELECT * INTO extra FROM results",
    "EXPLAIN ANALYZE DELETE FROM results",
    "PRAGMA user_version = 7",
    "VACUUM INTO 'leak.db'",
    "ATTACH 'leak.db' AS other",
]


def test_no_statement_writes(filled, location):
    before = contents(filled.database)
    for statement in WRITES:
        assert refusal("sql", statement, db=location)
    assert contents(filled.database) == before
    assert refusal("sql", "SELECT * FROM extra", db=location)
    assert not Path("leak.db").exists()


def test_formats_and_files(filled, location):
    sql = "SELECT '01' AS code, NULL AS empty, '5%' AS sign, ':x' AS name, avg(year) AS year"
    sql += " FROM series"
    row = {"code": "01", "empty": None, "sign": "5%", "name": ":x", "year": 2018.5}
    assert json.loads(run("sql", sql, "--format", "json", db=location)) == [row]
    run("sql", sql, "--out", "out.csv", db=location)
    assert Path("out.csv").read_text().splitlines()[1].startswith("01,,5%,:x,2018.5")
    assert run("sql", sql, db=location).split()[:2] == ["code", "empty"]
    assert "nowhere" in refusal("sql", "SELECT * FROM nowhere", db=location)


def test_both_databases_compute_the_same_demo(demo_db, new_postgres):
    with evsi.open(demo_db) as demo:
        demo.copy(url := new_postgres())
    changes = evsi.open(url).compute(all=True)
    assert changes.recomputed > 0
    assert (changes.new, changes.revised, changes.withdrawn) == (0, 0, 0)
    assert_same_series(*(query("SELECT * FROM series", db) for db in (url, demo_db)))
