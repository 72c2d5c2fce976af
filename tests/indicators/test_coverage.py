"""Each region is one draw of an invented truth. 95% intervals must cover it 93-97% of the time."""

import numpy as np
import pandas as pd
import pytest

from tests.made_up import AGES, RATES, SHARES, longhand, table

DRAWS, PEOPLE, ASKED = 1500, 20_000, 300
CAUSE = np.linspace(0.15, 0.35, len(AGES))  # its share of deaths
DISABLES = 0.3  # its share of disability


@pytest.mark.parametrize("method", ["subtract", "chiang"])
@pytest.mark.slow
def test_intervals_cover_the_truth(lite, method):
    rng = np.random.default_rng(2)
    rows = table([f"R{n}" for n in range(DRAWS)])
    rates, cause, shares = (np.tile(values, DRAWS) for values in (RATES, CAUSE, SHARES))
    own, others = (rng.poisson(PEOPLE * rates * part) for part in (cause, 1 - cause))
    disabled = rng.binomial(ASKED, shares)
    asked = rows.assign(measure="gali", n=ASKED)

    lite.configure(
        {"life_table.a0": 0.1, "cause_deletion.method": method, "disclosure.min_count": 0}
    )
    lite.load("population", rows.assign(population=PEOPLE), compute=False)
    lite.load(
        "deaths",
        rows.assign(deaths=own + others),
        rows.assign(deaths=own, cause="c"),
        compute=False,
    )
    by_cause = asked.assign(prevalence=rng.binomial(disabled, DISABLES) / ASKED, cause="c")
    lite.load(
        "prevalence", pd.concat([asked.assign(prevalence=disabled / ASKED, cause="all"), by_cause])
    )

    life, healthy, left = longhand(RATES), longhand(RATES, 1 - SHARES), RATES * (1 - CAUSE)
    truths = {
        "life_expectancy": life,
        "evsi": healthy,
        "evsi_share": 100 * healthy / life,
        "life_expectancy_gain": longhand(left) - life,
        "evsi_gain": longhand(left, 1 - (1 - DISABLES) * SHARES) - healthy,
    }
    found = lite.series(list(truths), age=0)
    truth = found.indicator.map(truths)
    coverage = ((found.ci_low < truth) & (truth < found.ci_high)).groupby(found.indicator).mean()
    assert len(found) == DRAWS * len(truths)
    assert coverage.between(0.93, 0.97).all(), coverage
