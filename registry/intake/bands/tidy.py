"""Files whose rows are age bands: counts, prevalences and published life tables."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, EVERY_CAUSE, MAX_AGE
from registry.intake.bands import (
    absent_causes,
    age_labels,
    hidden_totals,
    infants,
    partitioner,
    proportions,
    totals,
    unknowns,
)
from registry.intake.bands.icd_codes import group_icd_codes
from registry.intake.bands.partition import Span
from registry.intake.meaning import life_tables
from registry.intake.table import ORIGIN, ROW, SUMMED, Table
from registry.intake.values import codes
from registry.intake.values.cells import INFANT_AGE


def tidy_bands(table: Table) -> pd.DataFrame | None:
    """Leaves one row for each band, in order. Returns the keys of any slices that it empties."""
    kind, key = table.kind, totals.series_key(table)
    _one_row_for_each_key(table)
    if kind.additive and "cause" in kind.parts:
        group_icd_codes(table)
        if table.mapping.complete:
            hidden_totals.check_complete_causes(table)
            absent_causes.seed_absent_causes(table)
    if table.mapping.partial_ages:
        _leave_out_blank_slices(table)
    if kind.name == "prevalence":
        if table.mapping.counts:
            proportions.shares_from_counts(table)
        proportions.check_prevalence(table)
    if len(table.rows):
        partitioner.Partitioner(table, key).run()
    table.stop_if_faulty()

    emptied = _settle_totals(table) if kind.additive else None
    _check_slices(table)
    _describe(table)
    if len(absent := table.values(ROW)[np.isnan(table.values(kind.value))]):
        where = listed(np.unique(absent).tolist(), 4)
        table.warn(f"values missing or suppressed, not taken as 0: {len(absent):,} (row {where}).")
    is_list = table.mapping.complete and (table.rows.cause != ALL).any()
    return _with_complete_places(table, emptied) if is_list else emptied


def _one_row_for_each_key(table: Table) -> None:
    """Stops at faulty ages. Other faults stay on record, to be reported with faulty bands."""
    faults = table.fault_count
    summed = [name for name in np.asarray(table.rows.columns) if name.startswith(SUMMED)]
    age_labels.part_touching_bands(table)
    age_labels.widen_bare_ages(table)
    age_labels.open_the_oldest_age(table)
    age_labels.place_open_ages(table, [*totals.series_key(table), *summed])
    if table.fault_count > faults:
        table.stop_if_faulty()
    hidden_totals.check_sums(table, summed if table.kind.additive else [])
    key = [*totals.row_key(table), *summed, *([INFANT_AGE] if INFANT_AGE in table.rows else [])]
    codes.reject_repeats(table, key, exempt=unknowns.is_vague)
    infants.add_up_infants(table, [*totals.series_key(table), *summed])
    vague = unknowns.is_vague(table)
    stored = [name for name in (*table.kind.columns, "age_to", "year_from") if name in table.rows]
    if table.kind.name == "life-table":
        life_tables.take_witness(table)
        stored.append(life_tables.PRINTED)
    table.rows = table.only([*ORIGIN, *stored])
    if not table.kind.additive:
        table.leave_out(vague, "age, sex or region unknown")
    if summed or (table.kind.additive and (vague.any() or table.mapping.add_repeats)):
        totals.add_up(table, totals.row_key(table))


def _leave_out_blank_slices(table: Table) -> None:
    """Publishers list years for which they have nothing. Those must not replace real figures."""
    rows = table.rows
    said = rows[table.kind.value].notna() | (rows["flags"] & int(Flag.SUPPRESSED) > 0)
    slices, _ = frames.groups(rows, table.kind.slice_key)
    table.leave_out(~said.groupby(slices).transform("any"), "no value at any age")


def _settle_totals(table: Table) -> pd.DataFrame | None:
    """Shares out unknowns and checks totals. Returns the keys of the totals over sex left out."""
    unknowns.share_out(table)
    if table.mapping.cause_total == "check" and "cause" in table.kind.parts:
        totals.drop_totals(table, "cause")
    emptied = totals.drop_totals(table, "sex", terms=2)
    totals.compare_regions(table)
    unknowns.flag(table)  # only now, since the flag excuses a row from those checks
    return emptied


def _check_slices(table: Table) -> None:
    if not table.mapping.partial_ages:
        partitioner.check_first_ages(table)
    if table.kind.name == "prevalence":
        proportions.check_states_agree(table)
    elif table.kind.name == "life-table":
        life_tables.check_life_table(table)
    elif table.kind.name == "population" and len(table.texts("basis")) > 1:
        slices, first = frames.groups(table.rows, table.kind.slice_key)
        basis = table.rows.basis.array.codes
        problem = "the basis changes within one region, year and sex"
        table.reject(basis != basis[first[slices]], "basis", problem, "Use one for all its ages")


def _describe(table: Table) -> None:
    ends = np.fmin(table.values("age_to") + 1, MAX_AGE)
    bands = np.sort(pd.unique(table.values("age") * 256.0 + ends))
    labels = [str(Span(*divmod(band, 256))) for band in bands]
    shown = labels if len(labels) < 8 else [*labels[:3], "...", *labels[-2:]]
    table.note(f"Sexes: {listed(table.distinct('sex'))}. Ages: {listed(shown)}.")


def _with_complete_places(table: Table, emptied: pd.DataFrame | None) -> pd.DataFrame:
    """A complete list replaces every cause of its places, those that it does not name included."""
    key = absent_causes.place_key(table)
    loaded = table.rows[key].take(frames.groups(table.rows, key)[1])
    emptied = table.only(table.kind.slice_key, slice(0)) if emptied is None else emptied
    places = frames.concat([loaded, emptied[key]]).drop_duplicates()
    return frames.concat([emptied, places.assign(cause=EVERY_CAUSE)])
