import pytest

import evsi
from tests import shared
from tests.analysis.offices import load_files


@pytest.fixture(scope="session")
def argentina(tmp_path_factory):
    """To be read, not changed; as are the next two."""
    registry = evsi.open(tmp_path_factory.mktemp("argentina") / "evsi.db", create=True)
    names = ("regions", "causes", "population", "deaths_by_cause")
    return load_files(registry, shared.path("data/argentina"), *names, complete=True)


@pytest.fixture(scope="session")
def france(tmp_path_factory):
    registry = evsi.open(tmp_path_factory.mktemp("france") / "evsi.db", create=True)
    names = ("regions", "causes", "population", "deaths", "deaths_by_cause", "prevalence")
    return load_files(registry, shared.path("data/france"), *names)


@pytest.fixture(scope="session")
def demo(demo_db):
    return evsi.open(demo_db)
