"""The demo's small counts of severe limitation, against a reader who tries every whole number."""

import numpy as np
import pandas as pd
import pytest

from tests.disclosure.reader import ASKED, BANDS, ESTIMATE, recovered

STEPS = {"prevalence": 0.001, "years_in_state": 0.1, "weighted_expectancy": 0.1}
CHOSEN = f"measure = 'limitation' AND year = year_from AND indicator IN {tuple(STEPS)}"


@pytest.fixture(scope="module")
def tables(demo):
    return demo.sql("SELECT * FROM life_tables WHERE year = year_from")


@pytest.fixture(scope="module")
def true(demo):
    return demo.sql(f"SELECT * FROM series WHERE {CHOSEN}")


@pytest.fixture(scope="module")
def secrets(demo):
    """Those of the main survey, read from the loaded prevalences and not from any result."""
    rows = demo.sql("SELECT * FROM prevalence WHERE state = 'severe' AND cause = 'all'")
    counts = (rows.prevalence * rows.n).round()
    in_main_survey = rows.n == ASKED[np.searchsorted(BANDS, rows.age)]
    return rows.assign(count=counts)[in_main_survey & counts.between(1, 4)]


def test_no_count_is_recovered_from_the_public_figures(demo, tables, secrets):
    public = demo.sql(f"SELECT * FROM series_public WHERE {CHOSEN}")
    found = recovered(public, tables, STEPS, secrets)
    assert len(secrets) > 250 and secrets[np.isfinite(found)].to_dict("records") == []


@pytest.mark.parametrize(("step", "least"), [(0, 1.0), (0.01, 0.5)])
def test_the_reader_succeeds_if_only_subtraction_is_prevented(true, tables, secrets, step, least):
    """With years in each state shown at birth: to every digit, and to two decimals."""
    flags = true["flags"].mask(true.age == 0, "")
    public = true.assign(flags=flags)
    public.loc[flags.str.contains("confidential"), ESTIMATE] = np.nan
    if step:
        for name in ESTIMATE:
            public[name] = (
                public[name].round(2).mask(true.indicator == "prevalence", public[name].round(3))
            )
    steps = dict.fromkeys(STEPS, step) | {"prevalence": step / 10}
    latest = secrets[secrets.year >= secrets.year.max() - 1]
    found = recovered(public, tables, steps, latest)
    assert (found == latest["count"]).mean() >= least
    assert (found == latest["count"])[np.isfinite(found)].all()


def test_the_demo_keeps_its_main_figures(demo):
    evsi = demo.series("evsi", measure="limitation", age=[0, 45, 65], public=True)
    states = demo.series("years_in_state", measure="limitation", age=65, public=True)
    states = states[states.region.str.startswith("D")]  # its communes have 40 respondents a band
    assert not pd.concat([evsi, states])["flags"].str.contains("confidential").any()
