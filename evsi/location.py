"""Which registry is meant."""

import os

from evsi import config
from registry.store.database import DEFAULT_WAIT, Database

PathLike = str | os.PathLike[str]


def locate(location: PathLike | None = None) -> Database:
    return Database(
        location or config.setting("db") or "evsi.db", config.seconds("wait", DEFAULT_WAIT)
    )
