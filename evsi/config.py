"""Connection and mail settings: from the environment, else from `evsi.toml` in this folder."""

import os
import tomllib
from pathlib import Path

from registry.domain.errors import EvsiError

FILE = Path("evsi.toml")


def setting(name: str) -> str | None:
    """`setting("db")` is EVSI_DB, or `db` in the file."""
    if value := os.environ.get(f"EVSI_{name.upper()}"):
        return value
    if not FILE.is_file():
        return None
    try:
        found = tomllib.loads(FILE.read_text("utf-8-sig")).get(name)
    except (tomllib.TOMLDecodeError, UnicodeError, OSError) as error:
        raise EvsiError(f"{FILE} cannot be read: {error}.") from None
    return None if found is None else str(found)


def seconds(name: str, default: float) -> float:
    text = setting(name)
    try:
        return default if text is None else float(text)
    except ValueError:
        raise EvsiError(f'EVSI_{name.upper()} is "{text}". Give a number of seconds.') from None
