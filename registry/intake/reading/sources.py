"""What a table can be read from: a file, a DataFrame, or another database."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import sqlalchemy as sa

from registry.domain.errors import EvsiError

_URL = re.compile(r"[a-z][\w+]+://", re.IGNORECASE)


@dataclass(frozen=True, repr=False)
class Database:
    """It prints without its user, password and options, any of which may be a secret."""

    url: sa.URL

    def __repr__(self) -> str:
        url = self.url
        # An @ that was not escaped leaves the end of the password in the host or the database.
        place = f"{url.host or ''}/{url.database or ''}".rpartition("@")[2]
        return f"{url.get_backend_name()}://{place}"


Source = Path | pd.DataFrame | Database


def source_of(given: str | os.PathLike[str] | pd.DataFrame) -> Source:
    if isinstance(given, pd.DataFrame):
        return given
    if not (isinstance(given, str) and _URL.match(given)):
        return Path(given)
    try:
        return Database(sa.make_url(given))
    except (sa.exc.ArgumentError, ValueError):
        raise EvsiError(
            "The database's URL cannot be read. Write it as postgresql://user@host:5432/name. "
            "Nothing was loaded."
        ) from None
