import shutil
import sqlite3
from contextlib import closing
from functools import cache

import pytest
import trustme

import evsi
from evsi.unattended.mail.message import Letter
from evsi.unattended.schedules import editions
from registry.store.database import Database
from tests.unattended.office import Office, fill
from tests.unattended.server import MailServer


@pytest.fixture
def idle_server(monkeypatch):
    """The registry's mail server, not started yet."""
    with closing(MailServer()) as server:
        monkeypatch.setenv("EVSI_SMTP_URL", server.url())
        monkeypatch.setenv("EVSI_MAIL_FROM", "Observatoire de la santé <evsi@example.org>")
        yield server


@pytest.fixture
def server(idle_server):
    return idle_server.start()


@pytest.fixture(scope="session")
def authority(tmp_path_factory):
    """A private certificate authority, with its PEM file as `.file`."""
    authority = trustme.CA()
    authority.file = tmp_path_factory.mktemp("authority") / "ca.pem"
    authority.cert_pem.write_to_path(authority.file)
    return authority


@pytest.fixture(scope="session")
def small_db(empty_file, tmp_path_factory):
    with evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("small"))) as registry:
        fill(registry)
    return registry


@cache
def database_at(location, wait):
    """One for all commands, so that SQLAlchemy compiles each statement once."""
    return Database(location, wait)


@pytest.fixture
def office(small_db, tmp_path_factory, monkeypatch):
    """Two years of one invented region, on SQLite, in a folder that each test finds empty."""
    folder = tmp_path_factory.getbasetemp() / "office"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setattr("evsi.location.Database", database_at)
    shutil.copy(small_db.database.path, "evsi.db")
    # While one connection is open, SQLite keeps its log, and does not make it anew for each other.
    with closing(sqlite3.connect("evsi.db")) as idle:
        idle.execute("SELECT count(*) FROM loads").fetchall()
        yield Office(evsi.open())


@pytest.fixture
def any_office(small_db, location, monkeypatch):
    """The same, on each database in turn, and with nothing shared between commands."""
    small_db.copy(location) if "://" in location else shutil.copy(small_db.database.path, location)
    monkeypatch.setenv("EVSI_DB", location)
    with evsi.open(location) as registry:
        yield Office(registry)


@pytest.fixture
def short_letters(monkeypatch):
    """For tests of when mail goes, to which drawing a report adds only time."""
    monkeypatch.setattr(editions, "_letter", lambda *_: Letter("Report", "Figures."))
