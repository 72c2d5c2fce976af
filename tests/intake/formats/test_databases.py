"""A query on another database: it only reads, and its password goes nowhere."""

import shutil
import socket
import sqlite3
import traceback
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy as sa

from registry.domain.errors import EvsiError
from tests.commands import invoke
from tests.intake.formats.writing import CASES, DEATHS, X_2020
from tests.intake.reading import figures, read, refusal

PASSWORD = "invented-s3cret"
ROWS = "('F', '0-64', 4.0), ('F', '65+', 30), ('M', '0-64', 6), ('M', '65+', 28.000)"
QUERY = "SELECT sex, age, deaths FROM counts WHERE age NOT LIKE '%:x'"


@pytest.fixture
def other(new_location):
    """The URL of an office's own database."""
    location = new_location()
    url = sa.make_url(location if "://" in location else f"sqlite:///{location}")
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
        connection.exec_driver_sql("CREATE TABLE counts (sex text, age text, deaths numeric(9, 3))")
        connection.exec_driver_sql(f"INSERT INTO counts VALUES {ROWS}")
    return url.set(password=url.password or PASSWORD) if url.host else url


def test_a_query_is_loaded_and_its_password_is_kept_nowhere(other, lite):
    url = other.render_as_string(hide_password=False)
    command = ["--db", str(lite.database.path), "load", "deaths", url, "--no-compute"]
    command += ["--set", "region=X", "--set", "year=2020"]
    assert "--query" in invoke(*command).output
    output = invoke(*command, "--query", QUERY).output
    stored = lite.sql("SELECT deaths FROM deaths ORDER BY sex, age").deaths
    assert stored.tolist() == list(DEATHS.values())
    assert "already loaded" in str(lite.load("deaths", url, like=1, set=X_2020, compute=False))
    with closing(sqlite3.connect(lite.database.path)) as connection:
        assert PASSWORD not in output + "".join(connection.iterdump())


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM counts",
        "WITH a AS (SELECT 1) DELETE FROM counts RETURNING sex",
        "SELECT 1; COMMIT; DELETE FROM counts",
        "SELECT nothing FROM counts",
    ],
)
def test_a_query_cannot_write(other, lite, query):
    with pytest.raises(EvsiError):
        lite.load("deaths", other, query=query)
    with sa.create_engine(other, poolclass=sa.NullPool).connect() as connection:
        assert connection.exec_driver_sql("SELECT count(*) FROM counts").scalar() == 4


@pytest.mark.parametrize("query", ["SELECT 1", None])
@pytest.mark.parametrize(
    "url",
    [
        "postgresql://user:{0}@{1}/name",
        "postgresql://user@{1}/name?password={0}",
        "postgresql://user:a@{0}@{1}/name",
        "postgresql://user:a@b/{0}@{1}/name",
        "postgresql://user:{0}/name",
        "postgresql+nothing://user:{0}@{1}/name",
        "jdbc:postgresql://{1}/name?password={0}",
        "nothing://user:{0}@{1}/name",
        "user:{0}@{1}/name",
    ],
)
def test_no_refusal_shows_the_password(lite, url, query):
    with socket.socket() as unanswered:  # bound and not listening, so that it refuses
        unanswered.bind(("127.0.0.1", 0))
        given = url.format(PASSWORD, f"127.0.0.1:{unanswered.getsockname()[1]}")
        with pytest.raises(EvsiError) as raised:
            lite.load("deaths", given, query=query)
    assert PASSWORD not in "".join(traceback.format_exception(raised.value))


def test_an_sqlite_file_with_several_tables_asks_which():
    shutil.copyfile(CASES / "table.sqlite", file := Path("office #1.db"))
    with closing(sqlite3.connect(file)) as connection:
        connection.execute('CREATE TABLE "order" (a)')
        (name,) = connection.execute("SELECT name FROM sqlite_master").fetchone()
    assert "give --sheet" in str(refusal("deaths", file))
    for options in ({"sheets": name}, {"query": f"SELECT * FROM {name}"}):
        assert figures(read("deaths", file, **options), "sex", "age") == DEATHS
