"""Finding the files that wait in an inbox."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from registry.domain.kinds import KINDS, Kind

DONE, REJECTED, MAPPING = "done", "rejected", "mapping.toml"
# Transfers under way, and what desktops and editors leave behind.
_IGNORED = ".* ~* *~ *.part *.partial *.filepart *.crdownload *.tmp thumbs.db desktop.ini readme*"

_Stamps = tuple[tuple[int, int], ...]
Contents = set[tuple[Path, _Stamps]]


@dataclass(frozen=True)
class Arrival:
    kind: Kind
    file: Path
    mapping: Path | None
    stamps: _Stamps  # of the file and its mapping, when they were found

    @property
    def has_changed(self) -> bool:
        return _stamps(self.file, self.mapping) != self.stamps


@dataclass(frozen=True)
class Stray:
    """A path that is out of place. It is reported but never moved: it may not be data at all."""

    path: Path
    advice: str


def survey(inbox: Path) -> Iterator[Arrival | Stray]:
    """What the inbox holds: kinds in the order of their dependence, and in each, oldest first."""
    for path in _listing(inbox):
        if path.name not in (*KINDS, DONE, REJECTED):
            yield Stray(path, f"Data files go in one of these subfolders: {', '.join(KINDS)}")
    for kind in KINDS.values():
        found = _walk(kind, inbox / kind.name, None)
        yield from sorted(found, key=lambda f: f.stamps[0][0] if isinstance(f, Arrival) else 0)


def contents(inbox: Path) -> Contents:
    """Every file in the folders of the kinds, even a transfer under a name that is ignored."""
    folders = (found for kind in KINDS for found in os.walk(inbox / kind))
    paths = (Path(folder, name) for folder, _, names in folders for name in names)
    return {(path, _stamps(path)) for path in paths if os.path.lexists(path)}


def _walk(kind: Kind, folder: Path, inherited: Path | None) -> Iterator[Arrival | Stray]:
    """A folder's files, each with the nearest mapping, so each publisher can have a subfolder."""
    try:
        if folder.name == kind.name:
            folder.mkdir(exist_ok=True)
        paths = _listing(folder)
        mapping = next((path for path in paths if path.name.lower() == MAPPING), inherited)
        for path in paths:
            if path.is_dir() and not path.is_symlink():
                yield from _walk(kind, path, mapping)
            elif path != mapping and (stamps := _stamps(path, mapping)):
                yield Arrival(kind, path, mapping, stamps)
    except OSError as error:
        yield Stray(folder, f"It must be a folder that can be read ({error.strerror})")


def _listing(folder: Path) -> list[Path]:
    def is_ignored(path: Path) -> bool:
        return any(fnmatch(path.name.lower(), pattern) for pattern in _IGNORED.split())

    return sorted(path for path in folder.iterdir() if not is_ignored(path))


def _stamps(*paths: Path | None) -> _Stamps:
    """When each last changed, and its size. Empty if one is gone."""
    try:
        stats = [path.lstat() for path in paths if path]
    except FileNotFoundError:
        return ()
    return tuple((stat.st_mtime_ns, stat.st_size) for stat in stats)
