"""Files made from a registry, which nobody may read who cannot read the registry."""

import os
import stat
from contextlib import suppress
from pathlib import Path

_OWNER, _GROUP = 0o600, 0o060


def create(file: Path, registry: Path | None) -> None:
    """An empty file for its owner, and for its group if that is the SQLite registry's too."""
    os.close(os.open(file, os.O_CREAT | os.O_EXCL | os.O_WRONLY, _OWNER))
    if registry is None or os.name != "posix":
        return
    theirs = registry.stat()
    folders = registry.resolve().parents
    if all(folder.stat().st_mode & (stat.S_IXGRP | stat.S_IXOTH) for folder in folders):
        with suppress(OSError):  # not a member of that group, or a disk that has no owners
            os.chown(file, -1, theirs.st_gid)
            file.chmod(_OWNER | theirs.st_mode & _GROUP)


def write(file: Path, data: bytes, registry: Path | None) -> None:
    """Write a file that appears whole or not at all."""
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(f".{file.name}.partial")
    partial.unlink(missing_ok=True)  # left by a process that was killed
    try:
        create(partial, registry)
        partial.write_bytes(data)
        partial.replace(file)
    finally:
        partial.unlink(missing_ok=True)
