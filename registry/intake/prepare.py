"""The way in, from a source to rows that are fit to store."""

from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path

import pandas as pd

from registry.domain import frames, icd
from registry.domain.classifications import Classifications
from registry.domain.errors import EvsiError
from registry.domain.flags import Flag
from registry.domain.kinds import EVERY_CAUSE, Kind
from registry.intake import bands, causes, cells, codes, proportions, respondents, totals
from registry.intake.declarations import tidy_declarations
from registry.intake.layout import read_ordinary
from registry.intake.mapping import Mapping
from registry.intake.publishers import read_published
from registry.intake.reading.files import open_source
from registry.intake.reshape import SUMMED, apply_mapping
from registry.intake.table import ORIGIN, Table


@dataclass(frozen=True)
class Prepared:
    table: Table
    sha256: str
    emptied: pd.DataFrame = field(default_factory=pd.DataFrame)  # slices that it leaves no rows in


def prepare(
    kind: Kind, source: Path | pd.DataFrame, mapping: Mapping, known: Classifications
) -> Prepared:
    if mapping.complete and "cause" not in kind.parts:
        raise EvsiError(f"--complete is about causes, and {kind.name} has none. Leave it out.")
    table, sha256 = _as_text(kind, source, mapping)
    if kind.is_classification:
        table.rows = tidy_declarations(table, known)
        return Prepared(table, sha256)

    cells.parse_facts(table)
    for column in ("region", "measure", "cause", "subgroup", "state"):
        if column in kind.columns:
            listed = known.entries(column) if column in ("region", "measure", "cause") else ()
            codes.reject_lookalikes(table, column, listed)
    emptied = table.rows[kind.slice_key].iloc[:0]
    if kind.value:
        emptied = _tidy_bands(table, known)
    elif kind.name == "survey":
        respondents.tidy_survey(table)
    else:
        respondents.tidy_panel(table)
    table.stop_if_faulty()
    if table.rows.empty:
        raise table.refusal("no row is left to load", " ".join(table.notes).rstrip("."))
    return Prepared(table, sha256, emptied)


def _as_text(kind: Kind, source: Path | pd.DataFrame, mapping: Mapping) -> tuple[Table, str]:
    named = isinstance(source, Path) and str(source) in icd.SYSTEMS and not source.exists()
    if kind.name == "causes" and named:
        source = Path(str(files("registry.intake") / "icd_chapters.csv"))
    document = open_source(source, mapping)
    table = Table(document.file, kind, mapping, notes=document.notes)
    if not read_published(table, document):
        read_ordinary(table, document.sheets)
    apply_mapping(table, document)
    return table, document.sha256


def _tidy_bands(table: Table, known: Classifications) -> pd.DataFrame:
    """Returns the keys of the slices that the load empties."""
    kind, mapping = table.kind, table.mapping
    faulty_values = table.fault_count
    bands.widen_bare_ages(table)
    summed = [name for name in table.rows.columns if name.startswith(SUMMED)]
    vague = totals.unknowns(table.rows).any(axis=1).to_numpy()
    codes.reject_repeats(table, [*totals.row_key(table), *summed], ~vague)
    if table.fault_count > faulty_values:
        table.stop_if_faulty()
    stored = [name for name in (*kind.columns, "age_to") if name in table.rows]
    table.rows = table.rows[[*ORIGIN, *stored]]

    if kind.additive:
        if summed or vague.any():
            totals.add_up(table)
        if "cause" in kind.parts:
            causes.group_icd_codes(table, known)
        if mapping.complete:
            causes.seed_absent_causes(table, known.cause_tree)
    else:
        table.leave_out(vague, "age, sex or region unknown")
    if mapping.partial_ages:
        _leave_out_blank_slices(table)
    if kind.name == "prevalence":
        proportions.check_prevalence(table)
    if len(table.rows):
        bands.Partitioner(table, totals.row_key(table)[:-2]).run()
    if kind.name == "prevalence" and not table.faults:
        proportions.check_states_agree(table)
    elif kind.name == "life-table":
        proportions.check_life_table(table)
    table.stop_if_faulty()

    emptied = [table.rows[kind.slice_key].iloc[:0]]
    if kind.additive:
        totals.share_out_unknowns(table, known.region_tree)
        if mapping.cause_total == "check":
            totals.drop_totals(table, "cause")
        emptied.append(totals.drop_totals(table, "sex", terms=2))
        totals.compare_regions(table, known.region_tree)
    table.rows = frames.in_order(table.rows, totals.row_key(table)[:-1])
    if kind.name == "population":
        _check_one_basis(table)
    if mapping.complete:
        place = [name for name in kind.slice_key if name != "cause"]
        places = frames.concat(
            [table.rows[place].take(frames.groups(table.rows, place)[1]), emptied[-1][place]]
        )
        emptied.append(places.drop_duplicates().assign(cause=EVERY_CAUSE))
    if absent := int(table.rows[kind.value].isna().sum()):
        table.notes.append(
            f"Warning: {absent:,} values are missing or suppressed, and not taken as 0."
        )
    return frames.concat(emptied)


def _leave_out_blank_slices(table: Table) -> None:
    """Publishers list years for which they have nothing. Those must not replace real figures."""
    rows = table.rows
    said = rows[table.kind.value].notna() | (rows["flags"] & int(Flag.SUPPRESSED) > 0)
    table.leave_out(
        ~said.groupby(frames.groups(rows, table.kind.slice_key)[0]).transform("any"),
        "no value at any age",
    )


def _check_one_basis(table: Table) -> None:
    group, first = frames.groups(table.rows, table.kind.slice_key)
    basis = table.rows.basis.cat.codes.to_numpy()
    problem = "the basis changes within one region, year and sex"
    table.reject(basis != basis[first[group]], "basis", problem, "Use one basis for all its ages")
