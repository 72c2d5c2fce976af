"""How often 95% intervals cover the truth, over invented panels loaded into a registry."""

import sys
import tempfile

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from benchmarks.measuring import show
from evsi import api
from evsi.demo import laws, people
from registry.methods.arrays import Floats

PEOPLE, WAVES, AGE = 3000, (2019, 2021, 2023), 70


def follow(state: int, start: float, end: float, male: float) -> Floats:
    """The chance of each state at `end`, then the healthy years until then, by an ODE solver."""

    def slope(age: float, y: Floats) -> Floats:
        rates = people.intensities(np.array([age]), np.array([male]))[..., 0]
        return np.append(y[:3] @ (rates - np.diag(rates.sum(axis=1))), y[0])

    return np.asarray(
        solve_ivp(slope, (start, end), np.eye(4)[state], rtol=1e-8, atol=1e-10).y[:, -1]
    )


def truths() -> pd.DataFrame:
    rows = []
    for male, sex in enumerate(laws.SEXES):
        years = np.array([follow(state, AGE, 120, male)[3] for state in (0, 1)])
        alive = follow(0, 40, AGE, male)[:2]
        entry = people.intensities(np.array([AGE]), np.array([male]))[0, 1, 0]
        rows += [
            ("evsi_from_state", sex, "healthy", years[0]),
            ("evsi_from_state", sex, "dependent", years[1]),
            ("evsi_period", sex, "", alive @ years / alive.sum()),
            ("period_prevalence", sex, "", alive[1] / alive.sum()),
            ("transition_rate", sex, "healthy>dependent", entry),
        ]
    return pd.DataFrame(rows, columns=["indicator", "sex", "state", "truth"])


def estimate(seed: int) -> pd.DataFrame:
    waves = people.panel(np.random.default_rng(seed), WAVES, PEOPLE)
    with tempfile.TemporaryDirectory() as folder:
        registry = api.open(f"{folder}/evsi.db", create=True)
        registry.load("panel", pd.concat(waves).assign(region="X", measure="dependency"))
        return registry.series(age=AGE, year_from=WAVES[0], year=WAVES[-1])


if __name__ == "__main__":
    panels = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    found = pd.concat(map(estimate, range(panels))).merge(truths())
    covered = (
        found.eval("ci_low <= truth <= ci_high").groupby([found.indicator, found.state]).mean()
    )
    for (indicator, state), share in covered.items():
        show(f"{indicator} {state}", 100 * share, "%", most=98, least=92)
