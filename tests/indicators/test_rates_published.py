"""Rates against their publishers' own figures, through the command line, and against peers."""

import pandas as pd
import pytest

from tests import shared
from tests.commands import query, run

ESTIMATE = ["value", "ci_low", "ci_high"]


def published(name):
    return pd.read_csv(shared.path(f"data/{name}.csv"))


def test_cdc_wonders_88_adjusted_rates():
    run("init")
    run("settings", "rates.standard=us2000")
    for kind in ("population", "deaths"):
        run("load", kind, shared.path(f"data/wonder_rates/{kind}.csv"))
    ours = query("SELECT * FROM series WHERE indicator = 'standardised_death_rate'")
    both = published("wonder_rates/published").merge(ours, on=["year", "sex", "subgroup"])
    assert len(both) == 88
    theirs = both[["rate", "rate_low", "rate_high"]].to_numpy()
    assert both[ESTIMATE].to_numpy() == pytest.approx(theirs, abs=0.1)


def test_aihws_years_of_life_lost():
    run("init")
    run("settings", "rates.years_lost=completed")
    run("load", "deaths", shared.path("data/pyll_aihw/deaths.csv"))
    sql = "SELECT * FROM series WHERE indicator = 'years_of_life_lost'"
    both = published("pyll_aihw/expected").merge(query(sql), on="sex")
    assert len(both) == 2
    assert list(both.value) == pytest.approx(list(both.aihw_pyll), rel=0.015)
    run("settings", "rates.years_lost=exact")
    both = published("pyll_aihw/expected").merge(query(sql), on="sex")
    # Theirs leaves out the few deaths of unknown age, which are shared out here.
    assert list(both.value) == pytest.approx(list(both.pyll_exact_age), rel=3e-4)


@pytest.mark.slow
def test_argentine_provinces_as_phe_and_asht_give_them(lite):
    given, expected = (
        pd.read_csv(shared.path(f"reference/rates_argentina/{name}.csv"), dtype={"region": str})
        for name in ("input", "expected")
    )
    given = given.assign(year=2023, sex="all")
    regions = pd.DataFrame({"region": ["AR", *given.region.unique()], "name": "-"})
    lite.load("regions", regions.assign(parent=["", *["AR"] * 24]), compute=False)
    columns = ["region", "year", "sex", "age"]
    lite.load("population", given.query("cause == 'all'")[[*columns, "population"]], compute=False)
    lite.load("deaths", given[[*columns, "cause", "deaths"]])

    def check(code, cases, columns):
        ours = lite.series(code).replace({"cause": {"": "all"}})
        both = cases.merge(ours, on=["region", "cause"])
        assert len(both) == len(cases) == 72
        theirs = both[columns].where(both[columns[1]].notna()).to_numpy()
        assert both[ESTIMATE].to_numpy() == pytest.approx(theirs, rel=1e-9, nan_ok=True)

    every_age = expected[expected.under.isna()]
    check("smr", every_age, ["smr", "smr_low", "smr_high"])
    for interval, under, limits in (
        ("dobson", 75, ["dobson_low", "dobson_high"]),
        ("fay-feuer", 65, ["gamma_low", "fay_feuer_high"]),
        ("tiwari", 75, ["gamma_low", "tiwari_high"]),
    ):
        lite.configure({"rates.interval": interval, "rates.premature_age": under})
        check("standardised_death_rate", every_age, ["rate", *limits])
        check("premature_death_rate", expected[expected.under == under], ["rate", *limits])
