"""Means by domain in a stratified cluster sample, by Taylor linearisation."""

from dataclasses import dataclass

import numpy as np

from registry.methods.arrays import Floats, Ints, ratio, totals


@dataclass(frozen=True)
class Design:
    """A value for each respondent. Clusters are numbered across strata, from 0."""

    weight: Floats
    stratum: Ints
    cluster: Ints
    stratum_clusters: Ints  # in the whole survey, so that a domain keeps every cluster


def domain_means(
    outcome: Floats, domain: Ints, domains: int, design: Design
) -> tuple[Floats, Floats]:
    """The weighted mean in each domain, and the covariance matrix of those means.

    A stratum with one cluster is centred on the overall mean, which overstates its variance.
    """
    size = totals(domain, design.weight, domains)
    mean = ratio(totals(domain, design.weight * outcome, domains), size)
    influence = design.weight * (outcome - mean[domain]) / size[domain]

    by_cluster = _by_domain(design.cluster, domain, domains, influence)
    by_stratum = _by_domain(design.stratum, domain, domains, influence)
    stratum_of = np.zeros(len(by_cluster), int)
    stratum_of[design.cluster] = design.stratum
    n = np.bincount(stratum_of, minlength=len(by_stratum)).astype(float)
    np.maximum.at(n, design.stratum, design.stratum_clusters)

    within = (by_cluster.T * ratio(n, n - 1, 1)[stratum_of]) @ by_cluster
    return mean, within - (by_stratum.T * ratio(1, n - 1, 0)) @ by_stratum


def _by_domain(group: Ints, domain: Ints, domains: int, values: Floats) -> Floats:
    cells = (int(group.max()) + 1) * domains
    return totals(group * domains + domain, values, cells).reshape(-1, domains)
