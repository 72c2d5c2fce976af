import shutil

import pytest

import evsi
from registry.store import migrate
from tests.made_up import deaths, population, prevalence

_MIGRATION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "{new}", "{old}"


def upgrade():
    rebuild = "always" if op.get_bind().dialect.name == "sqlite" else "auto"
    for table in ("load_log", "results"):
        with op.batch_alter_table(table, recreate=rebuild) as altered:
            altered.add_column(sa.Column("invented_{new}", sa.Text))
"""


def fill(registry):
    place = (["A", "B", "C"], range(2017, 2021), ["female", "male"])
    for kind, rows in (("population", population), ("deaths", deaths), ("prevalence", prevalence)):
        registry.load(kind, rows(*place), compute=kind == "prevalence")
    registry.release("first")
    registry.load("deaths", deaths("A", 2020, scale=1.1))


@pytest.fixture(scope="session")
def filled_file(empty_file, tmp_path_factory):
    with evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("filled"))) as registry:
        fill(registry)
    return registry.database.path


@pytest.fixture
def filled(registry, request):
    """Three regions and four years, with a revision and a release behind them."""
    if registry.database.path:
        shutil.copy(request.getfixturevalue("filled_file"), registry.database.path)
    else:
        fill(registry)
    return registry


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """A function that adds an invented migration, which rebuilds two tables."""
    folder = shutil.copytree(migrate.FOLDER, tmp_path / "migrations")
    monkeypatch.setattr(migrate, "FOLDER", folder)

    def add():
        old = migrate.known_versions()[-1]
        new = f"{int(old) + 1:04}"
        (folder / f"versions/{new}_invented.py").write_text(_MIGRATION.format(new=new, old=old))
        migrate.known_versions.cache_clear()

    yield add
    migrate.known_versions.cache_clear()
