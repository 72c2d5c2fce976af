"""A site appears whole or not at all, and only ever replaces a site that was written here."""

import ctypes
import json
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import filelock

from registry.domain.errors import EvsiError, listed

MANIFEST = ".evsi-site.json"  # the files that were written, and so may be deleted
KEPT = {".htaccess", ".nojekyll", "CNAME", "favicon.ico", "robots.txt", "web.config"}
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}
_AT_CWD, _EXCHANGE = -100, 2  # of Linux's renameat2
_remove = partial(shutil.rmtree, ignore_errors=True)


@contextmanager
def replacing(out: Path) -> Iterator[Path]:
    """An empty folder to write in. It takes the place of `out` if all goes well."""
    target = out.resolve()  # a link to the site stays a link
    if Path.cwd().is_relative_to(target) or os.path.ismount(target):
        raise EvsiError(f"{out} cannot be replaced while in use. Give a folder inside it.")
    new, old, lock = (target.with_name(f".{target.name}.evsi-{e}") for e in ("new", "old", "lock"))
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with filelock.FileLock(lock, timeout=0):
            if old.is_dir() and not target.exists():  # a run was killed between two renames
                old.rename(target)
            _require_ours(out, target)
            _remove(new)
            _remove(old)
            try:
                new.mkdir()
                yield new
                _require_ours(out, target)
                _finish(new, target)
                _swap(new, target, old)
            finally:
                _remove(new)
                if target.exists():
                    _remove(old)
    except filelock.Timeout:
        raise EvsiError(f"Another process is writing {out}. Try again when it is done.") from None
    except OSError as error:
        raise EvsiError(
            f"{out} cannot be written: {error.strerror}. It is as it was. "
            "Make room, or check the rights on the folder that holds it."
        ) from None


def write_new(path: Path, content: str | bytes) -> None:
    """Writes a file of the new site, and its folder if that is not there yet."""
    data = content.encode() if isinstance(content, str) else content
    try:
        path.write_bytes(data)
    except FileNotFoundError:
        path.parent.mkdir(parents=True)
        path.write_bytes(data)


def _files(folder: Path) -> set[str]:
    """The path of every file and link within the folder."""
    found = set()
    for parent, folders, names in os.walk(folder):
        links = [name for name in folders if Path(parent, name).is_symlink()]
        inside = Path(parent).relative_to(folder).as_posix()
        found |= {f"{inside}/{name}".removeprefix("./") for name in (*names, *links)}
    return found


def _require_ours(out: Path, target: Path) -> None:
    if target.exists() and not target.is_dir():
        raise EvsiError(f"{out} is a file. Give a new folder, or that of an earlier site.")
    try:
        ours = {MANIFEST, *json.loads((target / MANIFEST).read_bytes())["files"]}
    except (OSError, ValueError, LookupError, TypeError):
        ours = set()
    others = _files(target) - ours - KEPT
    if foreign := sorted(name for name in others if name.rpartition("/")[2] not in _LITTER):
        raise EvsiError(
            f"{out} holds files that `evsi site` did not write: {listed(foreign, 4)}. "
            "Move them, or choose another folder. Nothing was changed."
        )


def _finish(new: Path, target: Path) -> None:
    (new / MANIFEST).write_text(json.dumps({"files": sorted(_files(new))}), "utf-8")
    if target.exists():
        shutil.copymode(target, new)
        for name in KEPT & _files(target):
            shutil.copy2(target / name, new / name, follow_symlinks=False)


def _swap(new: Path, target: Path, old: Path) -> None:
    if not target.exists():
        new.rename(target)
    elif not _exchanged(new, target):
        target.rename(old)
        try:
            new.rename(target)
        except BaseException:
            old.rename(target)
            raise


def _exchanged(first: Path, second: Path) -> bool:
    """Whether the system swapped the two in one step, so that no server finds one missing."""
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    return bool(rename and rename(_AT_CWD, bytes(first), _AT_CWD, bytes(second), _EXCHANGE) == 0)
