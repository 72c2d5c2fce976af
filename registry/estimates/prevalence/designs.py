"""The sampling design of respondents who are pooled from several slices."""

import numpy as np

from registry.domain import frames
from registry.domain.rows import Rows
from registry.methods.arrays import Floats, Ints
from registry.methods.survey import Design, Replicated
from registry.store.replicates import Replicates


def strata_of(survey: Rows) -> Rows:
    """The clusters that each region has in each stratum, and those that its file had."""
    key = ["year", "region", "stratum"]
    strata = frames.groups(survey, key)
    return survey[key][strata.first].assign(
        held=strata.variety(_clusters(survey))[strata.first],
        in_file=strata.reduced(np.fmax, survey.stratum_clusters),
    )


def with_strata(rows: Rows, strata: Rows) -> Rows:
    """Number the strata. Regions share one unless they hold more clusters than it has.

    Regions surveyed apart may each have a stratum 1. The counts tell, however they were loaded.
    """
    pooled = strata[frames.isin(strata, rows, ["year", "region"])]
    alike = frames.groups(pooled, ["stratum", "year"])
    too_many = alike.sums(pooled.held) > alike.reduced(np.fmax, pooled.in_file)
    apart = frames.isin(rows, pooled[alike.first[too_many]], ["stratum"])
    within = np.where(apart, frames.groups(rows, ["region"]).number, -1)
    return rows.assign(
        stratum=frames.groups(rows.assign(within=within), ["stratum", "within"]).number
    )


def _clusters(rows: Rows) -> Ints:
    """Each respondent's cluster, the same across sexes and years; failing one, their own."""
    alone = np.where(rows.cluster == "", np.arange(len(rows)), -1)
    return frames.groups(rows.assign(alone=alone), ["stratum", "cluster", "alone"]).number


def design_of(rows: Rows, weight: Floats, replicates: dict[int, Replicates]) -> Design:
    """The respondents' design. Where `weight` is scaled from the one loaded, so are replicates.

    Slices with the same scales share their replicates, which is right for parts of one sample
    and unbiased for separate ones. Other sets of replicates are independent.
    """
    position, respondent, loaded = rows.position, rows.respondent, rows.weight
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
    return Design(weight, rows.stratum, _clusters(rows), rows.stratum_clusters, replicated)
