"""The figures that changed between two moments, and the load or setting behind each."""

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.analysis.reasons import NEW_METHOD, Reasons
from registry.analysis.selection import Chosen, checked, select
from registry.analysis.snapshot import Allowed, Snapshot
from registry.domain.errors import EvsiError
from registry.domain.kinds import RESULT
from registry.indicators.catalogue import family_of
from registry.store import bulk, journal, results, schema, versions
from registry.store.views import ESTIMATE

COLUMNS = [*RESULT, "change", "before", "after", "difference", "flags_before", "flags", "reason"]


def diff(
    before: Snapshot, after: Snapshot, public: bool = False, **filters: Allowed
) -> pd.DataFrame:
    """The figures that are `new`, `withdrawn`, or `revised` in value, interval or flags."""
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
        # Lest a wrong filter pass for "nothing changed".
        select(after, public=False, rounded=False, **chosen)

    unchanged = rows.flags_before == rows["flags"]  # as after a load and its revert
    for name in ESTIMATE:
        unchanged &= results.same_numbers(rows[f"{name}_before"], rows[name])
    rows = rows[~unchanged].fillna({"flags_before": "", "flags": ""}).reset_index(drop=True)
    changes = {"left_only": "withdrawn", "right_only": "new", "both": "revised"}
    rows["change"] = rows.side.astype(str).map(changes).astype(str)
    rows["before"], rows["after"] = rows.value_before, rows.value
    hidden, was_hidden = (rows[c].str.contains("confidential") for c in ("flags", "flags_before"))
    rows["reason"] = Reasons(before, after).of(rows.assign(masking=hidden != was_hidden))
    rows["reason"] = _with_new_methods(before, after, rows)
    rows["difference"] = rows.after - rows.before
    if public:
        rows.loc[hidden | was_hidden, ["before", "difference"]] = np.nan
        rows.loc[hidden, "after"] = np.nan
        rows = _rounded(before, after, rows)
    return rows[COLUMNS]


def _rounded(before: Snapshot, after: Snapshot, rows: pd.DataFrame) -> pd.DataFrame:
    """Each figure as it was published, and their difference no finer than either."""
    coarser = min(before, after, key=lambda snap: snap.settings.decimals)
    return rows.assign(
        before=before.rounded(rows.before, rows.indicator),
        after=after.rounded(rows.after, rows.indicator),
        difference=coarser.rounded(rows.difference, rows.indicator, difference=True),
    )


def _with_new_methods(before: Snapshot, after: Snapshot, rows: pd.DataFrame) -> pd.Series:
    """The reasons, with the method's new version for figures that changed when it came."""
    old, new = (journal.method_versions(s.connection, s.revision) for s in (before, after))
    families = rows.indicator.map({c: family_of(c).name for c in rows.indicator.unique()})
    first, last = rows.went_in.fillna(rows.came_in), rows.came_in.fillna(rows.went_in)
    reasons = rows.reason
    for family, (version, revision) in new.items():
        if old and revision > before.revision:
            text = f"a new method ({family})"
            if family in old:
                earlier, _ = old[family]
                text = f"{NEW_METHOD} ({family} {earlier} to {version})"
            reached = (families == family) & (first <= revision) & (revision <= last)
            told = (reasons + f"; {text}").mask(reasons == NEW_METHOD, text)
            reasons = reasons.mask(reached, told)
    return reasons


def _superseded_and_written(
    before: Snapshot, after: Snapshot, chosen: Chosen
) -> list[pd.DataFrame]:
    """The rows that went in between, and those that came. No other row is read."""
    ever, first, last = versions.history(schema.results).c, before.revision, after.revision
    query = sa.select(*(ever[name] for name in (*RESULT, *ESTIMATE, "flags")))
    query = query.where(*(ever[name].in_(values) for name, values in chosen.items()))
    went = (ever.from_revision <= first) & ever.to_revision.between(first + 1, last)
    stayed = ever.to_revision.is_(None) | (ever.to_revision > last)
    came = ever.from_revision.between(first + 1, last) & stayed
    return [
        bulk.read(after.connection, query.add_columns(when).where(which))
        for which, when in (
            (went, ever.to_revision.label("went_in")),
            (came, ever.from_revision.label("came_in")),
        )
    ]
