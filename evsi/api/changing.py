"""The methods of `Registry` that change it or copy it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from evsi.inspecting import merged
from evsi.location import PathLike, locate
from registry import operations
from registry.domain import settings
from registry.domain.errors import EvsiError
from registry.domain.kinds import kind_named
from registry.engine import Progress
from registry.engine.changes import Changes
from registry.intake import mapping as mappings
from registry.intake.asking.reading import Reading
from registry.intake.reading.sources import Source, source_of
from registry.store import copies, journal
from registry.store.database import Database


class Changing:
    database: Database
    progress: Progress | None = None

    def load(
        self,
        kind: str,
        *sources: PathLike | pd.DataFrame,
        set: Mapping[str, object] | None = None,
        mapping: PathLike | Mapping[str, Any] | None = None,
        like: int | None = None,
        complete: bool = False,
        dry_run: bool = False,
        compute: bool = True,
        **options: Any,
    ) -> operations.Summary:
        """Load files or DataFrames, all or none, and recompute what they make stale.

        `like` reuses an earlier load's mapping. `options` are further keys of a mapping.
        """
        options |= {"set": {name: str(value) for name, value in set.items()}} if set else {}
        options |= {"complete": True} if complete else {}
        return operations.load(
            self.database,
            kind_named(kind),
            _sources(sources),
            merged(None if like is None else self.mapping_of(like), mapping, options),
            dry_run=dry_run,
            compute=compute,
            progress=self.progress,
        )

    def inspect(
        self,
        *sources: PathLike | pd.DataFrame,
        kind: str,
        mapping: PathLike | Mapping[str, Any] | None = None,
        **options: Any,
    ) -> Reading:
        """As `evsi.inspect`, but beside what the registry holds. Nothing is stored."""
        chosen = merged(mapping, options)
        return operations.inspect(self.database, kind_named(kind), _sources(sources), chosen)

    def mapping_of(self, load_id: int) -> dict[str, Any]:
        """A load's mapping, less any year that it set: the new year would go under the old."""
        with self.database.reading() as connection:
            saved = journal.load(connection, int(load_id)).mapping
        given = mappings.from_toml(saved, f"load {load_id}").given()
        for name in ("year", "wave"):
            given.get("set", {}).pop(name, None)
        return {key: value for key, value in given.items() if key not in ("years", "layout")}

    def load_with_layout(self, kind: str, layout: str) -> int | None:
        """The last load whose mapping was made for a file with a reading's `layout`."""
        with self.database.reading() as connection:
            line = f'layout = "{layout}"'
            return journal.last_load_saying(connection, kind_named(kind).name, line)

    def revert(self, load_id: int) -> Changes:
        """Go on as if a load had never been made. The history keeps it."""
        return operations.revert(self.database, int(load_id), self.progress)

    def compute(self, *, all: bool = False) -> Changes:
        """Recompute stale results, or all of them."""
        return operations.compute(self.database, force=all, progress=self.progress)

    def configure(
        self, changes: Mapping[str, Any] | None = None, *, preset: str | None = None
    ) -> Changes:
        """Change method settings, and recompute."""
        chosen = (settings.preset(preset) if preset else {}) | dict(changes or {})
        return operations.configure(self.database, chosen, self.progress)

    def release(self, name: str) -> list[str]:
        """Name the present figures, for use as `as_of`. Returns warnings of disclosure."""
        return operations.release(self.database, name)

    def backup(self, file: PathLike) -> None:
        """Write one consistent state to an SQLite file, which is itself a registry."""
        copies.backup(self.database, Path(file))

    def copy(self, target: PathLike) -> None:
        """Copy everything, history included, to an empty database."""
        copies.copy(self.database, locate(target))


def _sources(given: Sequence[PathLike | pd.DataFrame]) -> list[Source]:
    if not given:
        raise EvsiError("Give at least one file to load.")
    return [source_of(each) for each in given]
