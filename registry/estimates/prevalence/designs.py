"""The sampling design of respondents who are pooled from several slices."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.methods.arrays import Floats, Ints
from registry.methods.survey import Design, Replicated
from registry.store.replicates import Replicates


def strata_of(survey: pd.DataFrame) -> pd.DataFrame:
    """The clusters that each region has in each stratum, and those that its file had."""
    units = survey.assign(unit=_clusters(survey))
    return units.groupby(["year", "region", "stratum"], as_index=False).agg(
        held=("unit", "nunique"), in_file=("stratum_clusters", "max")
    )


def with_strata(rows: pd.DataFrame, strata: pd.DataFrame) -> pd.DataFrame:
    """Number the strata. Regions share one unless they hold more clusters than it has.

    Regions surveyed apart may each have a stratum 1. The counts tell, however they were loaded.
    """
    rows = rows.reset_index(drop=True)
    apart = np.zeros(len(rows), bool)
    if rows.region.nunique() > 1:
        pooled = strata[frames.find(strata, rows, ["year", "region"]) >= 0]
        sizes = pooled.groupby(["stratum", "year"], as_index=False).agg(
            held=("held", "sum"), in_file=("in_file", "max")
        )
        apart = rows.stratum.isin(sizes.stratum[sizes.held > sizes.in_file]).to_numpy()
    within = np.where(apart, frames.groups(rows, ["region"])[0], -1)
    return rows.assign(stratum=frames.groups(rows.assign(within=within), ["stratum", "within"])[0])


def _clusters(rows: pd.DataFrame) -> Ints:
    """A cluster is the same across sexes and years. Without clusters, each respondent is one."""
    alone = np.where(rows.cluster == "", np.arange(len(rows)), -1)
    return frames.groups(rows.assign(alone=alone), ["stratum", "cluster", "alone"])[0]


def design_of(rows: pd.DataFrame, weight: Floats, replicates: dict[int, Replicates]) -> Design:
    """`weight` may be scaled from the one loaded. Its replicates are then scaled alike.

    Slices with the same scales share their replicates, which is right for parts of one sample
    and unbiased for separate ones. Other sets of replicates are independent.
    """
    position, respondent, loaded = (
        rows[n].to_numpy() for n in ("position", "respondent", "weight")
    )
    sets: dict[tuple[float, ...], list[tuple[Ints, Floats]]] = {}
    for each in sorted(replicates.keys() & set(np.unique(position).tolist())):
        at, found = np.flatnonzero(position == each), replicates[each]
        changes = found.weights[respondent[at]] / loaded[at, None] - 1
        sets.setdefault(tuple(found.scales), []).append((at, changes))
    replicated = tuple(
        Replicated(
            np.concatenate([at for at, _ in parts]),
            np.concatenate([changes for _, changes in parts]),
            np.array(scales),
        )
        for scales, parts in sets.items()
    )
    clusters = rows.stratum_clusters.to_numpy()
    return Design(weight, rows.stratum.to_numpy(), _clusters(rows), clusters, replicated)
