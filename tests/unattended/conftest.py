from contextlib import closing

import pytest
import trustme

import evsi
from evsi.unattended.mail.message import Letter
from evsi.unattended.schedules import editions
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
def small_db(tmp_path_factory):
    with evsi.open(tmp_path_factory.mktemp("small") / "evsi.db", create=True) as registry:
        fill(registry)
    return registry


@pytest.fixture
def office(small_db, tmp_path):
    """Two years of one invented region, on SQLite."""
    small_db.backup(tmp_path / "evsi.db")
    with evsi.open(tmp_path / "evsi.db") as registry:
        yield Office(registry)


@pytest.fixture
def any_office(small_db, location, monkeypatch):
    """The same, on each database in turn."""
    small_db.copy(location)
    monkeypatch.setenv("EVSI_DB", location)
    with evsi.open(location) as registry:
        yield Office(registry)


@pytest.fixture
def short_letters(monkeypatch):
    """For tests of when mail goes, to which drawing a report adds only time."""
    monkeypatch.setattr(editions, "_letter", lambda *_: Letter("Report", "Figures."))
