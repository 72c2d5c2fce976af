"""Changes in whole numbers that hardly move some weighted sums."""

import numpy as np


def reduced(basis):
    """Whole-number combinations of the columns that are short and nearly orthogonal.

    The algorithm is that of Lenstra, Lenstra and Lovász (1982).
    """
    r, mix, k = np.linalg.qr(basis, "r"), np.eye(basis.shape[1]), 1
    while k < len(mix):
        while len(long := np.flatnonzero(np.abs(r[:k, k] / r.diagonal()[:k]) > 0.51)):
            times = round(r[(j := long[-1]), k] / r[j, j])
            r[:, k] -= times * r[:, j]
            mix[:, k] -= times * mix[:, j]
        j = k - 1
        if 0.9 * r[j, j] ** 2 > r[j, k] ** 2 + r[k, k] ** 2:
            r[:, [j, k]], mix[:, [j, k]] = r[:, [k, j]], mix[:, [k, j]]
            a, b = r[j : k + 1, j] / np.hypot(*r[j : k + 1, j])
            r[j : k + 1] = np.array([[a, b], [-b, a]]) @ r[j : k + 1]
            r[k, j], k = 0, max(j, 1)
        else:
            k += 1
    return mix


def nearest(basis, mix, target, most):
    """Up to `most` vectors x of whole numbers, for which `basis @ x` is near the target."""
    q, r = np.linalg.qr(basis @ mix)
    aim, found, cost = q.T @ target, np.zeros((1, len(mix))), np.zeros(1)
    for k in range(len(mix) - 1, -1, -1):
        best = (aim[k] - found @ r[k]) / r[k, k]
        tried = np.rint(best)[:, None] + [-1, 0, 1]
        costs = (cost[:, None] + (r[k, k] * (tried - best[:, None])) ** 2).ravel()
        kept = np.argpartition(costs, min(most, len(costs) - 1))[:most]
        found, cost = found[kept // 3], costs[kept]
        found[:, k] = tried.ravel()[kept]
    return found @ mix.T
