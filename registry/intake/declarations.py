"""Files that declare regions, groupings, causes and measures."""

from functools import partial
from itertools import combinations

import pandas as pd

from registry.domain import icd
from registry.domain.classifications import Tree
from registry.domain.kinds import ALL, DEAD, HEALTHY, UNKNOWN
from registry.intake import geography
from registry.intake.parsing import terms
from registry.intake.parsing.text import CellError
from registry.intake.standards import tidy_standards
from registry.intake.subgroups import tidy_subgroups
from registry.intake.table import ORIGIN, Table
from registry.intake.values import cells, codes
from registry.intake.values.figures import parse_figures


def tidy_declarations(table: Table) -> pd.DataFrame:
    """The rows to store."""
    code = table.kind.required[0]
    for column in (name for name in table.kind.optional if name not in table.rows):
        table.fill(column, "")
    if tidy := {"standard": tidy_standards, "subgroup": tidy_subgroups}.get(code):
        rows = tidy(table)
        table.stop_if_faulty()
        return rows.assign(declared=True)
    cells.parse_text(table, code, terms.parse_code)
    for column in ("unspecified", "reversible", "whole"):
        if column in table.kind.columns:
            table.rows[column] = cells.parsed(table, column, terms.parse_yes_no, None, object)
    table.stop_if_faulty()
    if code == "grouping":
        return geography.tidy_groupings(table).assign(declared=True)
    # To declare both 1 and 01, put both in the file. A measure has many rows, one easily mistyped.
    listed = set() if code == "measure" else set(table.distinct(code))
    codes.reject_lookalikes(table, code, table.classifications.entries(code), distinct=listed)
    if code == "region":
        _reject_shared_codes(table)
    codes.reject_repeats(table, [code, "state"] if code == "measure" else [code])
    rows = _measures(table) if code == "measure" else _tree(table, code)
    table.stop_if_faulty()
    if code == "region":
        geography.check_regions(table)
    return rows[[*table.kind.columns, *(name for name in ORIGIN if name in rows)]].assign(
        declared=True
    )


def _reject_shared_codes(table: Table) -> None:
    rows = table.rows
    table.reject(
        rows.duplicated("region") & ~rows.duplicated(["region", "name"]),
        "region",
        lambda row: f'"{row.region}" is a duplicate, under another name',
        f"Remove one of the two. {geography.SHARED_CODE}, and load it from a file of its own",
    )
    table.stop_if_faulty()


def _tree(table: Table, code: str) -> pd.DataFrame:
    rows = table.rows
    parents = {child: entry.parent for child, entry in table.classifications.entries(code).items()}
    parents.update(zip(rows[code], rows.parent, strict=True))
    tree = Tree({child: parent for child, parent in parents.items() if parent and parent != ALL})
    if code == "cause":
        table.recode("parent", lambda parent: "" if parent == ALL else parent)
        table.leave_out(rows.cause == ALL, "`all` is the total of causes, and needs no declaration")
        table.rows["unspecified"] = table.rows.unspecified.eq(True)
        _check_ranges(table, tree)
    table.reject(
        table.where("parent", lambda parent: parent and parent not in parents),
        "parent",
        lambda row: f'"{row.parent}" is not a known {code}',
        "Add a row for it",
    )
    table.reject(
        table.where(code, lambda child: child in tree.ancestors(child)),
        "parent",
        lambda row: f'"{row[code]}" would be its own ancestor',
        "Correct the parents" + (f". {geography.SHARED_CODE}" if code == "region" else ""),
    )
    return table.rows


def _range(system: str, text: str) -> str:
    if text and (not icd.parse(text, system) or (system == "icd11" and "." in text)):
        example = {"icd10": "C33-C34", "icd9": "410-414", "icd11": "2C24-2C25"}[system]
        raise CellError(text, f"is not an {system} range", f"Write it as {example}")
    return text


def _check_ranges(table: Table, tree: Tree) -> None:
    """Ranges may only overlap along a line of descent, or a death would count twice."""
    rows = table.rows
    for system in icd.SYSTEMS:
        cells.parse_text(table, system, partial(_range, system))
        in_file = {
            c: icd.parse(text, system) for c, text in zip(rows.cause, rows[system], strict=True)
        }
        ranges = {
            cause: found
            for cause, found in (table.classifications.ranges(system) | in_file).items()
            if found
        }
        for pair in combinations(ranges, 2):
            wide, narrow = sorted(pair, key=lambda cause: len(tree.ancestors(cause)))
            related = wide in tree.ancestors(narrow)
            if ranges[narrow] - ranges[wide] if related else ranges[narrow] & ranges[wide]:
                table.reject(
                    rows.cause == (narrow if narrow in in_file else wide),
                    system,
                    f'"{narrow}" {"reaches outside" if related else "overlaps"} "{wide}"',
                    "Correct the ranges, or make one the other's parent",
                )


def _measures(table: Table) -> pd.DataFrame:
    """A row for each measure, with what any of its rows says of it, and one for each state."""
    cells.parse_text(table, "state", lambda text: text and terms.parse_state(text))
    cells.parse_text(table, "break_years", terms.parse_years)
    parse_figures(table)
    rows = table.rows
    table.reject(rows.weight > 1, "weight", "it is above 1", "Give a year's worth, from 0 to 1")
    table.reject(
        rows.state.isin([DEAD, UNKNOWN]) | ((rows.state == HEALTHY) & (rows.weight < 1)),
        "state",
        lambda row: f'"{row.state}" is reserved',
        "Declare disability states only",
    )
    table.reject(
        rows.groupby("measure").reversible.transform("nunique") > 1,
        "reversible",
        "the rows of this measure disagree",
        "Say it once for each measure",
    )
    rows = rows.astype(dict.fromkeys(["measure", "state", "name", "name_fr", "break_years"], str))
    measures = [_measure(group) for _, group in rows.groupby("measure")]
    states = rows[~rows.state.isin(["", HEALTHY])].assign(reversible=None, break_years="")
    # One name on all of a measure's states is the measure's, not theirs.
    shared = states.duplicated(["measure", "name"], keep=False)
    states.loc[shared, ["name", "name_fr"]] = ""
    return pd.concat([pd.DataFrame(measures), states], ignore_index=True)


def _measure(rows: pd.DataFrame) -> dict[str, object]:
    """A measure's row, named by its row that has no state, or else by a name that all share."""
    stateless = rows[rows.state == ""]
    heading = stateless if len(stateless) else rows.drop_duplicates("name")
    named = len(heading) == 1
    return {
        "measure": rows.measure.iloc[0],
        "state": "",
        "name": heading["name"].iloc[0] if named else "",
        "name_fr": heading.name_fr.iloc[0] if named else "",
        "weight": float("nan"),
        "reversible": next(iter(rows.reversible.dropna()), None),
        "break_years": terms.parse_years(" ".join(rows.break_years)),
    }
