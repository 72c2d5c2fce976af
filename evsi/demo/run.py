"""The demo: an office's first load, its release, the next year's files, and the reports."""

from collections.abc import Callable
from pathlib import Path

from evsi import api
from evsi.demo.country import COUNTRY, Delivery, write_files
from registry.domain.errors import EvsiError

SOURCE = "Invented data"
REPORTS = {"report.html": "en", "report.pdf": "en", "rapport.html": "fr", "rapport.pdf": "fr"}
_MARK = "INVENTED.txt"
_THEME = {
    "theme.toml": 'organisation = "Fictionland · invented data · données inventées"\n',
    "translations/fr.toml": """[subgroups]
"low income" = "revenus modestes"
"middle income" = "revenus moyens"
"high income" = "revenus élevés"
""",
}


def run(folder: Path, echo: Callable[[str], None]) -> None:
    with api.open(build(folder, echo)) as registry:
        for name, language in REPORTS.items():
            registry.report(COUNTRY, folder / name, language=language, theme=folder / "theme")
            echo(f"Wrote {folder / name}.")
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

        take(first)
        registry.release("first")
        echo("Released these figures as `first`. A year later:")
        take(later)
    return database


def _make_room(folder: Path, database: Path) -> None:
    """An earlier demo is replaced. Anyone's own registry, data or reports are not."""
    ours = [database, folder / "data", folder / "theme", *(folder / name for name in REPORTS)]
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
