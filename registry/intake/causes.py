"""Causes in a file: grouping ICD codes, and the zeros that a complete list implies."""

import numpy as np
import pandas as pd

from registry.domain import frames, icd
from registry.domain.classifications import Classifications, Tree
from registry.domain.errors import listed
from registry.domain.kinds import ALL, PLACE
from registry.intake.table import Table
from registry.intake.totals import add_up, unknowns

MANY_CODES = 50  # more ICD codes than anyone means to rank one by one
SAME_CHAPTER = 0.6  # publishers end a chapter at its last code in use: E00-E88 for E00-E90


def group_icd_codes(table: Table, known: Classifications) -> None:
    """Each code goes to the narrowest declared cause whose ranges hold it."""
    declared = {code for code, entry in known.causes.items() if entry.declared}
    codes = [code for code in frames.distinct(table.rows.cause) if code not in {ALL, *declared}]
    system = _system(table, codes, known)
    spans = {code: found for code in codes if (found := icd.parse(code, system))}
    ranges = known.ranges(system)
    if not ranges and len(spans) > MANY_CODES:
        raise table.refusal(
            f"it has {len(spans)} {system} codes, and no cause has {system} ranges to group them",
            f"Run `evsi load causes {system}` first, or load your own causes",
            "cause",
        )
    if not spans:
        return
    wide = {code: span for code, span in spans.items() if len(span) > 10}
    present = {code: ranges[code] for code in frames.distinct(table.rows.cause) if code in ranges}
    containers = [*wide.values(), *present.values()]
    nested = {code for code, span in spans.items() if any(span < other for other in containers)}
    target = {
        code: _narrowest(span, ranges, table.mapping.complete and code not in nested)
        for code, span in spans.items()
    }

    unwanted = [code for code in nested if not _is_whole(spans[code], ranges.get(target[code]))]
    table.leave_out(
        table.rows.cause.isin(unwanted),
        f"{listed(sorted(unwanted))}, within wider ranges of the file and not declared as causes",
    )
    single = [code for code in spans if code not in (*wide, *nested) and not target[code]]
    table.reject(
        table.rows.cause.isin(single if ranges else []),
        "cause",
        lambda row: f'no cause has an {system} range that holds "{row.cause}"',
        "Add a cause for it with `evsi load causes`, or recode it",
    )
    table.stop_if_faulty()
    target = {code: cause for code, cause in target.items() if cause and code not in unwanted}
    if target:
        _regroup(table, target, nested, known.cause_tree)
        table.notes.append(
            f"Grouped {len(target):,} {system} codes into {len({*target.values()})} causes."
        )


def _system(table: Table, codes: list[str], known: Classifications) -> str:
    """E800 and V01 exist in both revisions: the file's other codes decide."""
    if table.mapping.icd:
        return table.mapping.icd
    fits = {s: {code for code in codes if icd.parse(code, s)} for s in icd.SYSTEMS}
    only_ten, only_nine = fits["icd10"] - fits["icd9"], fits["icd9"] - fits["icd10"]
    declared = [system for system in icd.SYSTEMS if known.ranges(system)]
    if len(declared) == 2 and fits["icd9"] and bool(only_ten) == bool(only_nine):
        raise table.refusal(
            f"the codes could be ICD-9 or ICD-10 ({listed(sorted(fits['icd9']), 4)})",
            'Load each revision apart, with icd = "icd9" or icd = "icd10" in a mapping',
            "cause",
        )
    if only_ten or only_nine:
        return "icd10" if len(only_ten) >= len(only_nine) else "icd9"
    return declared[0] if declared else "icd10"


def _is_whole(span: icd.Codes, cause: icd.Codes | None) -> bool:
    return cause is not None and len(span) >= SAME_CHAPTER * len(cause)


def _narrowest(span: icd.Codes, ranges: dict[str, icd.Codes], complete: bool) -> str:
    """A range is not passed off as a much wider cause, unless the rest is in the file too."""
    holders = [cause for cause, codes in ranges.items() if span <= codes]
    cause = min(holders, key=lambda code: len(ranges[code]), default="")
    return cause if complete or len(span) <= 10 or _is_whole(span, ranges.get(cause)) else ""


def _regroup(table: Table, target: dict[str, str], nested: set[str], tree: Tree) -> None:
    """A cause that takes codes of its own also takes its descendants', to stay their total."""
    direct = set(target.values())
    parts = [table.rows.assign(cause=frames.recode(table.rows.cause, lambda c: target.get(c, c)))]
    for parent in sorted(direct & set(tree.children)):
        below = [
            c for c, cause in target.items() if parent in tree.ancestors(cause) and c not in nested
        ]
        rows = table.rows[table.rows.cause.isin(below)]
        parts.append(rows.assign(cause=frames.constant(parent, len(rows))))
    table.rows = frames.concat(parts)
    add_up(table)


def seed_absent_causes(table: Table, tree: Tree) -> None:
    """Give each place one zero row for each cause that it lacks; its other ages follow as gaps."""
    rows = table.rows
    causes = [code for code in frames.distinct(rows.cause) if code != ALL]
    place_key = [name for name in (*PLACE, "measure") if name in table.kind.slice_key]
    located = (
        rows[~unknowns(rows).any(axis=1).to_numpy()] if unknowns(rows).any(axis=None) else rows
    )
    place, first = frames.groups(located, place_key)
    column = pd.Index(causes).get_indexer(located.cause.cat.categories)[located.cause.cat.codes]
    present = np.zeros((len(first), len(causes) + 1), bool)
    present[place, column] = True
    for i, cause in enumerate(causes):  # a parent whose children are there is their sum, not 0
        present[:, [causes.index(a) for a in tree.ancestors(cause) if a in causes]] |= present[
            :, [i]
        ]
    places, lacking = np.nonzero(~present[:, :-1])
    if len(places):
        zeros = located.take(first[places]).assign(
            cause=pd.Categorical.from_codes(lacking, pd.Index(causes, dtype=str)),
            flags=np.int16(0),
            **{table.kind.value: 0.0},
        )
        table.rows = frames.concat([rows, zeros])
