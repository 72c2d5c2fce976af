"""A folder whose files are loaded as they arrive.

A file is moved only after its load is committed. If the process dies between the two, the file is
loaded again, which changes nothing, and then moved.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatch
from itertools import count
from pathlib import Path

from registry import operations
from registry.domain.errors import EvsiError
from registry.domain.kinds import KINDS, Kind
from registry.intake import mapping
from registry.store.database import Database, Unavailable
from reports.schedules.events import Event, reason_for

DONE, REJECTED, MAPPING = "done", "rejected", "mapping.toml"
# Transfers under way, and what desktops and editors leave behind.
_IGNORED = ".* ~* *~ *.part *.partial *.filepart *.crdownload *.tmp thumbs.db desktop.ini readme*"


@dataclass(frozen=True)
class _Arrival:
    kind: Kind
    file: Path
    mapping: Path | None

    def state(self) -> list[tuple[int, int]] | None:
        """When the file and its mapping last changed, and their sizes; None if either is gone."""
        try:
            stats = [path.stat() for path in (self.file, self.mapping) if path]
        except FileNotFoundError:
            return None
        return [(stat.st_mtime_ns, stat.st_size) for stat in stats]


@dataclass(frozen=True)
class Inbox:
    folder: Path
    settle: float = 2.0  # seconds for which a file must not change

    def take(self, database: Database) -> Iterator[Event]:
        """Load each settled file: kinds in the order they depend on each other, oldest first."""
        if not self.folder.is_dir():
            raise EvsiError(f"The inbox {self.folder} is not a folder. Create it, or mount it.")
        yield from self._strays()
        watched = []
        for kind in KINDS.values():
            seen = [(state, a) for a in self._arrivals(kind) if (state := a.state())]
            watched += sorted(seen, key=lambda pair: pair[0][0][0])
        if watched:
            time.sleep(self.settle)
        for state, arrival in watched:
            if arrival.state() != state:
                yield Event(f"{self._name(arrival.file)}: still being written; left for later.")
                continue
            verdict, account = _load(database, arrival)
            if arrival.state() != state:
                yield Event(
                    f"{self._name(arrival.file)}: changed while it was read; left for later."
                )
            else:
                yield self._file_away(arrival.file, verdict, account)

    def untold(self) -> list[str]:
        """Rejections that the operator has not heard of."""
        return self._untold.read_text("utf-8").splitlines() if self._untold.exists() else []

    def mark_told(self) -> None:
        self._untold.unlink(missing_ok=True)

    @property
    def _untold(self) -> Path:
        return self.folder / REJECTED / ".untold"

    def _strays(self) -> Iterator[Event]:
        """Named but never moved: they may not be data at all."""
        for path in sorted(self.folder.iterdir()):
            if path.name not in (*KINDS, DONE, REJECTED) and not _is_ignored(path):
                remedy = f"Data files go in one of these subfolders: {', '.join(KINDS)}"
                yield Event(f"{self._name(path)}: not read. {remedy}.", trouble=True)

    def _arrivals(self, kind: Kind) -> Iterator[_Arrival]:
        (self.folder / kind.name).mkdir(exist_ok=True)
        yield from _walk(kind, self.folder / kind.name, None)

    def _file_away(self, file: Path, verdict: str, account: str) -> Event:
        name = self._name(file)
        try:
            target = _free(self.folder / verdict / file.relative_to(self.folder))
            target.parent.mkdir(parents=True, exist_ok=True)
            note = Path(f"{target}.{'summary' if verdict == DONE else 'reasons'}.txt")
            note.write_text(f"{account}\n", "utf-8", "replace")
            if verdict == REJECTED:
                # The reasons stay out of the mail: they may quote respondents' rows.
                with self._untold.open("a", encoding="utf-8") as untold:
                    print(f"{name} was rejected. See {self._name(note)} in the inbox.", file=untold)
            file.rename(target)
        except OSError as error:
            if verdict == DONE:  # later files must wait, or this one would be loaded over them
                raise EvsiError(
                    f"{name} was loaded but cannot be moved to {DONE} ({error.strerror}). "
                    "Move it by hand."
                ) from None
            account += f"\nIt cannot be moved to {REJECTED} ({error.strerror})."
        return Event(f"{name}: {verdict}.\n{account}", trouble=verdict == REJECTED)

    def _name(self, path: Path) -> str:
        name = path.relative_to(self.folder).as_posix()
        return name if name.isprintable() else ascii(name)


def _walk(kind: Kind, folder: Path, inherited: Path | None) -> Iterator[_Arrival]:
    """The nearest mapping applies, so each publisher can have a subfolder."""
    nearest = folder / MAPPING if (folder / MAPPING).is_file() else inherited
    for path in sorted(folder.iterdir()):
        if path.name == MAPPING or _is_ignored(path):
            continue
        if path.is_dir() and not path.is_symlink():
            yield from _walk(kind, path, nearest)
        else:
            yield _Arrival(kind, path, nearest)


def _load(database: Database, arrival: _Arrival) -> tuple[str, str]:
    if arrival.file.is_symlink() or not arrival.file.is_file():
        return REJECTED, "It is a link or a device. Copy the file itself into the inbox."
    try:
        how = mapping.from_file(arrival.mapping) if arrival.mapping else mapping.Mapping()
        return DONE, str(operations.load(database, arrival.kind, [arrival.file], how, hold=True))
    except Unavailable:
        raise  # not the file's fault: it keeps its place in the queue
    except Exception as error:
        return REJECTED, reason_for(error)


def _is_ignored(path: Path) -> bool:
    return any(fnmatch(path.name.lower(), pattern) for pattern in _IGNORED.split())


def _free(wanted: Path) -> Path:
    """Publishers reuse file names, and no delivery is overwritten."""
    stem, dot, suffixes = wanted.name.partition(".")
    numbered = (wanted.with_name(f"{stem}-{n}{dot}{suffixes}") for n in count(2))
    return next(path for path in numbered if not path.exists()) if wanted.exists() else wanted
