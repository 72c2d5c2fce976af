"""The way in, from a source to rows that are fit to store."""

from dataclasses import dataclass, field, replace
from importlib.resources import files
from pathlib import Path

import pandas as pd

from registry.domain import icd
from registry.domain.classifications import Classifications, Entry
from registry.domain.errors import EvsiError
from registry.domain.kinds import KINDS, Kind
from registry.intake import respondents
from registry.intake.bands.tidy import tidy_bands
from registry.intake.declarations import tidy_declarations
from registry.intake.layout.ordinary import is_ordinary, read_ordinary
from registry.intake.layout.pointing import read_pointed
from registry.intake.layout.reshape import apply_mapping, name_set_columns
from registry.intake.layout.sheets import read_by_content
from registry.intake.mapping import Mapping
from registry.intake.meaning import mortality, suppositions, years
from registry.intake.parsing.terms import without_point
from registry.intake.publishers import read_published
from registry.intake.reading.files import Document, open_source
from registry.intake.reading.sources import Source
from registry.intake.records.counting import count_records, summed_as_records
from registry.intake.records.undeclared import refuse_records
from registry.intake.survey import replicate_columns
from registry.intake.survey.ratios import tidy_ratios
from registry.intake.table import ORIGIN, Refusal, Table
from registry.intake.values import cells, codes
from registry.intake.values.figures import parse_figures
from registry.store.replicates import Replicates

CHAPTERS = Path(str(files("registry.intake") / "icd_chapters.csv"))


@dataclass(frozen=True)
class Prepared:
    table: Table
    sha256: str
    emptied: pd.DataFrame = field(default_factory=pd.DataFrame)  # slices that it leaves no rows in
    replicates: dict[int, Replicates] = field(default_factory=dict)  # by slice, in key order


def prepare(
    kind: Kind, source: Source, mapping: Mapping, classifications: Classifications
) -> Prepared:
    """The source's checked rows. A refusal's answers are yet to be `tried`."""
    if mapping.chapters and lacks_chapters(classifications):
        rows = prepare(KINDS["causes"], CHAPTERS, Mapping(), classifications).table.rows
        shipped = rows.drop(columns=ORIGIN).to_dict("records")
        causes = {**classifications.causes, **{row.pop("cause"): Entry(**row) for row in shipped}}
        classifications = replace(classifications, causes=causes)
    if mapping.complete and "cause" not in kind.parts:
        raise EvsiError(f"--complete is about causes, and {kind.name} has none. Leave it out.")
    if mapping.first_age is not None and not mapping.complete:
        raise EvsiError("--first-age says where a complete list starts. Give --complete too.")
    table, sha256 = _as_text(kind, source, mapping, classifications)
    if kind.is_classification:
        table.rows = tidy_declarations(table)
        return Prepared(table, sha256)

    suppositions.of_texts(table)
    _parse(table)
    emptied, replicated = None, {}
    if kind.name == "health-ratios":
        tidy_ratios(table)
    elif kind.value:
        emptied = tidy_bands(table)
    elif kind.name == "survey":
        replicated = respondents.tidy_survey(table)
    else:
        respondents.tidy_panel(table)
    table.stop_if_faulty()
    table.stop_if_empty()
    years.check_calendar(table)
    years.check_neighbours(table)
    mortality.check_sexes(table)
    table.stop_if_faulty()
    suppositions.of_counts(table)
    table.prepared = True
    if emptied is None:
        emptied = table.only(kind.slice_key, slice(0))
    return Prepared(table, sha256, emptied, replicated)


def lacks_chapters(classifications: Classifications) -> bool:
    return not any(map(classifications.ranges, icd.SYSTEMS))


def _as_text(
    kind: Kind, source: Source, mapping: Mapping, classifications: Classifications
) -> tuple[Table, str]:
    """A table of text with the kind's columns, and the source's checksum."""
    if mapping.records:
        return count_records(kind, source, mapping, classifications)
    named = isinstance(source, Path) and str(source) in icd.SYSTEMS and not source.exists()
    if kind.name == "causes" and named:
        source = CHAPTERS
    document = open_source(source, mapping)
    table = Table(
        document.file, kind, mapping, notes=document.notes, classifications=classifications
    )
    if last := mapping.last_row:
        sheets = [replace(sheet, cells=sheet.cells.loc[:last]) for sheet in document.sheets]
        document = replace(document, tables=sheets)
    name_set_columns(table)
    table.sheets = document.sheets
    try:
        _find(table, document)
        if summed_as_records(table):
            return count_records(kind, source, mapping, classifications)
        table.descriptions = document.sheets[0].descriptions
        replicate_columns.set_aside(table)
        apply_mapping(table, document)
        years.keep_whole_years(table)
        table.stop_if_faulty()
    except Refusal:
        refuse_records(table)
        raise
    return table, document.sha256


def _find(table: Table, document: Document) -> None:
    """The rows, by the first of these that applies."""
    if table.mapping.cells and table.kind.value:
        read_pointed(table, document.sheets)
    elif not read_published(table, document):
        read = read_ordinary if is_ordinary(table, document.sheets) else read_by_content
        read(table, document.sheets)


def _parse(table: Table) -> None:
    """Stops at faulty keys. Faulty values stay on record, to be reported with later faults."""
    cells.parse_keys(table)
    faulty_keys = bool(table.faults)
    parse_figures(table)
    if faulty_keys:
        table.stop_if_faulty()
    for column in ("region", "measure", "cause"):
        if column in table.kind.columns:
            codes.adopt_declared(table, column)
            codes.reject_lookalikes(table, column, table.classifications.entries(column))
    codes.reject_lookalikes(table, "subgroup", ())
    if "state" in table.kind.columns:
        measures = table.distinct("measure")
        states = {state for measure, state in table.classifications.states if measure in measures}
        codes.reject_lookalikes(table, "state", states)
    for column in {"wave", "stratum", "cluster"} & set(table.columns):
        table.recode(column, without_point)
