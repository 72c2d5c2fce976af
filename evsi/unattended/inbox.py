"""A folder whose files are loaded as they arrive.

A file is moved only after its load is committed. If the process dies between the two, the file is
loaded again, which changes nothing, and then moved.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from evsi.unattended.arrivals import DONE, REJECTED, Arrival, Contents, Stray, contents, survey
from evsi.unattended.mail.headers import is_one_line
from evsi.unattended.schedules.events import Event, reason_for
from registry import operations
from registry.domain.errors import EvsiError
from registry.intake import mapping
from registry.store import privacy
from registry.store.database import Database, Unavailable

NOTES = {DONE: ".summary.txt", REJECTED: ".reasons.txt"}
_LONGEST_NAME = 200  # bytes: file systems allow 255, and a number and a note's ending must fit


@dataclass(frozen=True)
class Inbox:
    folder: Path
    settle: float = 2.0  # seconds for which a file must not change

    def take(self, database: Database) -> Iterator[Event]:
        if not self.folder.is_dir():
            raise EvsiError(f"The inbox {self.folder} is not a folder. Create it, or mount it.")
        found = list(survey(self.folder))
        if any(isinstance(each, Arrival) for each in found):
            time.sleep(self.settle)
        for each in found:
            if isinstance(each, Stray):
                yield Event(self.unread(each), trouble=True)
            elif each.has_changed:
                yield Event(f"{self.name(each.file)}: still being written; left for later.")
            else:
                yield self._load(database, each)

    def arrived_since(self, seen: Contents) -> list[str]:
        """The files that are new or have changed, once they have had time to show it."""
        if seen:
            time.sleep(self.settle)
        return sorted(self.name(path) for path, _ in contents(self.folder) - seen)

    def unread(self, stray: Stray) -> str:
        return f"{self.name(stray.path)}: not read. {stray.advice}."

    def name(self, path: Path) -> str:
        name = path.relative_to(self.folder).as_posix()
        return name if name.isprintable() else ascii(name)

    def _load(self, database: Database, arrival: Arrival) -> Event:
        loaded: list[int] = []
        warned = False
        try:
            summary = _loaded(database, arrival)
            loaded = [each.load_id for each in summary.loads if each.load_id]
            verdict, account = DONE, str(summary)
            warned = bool(summary.changes.alerts or any(each.warnings for each in summary.loads))
        except Unavailable:
            raise  # not the file's fault: it keeps its place in the queue
        except Exception as error:
            verdict, account = REJECTED, reason_for(error)
        if not arrival.has_changed:
            return self._file_away(database, arrival.file, verdict, account, warned)
        for load_id in loaded:  # a cut file can be well formed, and end in half a number
            operations.revert(database, load_id)
        return Event(f"{self.name(arrival.file)}: changed while it was read; left for later.")

    def _file_away(
        self, database: Database, file: Path, verdict: str, account: str, warned: bool
    ) -> Event:
        name = self.name(file)
        try:
            target = _free(self.folder / verdict / file.relative_to(self.folder))
            note = f"{account}\n".encode(errors="replace")
            privacy.write(Path(f"{target}{NOTES[verdict]}"), note, database.path)
            file.rename(target)
        except OSError as error:
            if verdict == DONE:  # later files must wait, or this one would be loaded over them
                raise EvsiError(
                    f"{name} was loaded but cannot be moved to {DONE} ({error.strerror}). "
                    "Move it by hand."
                ) from None
            account += f"\nIt cannot be moved to {REJECTED} ({error.strerror})."
        if verdict == REJECTED:
            return Event(f"{name}: rejected.", trouble=True, details=account)
        if warned:
            return Event(f"{name}: done, with a warning.", warning=True, details=account)
        return Event(f"{name}: done.", details=account)


def _loaded(database: Database, arrival: Arrival) -> operations.Summary:
    if arrival.file.is_symlink() or not arrival.file.is_file():
        raise EvsiError("It is a link or a device. Copy the file itself into the inbox.")
    if not is_one_line(arrival.file.name):
        raise EvsiError("Its name has a control character, or is not in UTF-8. Rename it.")
    how = mapping.from_file(arrival.mapping) if arrival.mapping else mapping.Mapping()
    return operations.load(database, arrival.kind, [arrival.file], how, hold=True)


def shortened(name: str) -> str:
    return name.encode(errors="replace")[-_LONGEST_NAME:].decode(errors="ignore")


def _free(wanted: Path) -> Path:
    """The path, numbered if it is taken: publishers reuse names, and nothing is overwritten."""
    name = shortened(wanted.name)
    stem, dot, suffixes = name.partition(".")
    names = (f"{stem}-{n}{dot}{suffixes}" if n > 1 else name for n in count(1))
    return next(path for path in map(wanted.with_name, names) if not path.exists())
