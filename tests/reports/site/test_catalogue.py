"""Indicators come from the catalogue, with what it says may be done with them."""

import pandas as pd

from tests import made_up
from tests.reports.reading import SEXES
from tests.reports.site.countries import load_row
from tests.reports.site.reading import Page, check_links, download


def test_rates_carry_their_basis_and_some_figures_are_never_ranked(lite):
    lite.configure({"small_areas.model": True})
    load_row(lite, ["Cedar", "Birch", "Ash"], years=(2020,), compute=False)
    lite.load(
        "population",
        made_up.population("R2", 2020, SEXES, people=120),
        compute=False,
        confirm="mortality:2020",
    )
    lite.load("deaths", made_up.deaths("R2", 2020, SEXES, scale=0.0024))
    site = lite.site("site", language="en").parent
    check_links(site)

    def page(code):
        return Page(site / f"indicators/{code}.age-0/P.all.html")

    premature = page("premature_death_rate")
    assert "per 100,000, ages 0 to 74; standard: European" in premature.text
    assert [(row[0], row[1], row[3]) for row in premature.rows[2:5]] == [
        ("1", "Ash", "Similar"),  # the highest rate, but on few deaths
        ("2", "Birch", "Worse"),
        ("3", "Cedar", "Better"),
    ]
    saved = download(site / "data/indicators/premature_death_rate.age-0.csv")
    assert (set(saved.standard), set(saved.age_to)) == ({"esp2013"}, {74})

    for code, mapped in {"smr": False, "life_expectancy_modelled": True}.items():
        assert [row[0] for row in page(code).rows[:4]] == ["Area", "Ash", "Birch", "Cedar"]
        assert ("Map. " in page(code).text) == mapped
        assert not any(word in page(code).text for word in ("Rank", "Better", "ranged from"))
    summaries = pd.concat(map(download, site.glob("data/areas/R?.summary.csv")))
    unranked = summaries[summaries.indicator.isin(["smr", "life_expectancy_modelled"])]
    assert set(unranked.comparison) == {"untested"}
    assert set(unranked[["rank", "lowest", "highest", "parent_value"]].to_numpy().ravel()) == {""}

    small = Page(site / "areas/R2.html").text
    assert small.index("Modelled life expectancy at birth modelled") < small.index(
        "Every indicator"
    )
    assert small.index("Modelled life expectancy") < small.index("Standardised death rate")
    assert "the population is too small" in small
