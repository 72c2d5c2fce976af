"""The public Python API. The command line is a thin skin on it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import pandas as pd

from evsi import config
from evsi.location import PathLike, locate
from evsi.shadowing import shadow_over
from registry import operations
from registry.analysis.annual_change import annual_change
from registry.analysis.decompose import decompose
from registry.analysis.diff import diff
from registry.analysis.explain import Explanation, explain
from registry.analysis.gaps import gaps
from registry.analysis.scenario import Reductions, scenario
from registry.analysis.selection import checked
from registry.analysis.snapshot import Allowed, snapshot
from registry.analysis.status import Status, status
from registry.analysis.time_series import Comparison
from registry.analysis.trend import trend
from registry.domain import settings as method_settings
from registry.domain.errors import EvsiError
from registry.domain.kinds import kind_named
from registry.engine import Progress
from registry.engine.changes import Changes
from registry.indicators import catalogue
from registry.intake import mapping as mappings
from registry.intake.reading.sources import source_of
from registry.store import copies, journal, migrate, readonly
from registry.store.database import Database
from registry.store.journal import Moment


def open(location: PathLike | None = None, *, create: bool = False) -> "Registry":
    """Open a registry by path or URL: by default EVSI_DB, else `evsi.db`."""
    database = locate(location)
    if create:
        operations.create(database)
    migrate.require_current(database)
    return Registry(database)


class Registry:
    """Each call is one transaction. No connection is held between calls."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.progress: Progress | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.database.engine.dispose()

    def __repr__(self) -> str:
        return f"<Registry {self.database}>"

    # Changing it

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
        if mapping is not None:
            given = (
                mapping
                if isinstance(mapping, Mapping)
                else mappings.from_file(Path(mapping)).given()
            )
            chosen = chosen.overridden(dict(given))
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
        """Without any year that it set, which would file the new year under the old."""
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
        chosen = (method_settings.preset(preset) if preset else {}) | dict(changes or {})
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

    # Reading it

    def status(self) -> Status:
        from evsi.unattended.schedules.missed import missed_reports

        with snapshot(self.database) as state:
            missed = tuple(missed_reports(state.connection, journal.now()))
            return replace(status(state), missed_reports=missed)

    def loads(self) -> pd.DataFrame:
        with self.database.reading() as connection:
            return journal.loads(connection)

    def settings(self, *, as_of: Moment | None = None) -> dict[str, Any]:
        with snapshot(self.database, as_of) as state:
            return state.settings.by_key()

    def indicators(self) -> pd.DataFrame:
        return catalogue.rows().frame(categorical=False)

    def sql(self, query: str) -> pd.DataFrame:
        """The rows of one read-only query."""
        names, rows = readonly.query(self.database, query)
        return pd.DataFrame(rows, columns=names, dtype=object).infer_objects()

    def series(
        self,
        code: str | Collection[str] | None = None,
        *,
        as_of: Moment | None = None,
        public: bool = False,
        **filters: Allowed,
    ) -> pd.DataFrame:
        """Rows of the `series` view. A filter is a column, with a value or several."""
        with snapshot(self.database, as_of) as state:
            chosen = checked(state, {"indicator": code, **filters})
            return state.series(public=public, rounded=True, **chosen)

    def trend(
        self,
        code: str | None = None,
        *,
        method: str = "endpoints",
        cause: Allowed = None,
        region: Allowed = None,
        sex: Allowed = None,
        subgroup: Allowed = "all",
        measure: Allowed = None,
        age: int | None = None,
        start: int | None = None,
        end: int | None = None,
        pooled: int | None = None,
        public: bool = True,
        as_of: Moment | None = None,
    ) -> pd.DataFrame:
        """Robine's verdict on the change between two years, by sex and measure.

        With an indicator's `code`, its annual percentage change instead.
        """
        if code is None and cause is not None:
            raise EvsiError("A trend by cause needs an indicator, such as standardised_death_rate.")
        asked = Comparison(region, sex, subgroup, measure, age, start, end, pooled, public)
        with snapshot(self.database, as_of) as state:
            if code is None:
                return trend(state, asked, method)
            return annual_change(state, code, asked, method, cause)

    def decompose(
        self,
        *,
        by: str = "age",
        region: Allowed = None,
        sex: Allowed = None,
        subgroup: Allowed = "all",
        measure: Allowed = None,
        age: int | None = None,
        start: int | None = None,
        end: int | None = None,
        pooled: int | None = None,
        public: bool = True,
        as_of: Moment | None = None,
    ) -> pd.DataFrame:
        """A change by `age` or `cause` (life expectancy), or by `effect` (EVSI)."""
        asked = Comparison(region, sex, subgroup, measure, age, start, end, pooled, public)
        with snapshot(self.database, as_of) as state:
            return decompose(state, by, asked)

    def gaps(
        self,
        code: str,
        *,
        between: str = "sex",
        pooled: int | None = None,
        public: bool = True,
        as_of: Moment | None = None,
        **filters: Allowed,
    ) -> pd.DataFrame:
        """Gaps between sexes, subgroups or regions, with tests."""
        with snapshot(self.database, as_of) as state:
            return gaps(state, code, between, pooled=pooled, public=public, **filters)

    def gain(
        self,
        causes: Reductions,
        *,
        region: str,
        year: int,
        year_from: int | None = None,
        as_of: Moment | None = None,
    ) -> pd.DataFrame:
        """Years gained without one cause or several, or if each fell by a mapping's share."""
        with snapshot(self.database, as_of) as state:
            return scenario(state, causes, region, year, year_from)

    def diff(
        self, start: Moment, end: Moment | None = None, *, public: bool = False, **filters: Allowed
    ) -> pd.DataFrame:
        """The figures that changed between two moments, and the load or setting behind each."""
        with snapshot(self.database, start) as before:
            return diff(before, before.at(end), public, **filters)

    def explain(self, code: str, *, as_of: Moment | None = None, **filters: Allowed) -> Explanation:
        """One figure's files, checksums, settings, method and table. Print it."""
        with snapshot(self.database, as_of) as state:
            return explain(state, code, **filters)

    # Publishing from it. These import on demand, since other commands need none of it.

    def export(
        self,
        file: PathLike,
        *,
        as_of: Moment | None = None,
        language: str = "en",
        **filters: Allowed,
    ) -> None:
        """Masked figures with their labels, as .csv or .xlsx."""
        _require_reports()
        from reports.exports import export

        with snapshot(self.database, as_of) as state:
            export(state, Path(file), language, **filters)

    def report(
        self,
        region: str,
        out: PathLike,
        *,
        language: str = "en",
        as_of: Moment | None = None,
        theme: PathLike | None = None,
        sections: Sequence[str] | None = None,
        without: Sequence[str] = (),
        accessible: bool = False,
    ) -> None:
        """One region's report, as .html or .pdf."""
        _require_reports()
        from reports.report import write
        from reports.sections.outline import chosen

        with snapshot(self.database, as_of) as state:
            write(
                state,
                region,
                Path(out),
                language,
                _theme(theme),
                sections=chosen(sections, without),
                accessible=accessible,
            )

    def reports(
        self,
        folder: PathLike,
        *,
        formats: Sequence[str] = ("html", "pdf"),
        language: str = "en",
        as_of: Moment | None = None,
        theme: PathLike | None = None,
        sections: Sequence[str] | None = None,
        without: Sequence[str] = (),
        accessible: bool = False,
    ) -> list[Path]:
        """Every region's report."""
        _require_reports()
        from reports.report import write_all
        from reports.sections.outline import chosen

        with snapshot(self.database, as_of) as state:
            return write_all(
                state,
                Path(folder),
                formats,
                language,
                _theme(theme),
                sections=chosen(sections, without),
                accessible=accessible,
            )

    def site(
        self,
        out: PathLike,
        *,
        language: str | Sequence[str] | None = None,
        as_of: Moment | None = None,
        theme: PathLike | None = None,
    ) -> Path:
        """A static site, by default in both languages. Returns its home page."""
        _require_reports()
        from reports.site import write

        with snapshot(self.database, as_of) as state:
            return write(state, Path(out), language, _theme(theme), self.progress)


def _theme(given: PathLike | None) -> Path | None:
    chosen = given or config.setting("theme")
    return Path(chosen) if chosen else None


def _require_reports() -> None:
    if shadow := shadow_over("reports"):
        raise EvsiError(shadow)
