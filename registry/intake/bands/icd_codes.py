"""A file coded in ICD becomes a file of declared causes."""

from dataclasses import replace

import numpy as np

from registry.domain import flags, frames, icd
from registry.domain.errors import listed
from registry.domain.flags import Flag
from registry.intake.answers.catalogue import advice
from registry.intake.bands import icd_tallies
from registry.intake.bands.icd_groups import Grouping
from registry.intake.bands.icd_injuries import count_injuries_once
from registry.intake.bands.icd_reading import MANY_CODES, Coding, read_codes
from registry.intake.bands.totals import add_up, row_key
from registry.intake.bands.unknowns import is_vague
from registry.intake.table import Table


def group_icd_codes(table: Table) -> None:
    coding = read_codes(table)
    if not coding.texts:
        _tally(table, coding)
        return
    spans = table.classifications.ranges(coding.system) | coding.spans
    grouping = Grouping(spans, coding.system, table.classifications, table.mapping.complete)
    grouping = _of_the_rows(table, grouping)
    count_injuries_once(table, grouping)
    grouping = _of_the_rows(table, grouping)
    _leave_out(table, grouping.subtotals(), "subtotals of the file's other codes")
    grouping = _of_the_rows(table, grouping)
    _check(table, grouping, coding)
    table.stop_if_faulty()
    nested = [code for code in grouping.unplaced if grouping.containers[code]]
    _leave_out(table, nested, "within wider ranges of the file, and not declared as causes")
    _warn(table, grouping)
    _tally(table, coding)
    _regroup(table, grouping.members)


def _of_the_rows(table: Table, grouping: Grouping) -> Grouping:
    """The grouping, without the codes that no row has."""
    spans = {c: grouping.spans[c] for c in table.distinct("cause") if c in grouping.spans}
    return grouping if len(spans) == len(grouping.spans) else replace(grouping, spans=spans)


def _tally(table: Table, coding: Coding) -> None:
    """Only ranges show that C01 is an ICD code, and not the first of a user's own causes."""
    ranges = table.classifications.ranges(coding.system) if table.kind.name == "deaths" else {}
    declared_codes = (c for c in ranges if icd.parse(c, coding.system) == ranges[c])
    if ranges and (coding.texts or table.has("cause", *declared_codes).any()):
        icd_tallies.tally(table, ranges | coding.spans if coding.system == "icd10" else {})


def _leave_out(table: Table, codes: list[str], why: str) -> None:
    table.leave_out(table.has("cause", *codes), f"{listed(sorted(codes))}, {why}")


def _check(table: Table, grouping: Grouping, coding: Coding) -> None:
    rows = table.rows
    strays = [code for code in grouping.strays() if coding.texts.get(code) == code]
    table.reject(
        rows.cause.isin(strays),
        "cause",
        lambda row: f'no cause has an {grouping.system} range that holds "{row.cause}"',
        advice(
            "odd_cause",
            "Or add a cause for it with `evsi load causes`",
            codes=strays,
            unknown=dict.fromkeys(strays, "R99"),
        ),
        once_per=["cause"],
    )
    if pair := grouping.counted_twice():
        table.reject(
            rows[rows.cause == pair[1]].head(1),
            "cause",
            f'"{pair[1]}" and "{pair[0]}" count some of the same {table.kind.value}',
            advice(
                "counted_twice", "Or declare one as the other's parent", name="cause", text=pair[1]
            ),
        )
    _check_remainders(table, grouping, coding)
    if not table.mapping.records:  # each has one code, and none is a total
        _check_subdivisions(table, grouping, coding)
    nested = rows.cause.isin([code for code, wider in grouping.containers.items() if wider])
    if nested.any():
        has_ranges = rows.cause.isin(list(grouping.wide)) & ~nested
        alone = nested & ~has_ranges.groupby([rows.region, rows.year]).transform("any")
        table.reject(
            alone & ~is_vague(table),
            "cause",
            "this region and year lack the wider ranges that hold this code elsewhere in the file",
            "Load them from a file of their own",
            once_per=["region", "year"],
        )


def _check_remainders(table: Table, grouping: Grouping, coding: Coding) -> None:
    """A line with no code, such as `All other diseases`, may hold the rest of any chapter."""
    thin = [c for c in grouping.thinly_given() if {*grouping.members[c]} & {*grouping.wide}]
    if grouping.complete and thin and coding.uncoded:
        table.reject(
            table.rows[table.rows.cause == coding.uncoded[0]].head(1),
            "cause",
            f'"{coding.uncoded[0]}" has no code, and may hold the rest of {listed(thin, 4)}',
            "Leave --complete out, or give this line its codes with --recode",
        )


def _check_subdivisions(table: Table, grouping: Grouping, coding: Coding) -> None:
    """C18 beside C18.0 may be its total. If it is ever the smaller, it is a code of its own."""
    spelt = {c: icd.spelling(text) for c, text in coding.texts.items() if c not in grouping.wide}
    spelt = {code: text for code, text in spelt.items() if code in grouping.spans}
    present = set(spelt.values())
    above = {
        code: next((text[:n] for n in range(len(text) - 1, 2, -1) if text[:n] in present), "")
        for code, text in spelt.items()
    }
    divided = set(above.values())
    if not (wholes := [code for code in spelt if spelt[code] in divided]):
        return
    value, key = table.kind.value, row_key(table)
    rows = table.rows[table.has("cause", *wholes)]
    parts = table.rows[table.where("cause", above.get)]
    parts = parts.assign(cause=frames.recode(parts.cause, lambda code: above.get(code, "")))
    totals = rows.assign(cause=frames.recode(rows.cause, lambda code: spelt.get(code, "")))
    at = frames.find(parts, totals, key)
    sums = np.bincount(at[at >= 0], parts[value].fillna(0)[at >= 0], len(rows))
    if not (rows[value] < sums - 1).any():
        table.reject(
            rows[sums > 0],
            "cause",
            lambda row: f'"{row.cause}" may be the total of the longer codes beside it',
            advice("code_levels", wholes=wholes),
            once_per=["cause"],
        )


def _warn(table: Table, grouping: Grouping) -> None:
    system = grouping.system
    if not grouping.ranges:
        problem = f"the registry has no chapters of {system}, so the codes stay as they are"
        table.warn(problem, advice("no_chapters"))
    elif system == "icd11" and grouping.members:
        table.warn(
            "ICD-11 moves some diseases to other chapters, such as stroke to the nervous "
            "system and influenza to infections: a series that began in ICD-10 breaks here."
        )
    # A few codes are more often a selection than all that had a death.
    selection = not grouping.complete and len(grouping.spans) <= MANY_CODES
    if selection and (thin := grouping.thinly_given()):
        causes = listed([f"{cause} ({listed(grouping.members[cause], 3)})" for cause in thin], 4)
        table.warn(f"these causes are taken to have no other codes: {causes}.")


def _regroup(table: Table, members: dict[str, list[str]]) -> None:
    grouped = {code for cause, codes in members.items() for code in codes if code != cause}
    if not grouped:
        return
    rows, value = table.rows, table.kind.value
    parts = [rows[~rows.cause.isin([code for codes in members.values() for code in codes])]]
    for cause, codes in members.items():
        of_cause = rows[rows.cause.isin(codes)]
        of_cause = of_cause.assign(cause=frames.constant(cause, len(of_cause)))
        if table.mapping.partial_ages and not table.mapping.complete:
            # A row that the publisher left out may be a suppressed one.
            cell, _ = frames.groups(of_cause, row_key(table))
            short = np.bincount(cell)[cell] < len(codes)
            of_cause[value] = of_cause[value].mask(short)
            of_cause["flags"] |= flags.when(short, Flag.MISSING).astype(np.int16)
        parts.append(of_cause)
    table.rows = frames.concat(parts)
    icd_tallies.pool(table)
    add_up(table, row_key(table))
    table.note(f"Grouped {len(grouped):,} ICD codes into {len(members)} causes.")
