"""The methods of `Registry` that change it or copy it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from evsi.inspecting import keys_of
from evsi.location import PathLike, locate
from registry import operations
from registry.domain import settings
from registry.domain.errors import EvsiError
from registry.domain.kinds import kind_named
from registry.engine import Progress
from registry.engine.changes import Changes
from registry.intake import mapping as mappings
from registry.intake.reading.sources import source_of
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
        if not sources:
            raise EvsiError("Give at least one file to load.")
        chosen = self._saved_mapping(like) if like is not None else mappings.Mapping()
        chosen = chosen.overridden(keys_of(mapping))
        options |= {"set": {name: str(value) for name, value in set.items()}} if set else {}
        chosen = chosen.overridden(options | ({"complete": True} if complete else {}))
        tables = [source_of(each) for each in sources]
        return operations.load(
            self.database,
            kind_named(kind),
            tables,
            chosen,
            dry_run=dry_run,
            compute=compute,
            progress=self.progress,
        )

    def _saved_mapping(self, load_id: int) -> mappings.Mapping:
        """A load's mapping, less any year that it set: the new year would go under the old."""
        with self.database.reading() as connection:
            saved = journal.load(connection, int(load_id)).mapping
        given = mappings.from_toml(saved, f"load {load_id}").given()
        for name in ("year", "wave"):
            given.get("set", {}).pop(name, None)
        given.pop("years", None)
        return mappings.Mapping().overridden(given)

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
