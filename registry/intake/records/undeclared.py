"""A file whose rows are people, loaded as if they were figures."""

from registry.intake.answers.catalogue import advice
from registry.intake.layout.headers import tidy_name
from registry.intake.reading.stream import header_in
from registry.intake.records.columns import meant
from registry.intake.table import Table

_DATE = 6  # characters, at least
_DATES = {
    "deaths": {"birth_date", "death_date"},
    "hospital-days": {"admission_date", "discharge_date"},
}


def refuse_records(table: Table) -> None:
    """Dates of birth, death or admission, and no counts: the user may not know of --records."""
    mapping, kind = table.mapping, table.kind
    head = table.sheets[0].head
    row, header = header_in(head, mapping.header_rows)
    columns = zip(header, *(cells for number, cells in head.items() if number > row), strict=False)
    long = (name for name, *cells in columns if max(map(len, cells), default=0) >= _DATE)
    dated = [name for name in long if name.lower() != "date"]
    named = {*mapping.set, *mapping.extract, *(tidy_name(table, text) for text in header)}
    if not kind.additive or kind.value in named or mapping.cells:
        return
    for name, dates in reversed(_DATES.items()):
        found = [text for text in dated if meant(name, text) in dates]
        if found and (kind.name in _DATES or len(found) > 1):
            table.labels = {text: [] for text in header if text}
            same = kind.name in (name, "hospital-days")  # D.O.D may be a discharge, not a death
            remedy = advice("other_kind", same=same, records=name != kind.name and name)
            raise table.refusal(f"it has dates ({', '.join(found)}), and no counts", remedy)
