"""Means by domain in a complex sample, by Taylor linearisation or from replicate weights."""

from dataclasses import dataclass

import numpy as np
import scipy

from registry.methods import replicates
from registry.methods.arrays import Bools, Floats, Ints, ratio, totals
from registry.methods.proportions import least_variance


@dataclass(frozen=True)
class Replicated:
    """Respondents who share one set of replicate weights."""

    rows: Ints
    changes: Floats  # (row, replicate): the replicate's weight over the full weight, less 1
    scales: Floats


@dataclass(frozen=True)
class Design:
    """A value for each respondent. Clusters are numbered across strata, from 0.

    Replicate weights take the place of strata and clusters, for those who have them.
    """

    weight: Floats
    stratum: Ints
    cluster: Ints
    stratum_clusters: Ints  # in the whole survey, so that a domain keeps every cluster
    replicated: tuple[Replicated, ...] = ()

    @property
    def linearised(self) -> Bools:
        found = np.ones(len(self.weight), bool)
        for each in self.replicated:
            found[each.rows] = False
        return found


def domain_means(
    outcome: Floats, domain: Ints, domains: int, design: Design
) -> tuple[Floats, Floats]:
    """The weighted mean in each domain, and the covariance matrix of those means."""
    size = totals(domain, design.weight, domains)
    mean = ratio(totals(domain, design.weight * outcome, domains), size)
    share = design.weight / size[domain]
    influence = share * (outcome - mean[domain])

    covariance = _linearised(influence * design.linearised, domain, domains, design)
    for each in design.replicated:
        at = (domain[each.rows], np.arange(len(each.rows)))
        moved, grown = (
            scipy.sparse.csr_array((values[each.rows], at), (domains, len(each.rows)))
            @ each.changes
            for values in (influence, share)
        )
        # A replicate that leaves a domain empty says nothing of it.
        gaps = np.where(np.abs(1 + grown) > 1e-9, ratio(moved, 1 + grown), 0)
        covariance += (gaps * each.scales) @ gaps.T
    return mean, covariance


def domain_shares(
    outcome: Floats, domain: Ints, domains: int, design: Design
) -> tuple[Floats, Floats]:
    """Each domain's share, and their covariance matrix, for outcomes from 0 to 1.

    The design sees no error at 0, at 1, or within one cluster. The binomial one is given there.
    """
    mean, covariance = domain_means(outcome, domain, domains, design)
    least = least_variance(mean, np.bincount(domain, minlength=domains).astype(float))
    return mean, covariance + np.diag(np.where(np.diag(covariance) < 1e-16, least, 0))


def _linearised(influence: Floats, domain: Ints, domains: int, design: Design) -> Floats:
    """Taylor's covariance. A stratum's only cluster is centred on the overall mean, to be safe."""
    by_cluster = _by_domain(design.cluster, domain, domains, influence)
    by_stratum = _by_domain(design.stratum, domain, domains, influence)
    stratum_of = np.zeros(len(by_cluster), int)
    stratum_of[design.cluster] = design.stratum
    n = np.bincount(stratum_of, minlength=len(by_stratum)).astype(float)
    np.maximum.at(n, design.stratum, design.stratum_clusters)

    within = (by_cluster.T * ratio(n, n - 1, 1)[stratum_of]) @ by_cluster
    return np.asarray(within - (by_stratum.T * ratio(1, n - 1, 0)) @ by_stratum)


def degrees_of_freedom(domain: Ints, domains: int, design: Design) -> tuple[Floats, Floats]:
    """Clusters less strata: in each domain, and in each together with all that follow it."""
    alone, onwards = np.zeros((2, domains))
    for group, sign in ((design.cluster, 1), (design.stratum, -1)):
        present = _by_domain(group, domain, domains, design.linearised.astype(float)) > 0
        alone += sign * present.sum(axis=0)
        onwards += sign * np.logical_or.accumulate(present[:, ::-1], axis=1).sum(axis=0)[::-1]
    for each in design.replicated:
        for number in range(domains):
            alone[number] += replicates.freedom(each.changes[domain[each.rows] == number])
            onwards[number] += replicates.freedom(each.changes[domain[each.rows] >= number])
    return alone, onwards


def _by_domain(group: Ints, domain: Ints, domains: int, values: Floats) -> Floats:
    cells = (int(group.max()) + 1) * domains
    return totals(group * domains + domain, values, cells).reshape(-1, domains)
