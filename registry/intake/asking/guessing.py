"""Inspecting a file whose kind the user may not have named."""

from dataclasses import replace
from functools import partial

from registry.domain.classifications import Classifications
from registry.domain.errors import Caution, InputError
from registry.domain.kinds import KINDS, Kind
from registry.intake.asking.reading import Reading
from registry.intake.asking.trial import tried
from registry.intake.comparing import against_registry
from registry.intake.layout.headers import figure_named, is_any_figure, tidy_name
from registry.intake.mapping import Mapping
from registry.intake.prepare import prepare
from registry.intake.reading.files import Document, open_source
from registry.intake.reading.sources import Source
from registry.intake.table import Table

_SETTABLE = {"region", "year", "sex", "measure"}
_TOP = 15  # rows in which a file says what it holds


def inspect(source: Source, kind: Kind | None, mapping: Mapping) -> Reading:
    if kind:
        return _reading(source, kind, mapping)
    try:
        document = open_source(source, mapping) if not mapping.records else None
    except InputError as error:
        return Reading.of_refusal(error, "a table")
    signs = {name: _signs(document, each, mapping) for name, each in KINDS.items() if document}
    signs = {"deaths" if mapping.records else "population": (0, 0, 0)} | signs
    likeliest = max(signs, key=signs.__getitem__)
    reading = _reading(source, KINDS[likeliest], mapping)
    for told in (each for each in reading.questions if each.code == "other_kind" and each.answers):
        return _reading(
            source,
            KINDS[told.answers[0].kind or likeliest],
            mapping.answered(told.answers[0].edit()),
        )
    sure = any(signs[likeliest]) or any(note.startswith("Recognised") for note in reading.notes)
    doubt = Caution("nothing in the file says what it counts. Name its kind with --kind.")
    return reading if sure else replace(reading, notes=(doubt, *reading.notes))


def _reading(source: Source, kind: Kind, mapping: Mapping) -> Reading:
    try:
        return Reading.of(_checked(source, kind, mapping))
    except InputError as error:
        return Reading.of_refusal(tried(error, kind, mapping, partial(_checked, source)), kind.name)


def _checked(source: Source, kind: Kind, mapping: Mapping) -> Table:
    table = prepare(kind, source, mapping, Classifications()).table
    against_registry.check_alone(table)
    return table


def _signs(document: Document, kind: Kind, mapping: Mapping) -> tuple[int, ...]:
    """How many of the kind's columns one header names, then how many cells name its figure."""
    table = Table(document.file, kind, mapping)
    rows = [row for sheet in document.sheets[:8] for row in list(sheet.head.values())[:_TOP]]
    telling = set(kind.required) - (set() if kind.is_classification else _SETTABLE)
    headers = ({tidy_name(table, c) for c in row if not is_any_figure(c)} - {None} for row in rows)
    named = max((len(names) for names in headers if telling <= names), default=0)

    def mentions(width: int) -> int:
        texts = {document.inner_name, *(cell for row in rows for cell in row[:width] if cell)}
        return sum(figure_named(table, text) == kind.value for text in texts if kind.value)

    return (named if named > 1 else 0), mentions(6), mentions(30)  # the first columns count most
