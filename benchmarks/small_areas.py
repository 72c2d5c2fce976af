"""The small-area model, on invented areas of 3,000 person-years under 32 parents."""

import numpy as np

from benchmarks.measuring import best, show
from registry.methods import life_table, small_areas

AREAS, PARENTS = 7000, 32
AGES = np.array([0, 1, *range(5, 95, 5)])


def main() -> None:
    random, siblings = np.random.default_rng(1), np.arange(AREAS) % PARENTS
    rates = (2e-4 + 2.5e-5 * np.exp(0.1 * (AGES + 2.5))) * random.lognormal(0, 0.15, (AREAS, 1))
    exposure = np.full(rates.shape, 3000 / len(AGES))
    deaths = random.poisson(exposure * rates).astype(float)
    dead, people = (
        np.array([counts[siblings == parent].sum(axis=0) for parent in range(PARENTS)])[siblings]
        for counts in (deaths, exposure)
    )

    def fit() -> None:
        found = small_areas.fit_rates(AGES, deaths, exposure, (dead, people), siblings)
        table = life_table.from_rates(AGES, np.exp(found.linear), life_table.Conventions())
        found.variances(small_areas.rate_gradient(table, np.array([0, 10, 14])))

    show("Tables fitted, with σ and intervals", AREAS / best(fit, 3), "a s", least=1500)


if __name__ == "__main__":
    main()
