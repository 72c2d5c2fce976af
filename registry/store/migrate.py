"""The schema's version: checking it, and moving it forward."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import sqlalchemy as sa

from registry.domain.errors import EvsiError
from registry.store.database import Database

_PACKAGED = Path(__file__).parents[1] / "migrations"
FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "migrations"


@cache
def known_versions() -> list[str]:
    """Oldest first. Read from the file names, since importing Alembic would slow every command."""
    return sorted(script.name.partition("_")[0] for script in FOLDER.glob("versions/[0-9]*.py"))


def version(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table("alembic_version"):
        return None
    return connection.scalar(sa.text("SELECT version_num FROM alembic_version"))


def stored_version(database: Database) -> str | None:
    """The registry's format; None if there is none. A later release's is refused, untouched."""
    if database.path and not database.path.exists():
        return None
    with database.reading() as connection:
        found = version(connection)
    if found is not None and found not in known_versions():
        raise EvsiError(
            f"{database} was written by a newer evsi-registry (format {found}), or by another "
            "program. Install the newer release. Nothing was changed."
        )
    return found


def require_current(database: Database) -> None:
    found = stored_version(database)
    if found is None:
        raise EvsiError(f"There is no registry at {database}. Run `evsi init`, or give --db.")
    if found != known_versions()[-1]:
        raise EvsiError(f"{database} has an older format ({found}). Run `evsi upgrade`.")


def to_version(connection: sa.Connection, target: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
    command.upgrade(config, target)


@contextmanager
def views_set_aside(connection: sa.Connection) -> Iterator[None]:
    """No table can be rebuilt while a view uses it. What was granted on the views is kept."""
    from registry.store import views  # every command checks the version, and few need these

    grants: list[str] = []
    if version(connection) is not None:
        if connection.dialect.name == "postgresql":
            grants = list(connection.scalars(_GRANTS, {"views": list(views.VIEWS)}))
        views.drop(connection)
    yield
    if version(connection) == known_versions()[-1]:
        views.create(connection)
        for grant in grants:
            connection.exec_driver_sql(grant.replace("%", "%%"))
    sqlite = connection.dialect.name == "sqlite"
    if sqlite and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
        raise EvsiError("The migration would break a foreign key. Nothing was changed.")


_GRANTS = sa.text("""
    SELECT 'GRANT SELECT ON ' || quote_ident(table_name) || ' TO '
           || CASE grantee WHEN 'PUBLIC' THEN 'PUBLIC' ELSE quote_ident(grantee) END
    FROM information_schema.table_privileges
    WHERE table_schema = current_schema() AND privilege_type = 'SELECT'
      AND table_name = ANY(:views)
""")
