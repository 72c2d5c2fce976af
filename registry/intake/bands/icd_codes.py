"""A file coded in ICD-10 or ICD-9 becomes a file of declared causes."""

from dataclasses import replace

import numpy as np

from registry.domain import frames, icd
from registry.domain.classifications import Classifications
from registry.domain.errors import Caution, listed
from registry.domain.flags import Flag
from registry.domain.kinds import ALL
from registry.intake.bands.icd_groups import CATEGORY, Grouping
from registry.intake.bands.totals import add_up, row_key
from registry.intake.bands.unknowns import is_vague
from registry.intake.table import Table

MANY_CODES = 50  # more ICD codes than anyone means to rank one by one
_EVERYTHING = {"icd10": "A00-R99 V01-Y89", "icd9": "001-999"}


def group_icd_codes(table: Table, known: Classifications) -> None:
    grouping = _grouping(table, known)
    if grouping is None:
        return
    if subtotals := grouping.subtotals():
        _leave_out(table, subtotals, "subtotals of the file's other codes")
        spans = {code: span for code, span in grouping.spans.items() if code not in subtotals}
        grouping = replace(grouping, spans=spans)
    _check(table, grouping)
    table.stop_if_faulty()
    nested = [code for code in grouping.unplaced if grouping.containers[code]]
    _leave_out(table, nested, "within wider ranges of the file, and not declared as causes")
    _warn(table, grouping)
    _regroup(table, grouping.members)


def _grouping(table: Table, known: Classifications) -> Grouping | None:
    declared = {code for code, entry in known.causes.items() if entry.declared}
    codes = [code for code in frames.distinct(table.rows.cause) if code != ALL]
    system = _system(table, [code for code in codes if code not in declared], known)
    spans = {c: span for c in codes if c not in declared and (span := icd.parse(c, system))}
    ranges = known.ranges(system)
    if not ranges and len(spans) > MANY_CODES:
        raise table.refusal(
            f"it has {len(spans)} {system} codes, and no cause has {system} ranges to group them",
            f"Run `evsi load causes {system}` first, or load your own causes",
            "cause",
        )
    if total := _total(spans, system):
        if (table.rows.cause == ALL).any():
            _leave_out(table, [total], "the all-cause total again")
        table.recode("cause", lambda code: ALL if code == total else code)
        del spans[total]
    if not spans:
        return None
    if system == "icd9" and ranges:
        _reject_lost_zeros(table, [c for c in codes if c not in spans and c not in declared])
    named = {code: ranges[code] for code in codes if code in ranges}
    return Grouping(spans | named, system, known, table.mapping.complete)


def _reject_lost_zeros(table: Table, unread: list[str]) -> None:
    table.reject(
        table.rows.cause.isin([code for code in unread if code.split(".")[0].isdigit()]),
        "cause",
        lambda row: f'"{row.cause}" looks like an ICD-9 code that has lost its leading zeros',
        "Format the column as text and save again",
    )


def _total(spans: dict[str, icd.Codes], system: str) -> str | None:
    """A range such as A00-Y89 or 001-999 is all causes."""
    everything = icd.parse(_EVERYTHING[system], system) or frozenset()
    return next((code for code, span in spans.items() if everything <= span), None)


def _system(table: Table, codes: list[str], known: Classifications) -> str:
    """E800 and V01 exist in both revisions: the file's other codes decide."""
    if table.mapping.icd:
        return table.mapping.icd
    fits = {s: {code for code in codes if icd.parse(code, s)} for s in icd.SYSTEMS}
    only_ten, only_nine = fits["icd10"] - fits["icd9"], fits["icd9"] - fits["icd10"]
    declared = [system for system in icd.SYSTEMS if known.ranges(system)]
    mixed = bool(only_ten and only_nine and declared)
    if mixed or (len(declared) == 2 and fits["icd9"] and not only_ten and not only_nine):
        examples = [min(only_nine), min(only_ten)] if mixed else sorted(fits["icd9"])
        raise table.refusal(
            f"the codes could be ICD-9 or ICD-10 ({listed(examples, 4)})",
            'Load each revision apart, with icd = "icd9" or icd = "icd10" in a mapping',
            "cause",
        )
    if only_ten or only_nine:
        return "icd10" if len(only_ten) >= len(only_nine) else "icd9"
    return declared[0] if declared else "icd10"


def _leave_out(table: Table, codes: list[str], why: str) -> None:
    table.leave_out(table.rows.cause.isin(codes), f"{listed(sorted(codes))}, {why}")


def _check(table: Table, grouping: Grouping) -> None:
    rows = table.rows
    strays = [c for c in grouping.unplaced if c not in grouping.wide and not grouping.containers[c]]
    table.reject(
        rows.cause.isin(strays if grouping.ranges else []),
        "cause",
        lambda row: f'no cause has an {grouping.system} range that holds "{row.cause}"',
        "Add a cause for it with `evsi load causes`, or recode it",
    )
    if pair := grouping.counted_twice():
        table.reject(
            rows[rows.cause == pair[1]].head(1),
            "cause",
            f'"{pair[1]}" and "{pair[0]}" count some of the same {table.kind.value}',
            "Leave one out under [exclude] in a mapping, or declare it as the other's parent",
        )
    _check_categories(table, grouping)
    nested = rows.cause.isin([code for code, wider in grouping.containers.items() if wider])
    if nested.any():
        has_ranges = rows.cause.isin(list(grouping.wide)) & ~nested
        alone = nested & ~has_ranges.groupby([rows.region, rows.year]).transform("any")
        table.reject(
            rows[alone & ~is_vague(rows)].drop_duplicates(["region", "year"]),
            "cause",
            "this region and year lack the wider ranges that hold this code elsewhere in the file",
            "Load them from a file of their own",
        )


def _check_categories(table: Table, grouping: Grouping) -> None:
    """C18 beside C18.0 may be its total. If it is ever the smaller, it is a code of its own."""
    singles = {code: span for code, span in grouping.spans.items() if code not in grouping.wide}
    sizes = {len(span) for span in singles.values()}
    if not {1, CATEGORY} <= sizes:
        return
    rows = table.rows[table.rows.cause.isin(list(singles))]
    stems = {code: str(min(span) // CATEGORY) for code, span in singles.items()}
    category = frames.recode(rows.cause, lambda code: stems.get(code, ""))
    cell, _ = frames.groups(rows.assign(cause=category), row_key(table))
    is_category = rows.cause.isin([code for code, s in singles.items() if len(s) == CATEGORY])
    parts = np.bincount(cell, rows[table.kind.value].fillna(0) * ~is_category)[cell]
    beside = is_category & (parts > 0)
    if not (beside & (rows[table.kind.value] < parts - 1)).any():
        table.reject(
            rows[beside],
            "cause",
            lambda row: f'"{row.cause}" may be the total of the four-character codes beside it',
            'Keep one level, as with [exclude] cause = "???" in a mapping',
        )


def _warn(table: Table, grouping: Grouping) -> None:
    system = grouping.system
    if not grouping.ranges:
        table.notes.append(
            Caution(
                f"no cause has {system} ranges, so the codes stay as they are. To group "
                f"them, run `evsi load causes {system}` before this load, or revert it and "
                "start again."
            )
        )
    # A few codes are more often a selection than all that had a death.
    selection = not grouping.complete and len(grouping.spans) <= MANY_CODES
    if selection and (thin := grouping.thinly_given()):
        causes = listed([f"{cause} ({listed(grouping.members[cause], 3)})" for cause in thin], 4)
        table.notes.append(Caution(f"these causes are taken to have no other codes: {causes}."))


def _regroup(table: Table, members: dict[str, list[str]]) -> None:
    grouped = {code for cause, codes in members.items() for code in codes if code != cause}
    if not grouped:
        return
    rows, value = table.rows, table.kind.value
    parts = [rows[~rows.cause.isin([code for codes in members.values() for code in codes])]]
    for cause, codes in members.items():
        own = rows[rows.cause.isin(codes)]
        own = own.assign(cause=frames.constant(cause, len(own)))
        if table.mapping.partial_ages and not table.mapping.complete:
            # A row that the publisher left out may be a suppressed one.
            cell, _ = frames.groups(own, row_key(table))
            short = np.bincount(cell)[cell] < len(codes)
            own[value] = own[value].mask(short)
            own["flags"] |= np.where(short, Flag.MISSING, 0).astype(np.int16)
        parts.append(own)
    table.rows = frames.concat(parts)
    add_up(table)
    table.notes.append(f"Grouped {len(grouped):,} ICD codes into {len(members)} causes.")
