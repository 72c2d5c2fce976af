"""The demo: an office's first load, its release, the next year's files, and what it publishes."""

from collections.abc import Callable
from pathlib import Path

from evsi import api
from evsi.demo.country import COUNTRY, Delivery, write_files
from registry.analysis.snapshot import snapshot
from registry.domain.errors import EvsiError

SOURCE = "Invented data"
REPORTS = {"report": "en", "rapport": "fr"}
_MARK = "INVENTED.txt"
_THEME = {
    "theme.toml": 'organisation = "Fictionland · invented data · données inventées"\n',
    "translations/en.toml": '[groupings]\nzones = "health zones"\n',
    "translations/fr.toml": '[subgroups]\nincome = "revenu"\n'
    '[groupings]\nzones = "zones de santé"\n',
}


def run(folder: Path, echo: Callable[[str], None]) -> None:
    from reports import report

    theme = folder / "theme"
    with api.open(build(folder, echo)) as registry:
        with snapshot(registry.database) as snap:
            built = report.in_languages(snap, COUNTRY, REPORTS.values(), theme)
        for name, each in zip(REPORTS, built, strict=True):
            for ending in report.FORMATS:  # which share their charts
                each.save(folder / f"{name}.{ending}")
                echo(f"Wrote {folder / name}.{ending}.")
        echo(f"Wrote the site: open {registry.site(folder / 'site', theme=theme)}.")
    echo(f"Next, try: evsi --db {folder / 'evsi.db'} series evsi --region {COUNTRY} --age 65")


def build(folder: Path, echo: Callable[[str], None]) -> Path:
    """Write the files and load them into a new registry, whose path is returned."""
    database = folder / "evsi.db"
    _make_room(folder, database)
    (folder / "theme/translations").mkdir(parents=True, exist_ok=True)
    for name, text in _THEME.items():
        (folder / "theme" / name).write_text(text, "utf-8")
    first, later = write_files(folder / "data")
    with api.open(database, create=True) as registry:

        def take(deliveries: list[Delivery]) -> None:
            for each in deliveries:
                summary = registry.load(
                    each.kind, each.file, complete=each.complete, source=SOURCE, compute=False
                )
                echo(f"Loaded {each.file}: {summary.loads[0].rows:,} rows of {each.kind}.")
            echo(str(registry.compute()))

        registry.configure({"small_areas.model": True})
        take(first)
        registry.release("first")
        echo("Released these figures as `first`. A year later:")
        take(later)
    return database


def _make_room(folder: Path, database: Path) -> None:
    """An earlier demo is replaced. Anyone's own registry, data or reports are not."""
    reports = [f"{name}.{ending}" for name in REPORTS for ending in ("html", "pdf")]
    ours = [database, *(folder / name for name in ("data", "theme", "site", *reports))]
    taken = [path for path in ours if path.exists()]
    if taken and not ((folder / _MARK).exists() and _holds_only_invented_data(database)):
        raise EvsiError(f"{taken[0]} exists and is not only a demo. Choose another folder.")
    for suffix in ("", "-wal", "-shm"):
        Path(f"{database}{suffix}").unlink(missing_ok=True)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _MARK).write_text("Every figure here is invented, by `evsi demo`.\n", "utf-8")


def _holds_only_invented_data(database: Path) -> bool:
    if not database.exists():
        return True
    with api.open(database, create=True) as registry:
        return bool((registry.loads().source == SOURCE).all())
