"""The public Python API. The command line is a thin skin on it."""

from typing import Self

from evsi.api.changing import Changing
from evsi.api.publishing import Publishing
from evsi.api.questions import Questions
from evsi.location import PathLike, locate
from registry import operations
from registry.store import migrate
from registry.store.database import Database


def open(location: PathLike | None = None, *, create: bool = False) -> "Registry":
    """Open a registry by path or URL: by default EVSI_DB, else `evsi.db`."""
    database = locate(location)
    if create:
        operations.create(database)
    migrate.require_current(database)
    return Registry(database)


class Registry(Changing, Questions, Publishing):
    """Each call is one transaction. No connection is held between calls."""

    def __init__(self, database: Database) -> None:
        self.database = database

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.database.engine.dispose()

    def __repr__(self) -> str:
        return f"<Registry {self.database}>"
