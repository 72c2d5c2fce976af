"""What a table can be read from: a file, a DataFrame, or another database."""

import os
import re
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import TypeAlias

import pandas as pd
import sqlalchemy as sa

from registry.domain.errors import EvsiError

_URL = re.compile(r"\s*[a-z][\w+:]+://", re.IGNORECASE)
_SECRET = re.compile(r"pass|pwd|secret|token|key|odbc_connect", re.IGNORECASE)


@dataclass(frozen=True, repr=False)
class Database:
    """It prints without its user, password and options, any of which may be a secret."""

    url: sa.URL

    def __repr__(self) -> str:
        url, kind = self.url, self.url.get_backend_name()
        if kind == "sqlite":
            return PurePath(url.database or "").name
        # An @ that was not escaped leaves the end of the password in the host or the database.
        place = f"{url.host or ''}/{url.database or ''}".rpartition("@")[2]
        return f"{kind}://{place.partition(';')[0]}"

    def without_secrets(self, message: str) -> str:
        """A driver's message, in case it repeats one."""
        options = self.url.normalized_query
        secrets = [text for name in options if _SECRET.search(name) for text in options[name]]
        secrets += re.findall(r"(?:pwd|password)=([^;]+)", f"{secrets};{self.url.database}", re.I)
        for secret in filter(None, [self.url.password, *secrets]):
            message = message.replace(secret, "***")
        return message


Source: TypeAlias = Path | pd.DataFrame | Database


def source_of(given: str | os.PathLike[str] | pd.DataFrame | sa.URL) -> Source:
    if isinstance(given, pd.DataFrame):
        return given
    if not (isinstance(given, sa.URL) or (isinstance(given, str) and _URL.match(given))):
        return Path(given)
    try:
        return Database(sa.make_url(given))
    except (sa.exc.ArgumentError, ValueError):
        raise EvsiError(
            "The database's URL cannot be read. Write it as postgresql://user@host:5432/name. "
            "Nothing was loaded."
        ) from None
