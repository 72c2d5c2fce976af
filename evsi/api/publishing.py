"""The methods of `Registry` that publish. Each imports `reports`, which no other method needs."""

from collections.abc import Sequence
from pathlib import Path

from evsi import config
from evsi.location import PathLike
from evsi.shadowing import shadow_over
from registry.analysis.snapshot import Allowed, snapshot
from registry.domain.errors import EvsiError
from registry.engine import Progress
from registry.store.database import Database
from registry.store.journal import Moment


class Publishing:
    database: Database
    progress: Progress | None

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
            look, kept = _theme(theme), chosen(sections, without)
            write(state, region, Path(out), language, look, sections=kept, accessible=accessible)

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
        """Write every region's report. Returns their paths."""
        _require_reports()
        from reports.report import write_all
        from reports.sections.outline import chosen

        with snapshot(self.database, as_of) as state:
            look, kept = _theme(theme), chosen(sections, without)
            return write_all(
                state, Path(folder), formats, language, look, sections=kept, accessible=accessible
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
