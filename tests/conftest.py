import functools
import gc
import os
import shutil
import uuid

import pytest
import sqlalchemy as sa
from filelock import FileLock
from hypothesis import HealthCheck, settings

import evsi
from evsi.demo.run import build
from tests import shared
from tests.offices import load_files

settings.register_profile(
    "quick",
    max_examples=60,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")
gc.set_threshold(50_000, 20, 100)  # pandas makes many short-lived objects: a fifth of the time

POSTGRES = os.environ.get("EVSI_TEST_POSTGRES")


def pytest_make_parametrize_id(val, argname):
    """Workers must agree on the names of tests, and the bytes of an archive hold the time."""
    return argname if isinstance(val, bytes) else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Whatever needs a PostgreSQL server is slow."""
    for item in items:
        chosen = item.callspec.params if hasattr(item, "callspec") else {}
        if "new_postgres" in item.fixturenames or chosen.get("new_location") == "postgresql":
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    """Each test works in its own folder, out of reach of the user's registry and mail server."""
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("EVSI_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def new_postgres():
    """A function that makes an empty PostgreSQL database and returns its URL."""
    if not POSTGRES:
        reason = "set EVSI_TEST_POSTGRES to the URL of a PostgreSQL server"
        pytest.fail(reason) if os.environ.get("CI") == "true" else pytest.skip(reason)
    url = sa.make_url(POSTGRES).set(drivername="postgresql+psycopg")
    server, names = sa.create_engine(url, isolation_level="AUTOCOMMIT"), []

    def create(options=""):
        names.append(f"evsi_test_{uuid.uuid4().hex}")
        with server.connect() as connection:
            connection.exec_driver_sql(f"CREATE DATABASE {names[-1]} {options}")
        return url.set(database=names[-1]).render_as_string(hide_password=False)

    yield create
    with server.connect() as connection:
        for name in names:
            connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    server.dispose()


@pytest.fixture(params=["sqlite", "postgresql"])
def new_location(request, tmp_path):
    """The same for either database."""
    if request.param == "postgresql":
        return request.getfixturevalue("new_postgres")
    return lambda: str(tmp_path / f"{uuid.uuid4().hex}.db")


@pytest.fixture
def location(new_location):
    return new_location()


@pytest.fixture(scope="session")
def empty_file(tmp_path_factory):
    """Copying it is quicker than migrating for each test."""
    return evsi.open(tmp_path_factory.mktemp("empty") / "evsi.db", create=True).database.path


@pytest.fixture
def registry(location, empty_file):
    """An empty registry, on each database in turn."""
    if "://" not in location:
        shutil.copy(empty_file, location)
    with evsi.open(location, create=True) as opened:
        yield opened


@pytest.fixture
def lite(tmp_path, empty_file):
    """An empty SQLite registry, for what does not depend on the database."""
    with evsi.open(shutil.copy(empty_file, tmp_path / "evsi.db")) as opened:
        yield opened


def built_once(factory, name, make):
    """The `evsi.db` that `make(folder)` writes, in a folder that all workers share."""
    if "PYTEST_XDIST_WORKER" not in os.environ:
        # A folder of its own: `benchmarks.faults` forks, and a fork's faults must not outlive it.
        make(folder := factory.mktemp("once") / name)
        return folder / "evsi.db"
    folder = factory.getbasetemp().parent / name
    with FileLock(f"{folder}.lock"):
        if not (folder / "built").exists():
            shutil.rmtree(folder, ignore_errors=True)
            make(folder)
            (folder / "built").touch()
    return folder / "evsi.db"


@pytest.fixture(scope="session")
def filled(tmp_path_factory, empty_file):
    """A function from `fill(registry)` to the registry that it fills, once for all workers.

    The registry is to be read, not changed.
    """

    @functools.cache
    def registry_of(fill):
        def make(folder):
            folder.mkdir()
            with evsi.open(shutil.copy(empty_file, folder / "evsi.db")) as registry:
                fill(registry)

        return evsi.open(built_once(tmp_path_factory, f"{fill.__module__}.{fill.__name__}", make))

    return registry_of


@pytest.fixture
def refilled(filled):
    """A function that makes an empty registry what `fill` would make it. SQLite takes a copy."""

    def refill(registry, fill):
        if registry.database.path:
            shutil.copy(filled(fill).database.path, registry.database.path)
        else:
            fill(registry)
        return registry

    return refill


@pytest.fixture(scope="session")
def demo_db(tmp_path_factory):
    """The demo's registry, built once for all workers. Copy it before changing it."""
    return built_once(tmp_path_factory, "demo", lambda folder: build(folder, lambda line: None))


@pytest.fixture
def plain(registry):
    """A registry with the conventions of `made_up.longhand`, on each database."""
    registry.configure({"life_table.a0": 0.1})
    return registry


def load_argentina(registry):
    names = ("regions", "causes", "population_corrected", "deaths_by_cause")
    load_files(registry, shared.path("data/argentina"), *names, complete=True)


def load_france(registry):
    names = ("regions", "causes", "population", "deaths", "deaths_by_cause", "prevalence")
    load_files(registry, shared.path("data/france"), *names)


@pytest.fixture(scope="session")
def argentina(filled):
    """To be read, not changed; as are the next two."""
    return filled(load_argentina)


@pytest.fixture(scope="session")
def france(filled):
    return filled(load_france)


@pytest.fixture(scope="session")
def demo(demo_db):
    return evsi.open(demo_db)
