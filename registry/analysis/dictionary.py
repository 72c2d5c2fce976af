"""The data dictionary, from the schema. `python -m registry.analysis.dictionary PAGE` renews it."""

import sys
from collections.abc import Iterator
from pathlib import Path

from registry.indicators.catalogue import INDICATORS
from registry.store import columns
from registry.store.views import VIEWS

MARK = "<!-- Generated from here on, by: python -m registry.analysis.dictionary docs/sql.md -->"
_TYPES: dict[object, str] = {
    columns.TEXT: "text",
    columns.WHOLE: "integer",
    columns.BIG: "integer",
    columns.REAL: "real",
    columns.YES_NO: "boolean",
    columns.TIME: "timestamp",
}


def renewed(page: str) -> str:
    """The page, with the dictionary after its mark."""
    return "\n".join([page.partition(MARK)[0] + MARK, *_lines(), ""])


def _lines() -> Iterator[str]:
    used: set[str] = set()
    yield from _table("Views", "View", "Rows", "Columns")
    for name, view in VIEWS.items():
        names = view.query.selected_columns.keys()
        used.update(names)
        caution = ". **Personal data**" if view.personal else ""
        yield _row(f"`{name}`", view.meaning + caution, ", ".join(names))
    yield from _table("Columns", "Column", "Type", "Meaning")
    for name in sorted(used):
        column = columns.COLUMNS[name]
        yield _row(f"`{name}`", _TYPES[column.type], column.meaning)
    yield from _table("Indicators", "Indicator", "Unit", "Name", "Meaning")
    for code, indicator in INDICATORS.items():
        yield _row(f"`{code}`", indicator.unit.en, indicator.name.en, indicator.meaning.en)


def _table(title: str, *header: str) -> list[str]:
    return ["", f"## {title}", "", _row(*header), "|---" * len(header) + "|"]


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(renewed(path.read_text("utf-8")), "utf-8", newline="\n")
