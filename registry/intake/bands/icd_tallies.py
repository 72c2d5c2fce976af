"""The shares of each row's deaths that are preventable and treatable.

The list's ranges cross chapters, so it is applied before the codes are grouped and lost. Being
shares, they hold through what follows: sharing out unknown ages, and filling in zeros.
"""

import numpy as np
import pandas as pd

from registry.domain import avoidable, frames, icd
from registry.domain.avoidable import SHARES, TALLIED, Shares
from registry.domain.kinds import ALL
from registry.intake.bands.icd_groups import EXTERNAL, NATURE
from registry.intake.bands.totals import row_key
from registry.intake.parsing.terms import is_unknown
from registry.intake.table import Table
from registry.methods.arrays import ratio

_UNKNOWN = Shares(np.nan, np.nan, np.nan)


def tally(table: Table, spans: dict[str, icd.Codes]) -> None:
    """`spans` are the ICD-10 codes of those causes that have any. The others' shares are NaN."""
    rows = table.rows
    causes = rows.cause.cat.categories
    if spans:  # a cause that is not stated is R99
        spans = spans | {cause: icd.ranges("R99", "icd10") for cause in causes if is_unknown(cause)}
    found = [(cause in spans and avoidable.shares(spans[cause])) or _UNKNOWN for cause in causes]
    by_row = np.array(found, float)[rows.cause.cat.codes]
    shares, women_only = by_row[:, :-1], by_row[:, -1] > 0
    shares[women_only & (rows.sex == "male")] = 0
    shares[_only_by_nature(rows, spans)] = np.nan
    table.rows = rows.assign(
        **dict(zip(SHARES, shares.T, strict=True)), basis=frames.constant(TALLIED, len(rows))
    )
    if (women_only & (rows.sex == ALL)).any() and not (rows.sex == "female").any():
        note = "the sexes are not apart, so men's deaths from breast cancer count as treatable."
        table.warn(note)


def _only_by_nature(rows: pd.DataFrame, spans: dict[str, icd.Codes]) -> pd.Series:
    """The list goes by an injury's external cause, which a year may not give at all."""
    nature, external = (
        rows.cause.isin([c for c in spans if spans[c] <= icd.ranges(axis["icd10"], "icd10")])
        for axis in (NATURE, EXTERNAL)
    )
    return nature & ~rows.year.isin(rows.year[external].unique())


def pool(table: Table) -> None:
    """Give the rows that are about to be added up the shares of their sum."""
    rows = table.rows
    if SHARES[0] not in rows:
        return
    group, _ = frames.groups(rows, row_key(table))
    deaths = rows.deaths.fillna(0).to_numpy()
    total, terms = np.bincount(group, deaths), np.bincount(group)
    for name in SHARES:
        share = rows[name].to_numpy()
        pooled = ratio(np.bincount(group, np.where(deaths > 0, deaths * share, 0)), total)
        rows[name] = np.where(total > 0, pooled, np.bincount(group, share) / terms)[group]


def usual(rows: pd.DataFrame, causes: pd.Categorical) -> dict[str, np.ndarray]:
    """Each cause's mean shares, for new rows of zeros that may be given deaths of unknown place."""
    if SHARES[0] not in rows:
        return {}
    means = rows.groupby("cause")[SHARES].mean().reindex(np.asarray(causes))
    return {name: means[name].to_numpy() for name in SHARES}
