"""10,000 life tables with intervals, beside a bare numpy version of the same formula."""

import numpy as np

from benchmarks.measuring import best, show
from benchmarks.nation import STARTS
from registry.methods import life_table
from registry.methods.arrays import Floats


def ours(deaths: Floats, people: Floats) -> tuple[Floats, Floats]:
    table = life_table.from_rates(STARTS, deaths / people, life_table.Conventions("chiang", 0.1))
    return life_table.remaining(table), 1.96 * np.sqrt(life_table.variance(table, deaths))


def bare(deaths: Floats, people: Floats) -> tuple[Floats, Floats]:
    """No guard against an empty band or a high rate."""
    m, n = deaths / people, np.diff(STARTS)
    a = np.where(STARTS[:-1] == 0, 0.1, n / 2)
    q = n * m[:, :-1] / (1 + (n - a) * m[:, :-1])
    alive = np.hstack([np.ones((len(m), 1)), np.cumprod(1 - q, axis=1)])
    years = np.hstack([alive[:, :-1] * (n - (n - a) * q), alive[:, -1:] / m[:, -1:]])
    e = years[:, ::-1].cumsum(axis=1)[:, ::-1] / alive
    closed = (alive[:, :-1] * (n - a + e[:, 1:]) * q) ** 2 * (1 - q) / deaths[:, :-1]
    terms = np.hstack([closed, (alive[:, -1:] / m[:, -1:]) ** 2 / deaths[:, -1:]])
    return e, 1.96 * np.sqrt(terms[:, ::-1].cumsum(axis=1)[:, ::-1]) / alive


if __name__ == "__main__":
    people = np.full((10_000, len(STARTS)), 1e5)
    deaths = (
        np.random.default_rng(0).poisson(people * (4e-4 + 2.5e-5 * np.exp(0.098 * STARTS))) * 1.0
    )
    np.testing.assert_allclose(ours(deaths, people), bare(deaths, people))
    ratio = best(lambda: ours(deaths, people), 30) / best(lambda: bare(deaths, people), 30)
    show("10,000 life tables with intervals, against bare numpy", ratio, "times", 3)
