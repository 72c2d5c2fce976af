"""Files that appear whole or not at all: half a table can pass for all of it."""

import secrets
import shutil
from pathlib import Path

from registry.domain.errors import EvsiError


def save(path: Path, content: bytes) -> None:
    """If it fails, any earlier file of that name is left as it was."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            path.write_bytes(content)
        else:
            replace(path.resolve(), content)
    except OSError as error:
        raise EvsiError(
            f"{path} cannot be written: {error.strerror}. "
            "Close it, make room or choose another path."
        ) from None


def replace(path: Path, content: bytes) -> None:
    """The same for an ordinary file, raising the system's own error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        with partial.open("xb") as file:
            if path.exists():
                shutil.copymode(path, partial)
            file.write(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
