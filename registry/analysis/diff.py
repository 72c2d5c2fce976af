"""The figures that changed between two moments, and the load or setting behind each."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.analysis.reasons import Reasons
from registry.analysis.selection import checked, has_flag, select
from registry.analysis.snapshot import Allowed, Snapshot
from registry.domain.errors import EvsiError
from registry.domain.kinds import RESULT
from registry.store import bulk, results, schema, versions

COLUMNS = [*RESULT, "change", "before", "after", "difference", "flags_before", "flags", "reason"]
_NUMBERS = ["value", "se", "ci_low", "ci_high"]


def diff(
    before: Snapshot, after: Snapshot, public: bool = False, **filters: Allowed
) -> pd.DataFrame:
    """A figure is `revised` if its value, its interval or its flags changed."""
    if before.revision > after.revision:
        raise EvsiError("The first moment is later than the second. Give the earlier one first.")
    after.require_fresh()
    try:
        chosen = checked(after, filters)
    except EvsiError:  # a code may have left with a reverted load
        chosen = checked(before, filters)
    old, new = _superseded_and_written(before, after, chosen)
    rows = old.merge(new, "outer", RESULT, suffixes=("_before", ""), indicator="side")
    if rows.empty and chosen:
        select(after, public=False, **chosen)  # lest a wrong filter pass for "nothing changed"

    unchanged = rows.flags_before == rows["flags"]  # as after a load and its revert
    for name in _NUMBERS:
        unchanged &= results.same_numbers(rows[f"{name}_before"], rows[name])
    rows = rows[~unchanged].fillna({"flags_before": "", "flags": ""}).reset_index(drop=True)
    changes = {"left_only": "withdrawn", "right_only": "new", "both": "revised"}
    rows["change"] = rows.side.astype(str).map(changes).astype(str)
    rows["before"], rows["after"] = rows.value_before, rows.value
    hidden = has_flag(rows, "confidential")
    was_hidden = has_flag(rows.assign(flags=rows.flags_before), "confidential")
    rows["reason"] = Reasons(before, after).of(rows.assign(masking=hidden != was_hidden))
    if public:
        rows.loc[hidden | was_hidden, "before"] = np.nan
        rows.loc[hidden, "after"] = np.nan
    return rows.assign(difference=rows.after - rows.before)[COLUMNS]


def _superseded_and_written(
    before: Snapshot, after: Snapshot, chosen: Mapping[str, list[str] | list[int]]
) -> list[pd.DataFrame]:
    """Only rows that came or went in between are read, however large the registry."""
    ever, first, last = versions.history(schema.results).c, before.revision, after.revision
    query = sa.select(*(ever[name] for name in (*RESULT, *_NUMBERS, "flags")))
    query = query.where(*(ever[name].in_(values) for name, values in chosen.items()))
    went = (ever.from_revision <= first) & ever.to_revision.between(first + 1, last)
    stayed = ever.to_revision.is_(None) | (ever.to_revision > last)
    came = ever.from_revision.between(first + 1, last) & stayed
    return [bulk.read(after.connection, query.where(which)) for which in (went, came)]
