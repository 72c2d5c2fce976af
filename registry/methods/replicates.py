"""Replicate weights: the variance is Σ scale·(a replicate's estimate − the full sample's)².

`changes` are (respondent, replicate): each replicate weight over the full weight, less 1.
"""

from dataclasses import dataclass

import numpy as np

from registry.methods.arrays import Floats

JACKKNIFE, BRR, FAY = "jackknife", "brr", "fay"
BOOTSTRAP, SUCCESSIVE_DIFFERENCES = "bootstrap", "successive-differences"
METHODS = (JACKKNIFE, BRR, FAY, BOOTSTRAP, SUCCESSIVE_DIFFERENCES)
USUAL_RHO = 0.5
_NEAR = 0.1  # calibrating each replicate moves its weights by a few percent
_ENOUGH = 200  # degrees of freedom, beyond which Student's t is the normal law to within 0.6%


@dataclass(frozen=True)
class Method:
    name: str
    rho: float = USUAL_RHO  # Fay's: the share of its weight that the other half-sample keeps

    def __str__(self) -> str:
        return f"{FAY}:{self.rho:g}" if self.name == FAY else self.name

    def scales(self, changes: Floats) -> Floats:
        """Each replicate's factor in the variance, as in R's survey package."""
        count = changes.shape[1]
        if self.name == JACKKNIFE:
            return _jackknife_scales(changes)
        scale = {
            BRR: 1 / count,
            FAY: 1 / (count * (1 - self.rho) ** 2),
            BOOTSTRAP: 1 / (count - 1),
            SUCCESSIVE_DIFFERENCES: 4 / count,
        }
        return np.full(count, scale[self.name])


def _jackknife_scales(changes: Floats) -> Floats:
    """(n − 1)/n, where a replicate drops one of a stratum's n clusters.

    The replicates of a stratum are those that raise each other's dropped clusters. A replicate
    that has no fellow stands for a pair of clusters (JK2), and has the scale 1.
    """
    dropped = (changes < _NEAR - 1).astype(float)
    raised = dropped.T @ changes / dropped.sum(axis=0).clip(1)[:, None]  # (whose cluster, by which)
    mutual = np.minimum(raised, raised.T)
    gain = mutual.max(axis=1, keepdims=True)  # 1/(n − 1), give or take calibration
    fellows = (mutual > gain / 2) & (mutual > 1e-3)
    others = fellows.sum(axis=1)
    agrees = np.abs(others * gain[:, 0] - 1) < 0.5  # or else they are noise
    in_strata = agrees.all() and (others[:, None] == others)[fellows].all()
    if not in_strata and np.median(changes[dropped == 0]) > 0.5 / len(gain):
        return np.full(len(gain), 1 - 1 / len(gain))  # most weights rise: one stratum (JK1)
    return np.where(agrees, others / (others + 1), 1)


def fit_of(changes: Floats, scales: Floats) -> float:
    """About 1 for the right scales: every method gives a lone respondent's total its square."""
    return float((changes**2 @ scales).mean())


def recognise(changes: Floats) -> Method | None:
    """The method whose marks the weights bear, if its scales fit them."""
    size, dropped = np.abs(changes), changes < _NEAR - 1
    typical = float(np.median(size))
    if dropped.any() and dropped.sum(axis=1).max() == 1:
        found = Method(JACKKNIFE)
    elif typical > 2 * _NEAR and np.quantile(np.abs(size - typical), 0.75) < _NEAR:
        rho = round(1 - typical, 1 if np.std(size) > 0.01 else 2)
        found = Method(FAY, rho) if rho > 0 else Method(BRR)
    elif (size**2).mean() < 0.5:
        found = Method(SUCCESSIVE_DIFFERENCES)
    else:
        found = Method(BOOTSTRAP)
    return found if 0.8 < fit_of(changes, found.scales(changes)) < 1.25 else None


def freedom(changes: Floats) -> int:
    """The rank of these respondents' replicate weights, less 1."""
    if len(changes) < 2:
        return 0
    centred = changes - changes.mean(axis=0)
    if centred.shape[1] > _ENOUGH:
        centred = centred[:, np.argsort(-(centred**2).sum(axis=0))[:_ENOUGH]]
    strengths = np.linalg.eigvalsh(centred.T @ centred)
    rounding = 1e-3 * (changes**2).mean() * len(changes)
    return min(int((strengths > rounding + 1e-12).sum()), changes.shape[1] - 1)
