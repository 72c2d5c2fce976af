"""No withheld value shows through a colour, a class limit, a scale, a rank or a download."""

import pandas as pd
import pytest

from tests import made_up
from tests.reports.reading import SEXES
from tests.reports.site.countries import load_row
from tests.reports.site.reading import Page, contents, download

GAIN = "life_expectancy_gain.rare.age-0"


def rare(code, count):
    """That many deaths of each sex, all at age 70."""
    deaths = [count * (age == 70) for age in made_up.AGES]
    return made_up.table(code, (2019, 2020), SEXES, cause="rare", deaths=deaths)


@pytest.mark.slow
def test_the_site_is_the_same_whatever_the_withheld_values(lite, tmp_path):
    codes = load_row(lite, ["Ash", "Birch", "Cedar", "Date", "Elm"])
    lite.load("deaths", pd.concat(map(rare, codes, [1050, 1100, 1200, 1250, 1150])))
    lite.release("first")
    lite.load("deaths", rare("R2", 2))
    lite.site("true", language="en")

    secret = lite.series(region="R2", sex="female", year=2020, age=0, cause="rare")
    assert secret["flags"].str.contains("confidential").all() and secret.value.notna().any()
    with lite.database.writing() as connection:
        connection.exec_driver_sql(
            "UPDATE results SET value = 7 * value + 900, ci_low = 1, ci_high = 5000, se = 9, "
            "flags = 'unreliable,outlier,' || flags WHERE flags LIKE '%confidential%'"
        )
    lite.site("altered", language="en")
    assert contents(tmp_path / "altered") == contents(tmp_path / "true")

    page = Page(tmp_path / f"true/indicators/{GAIN}/P.female.html")
    withheld = [row for row in page.rows if row[-1] == "Confidential"]
    assert [row[:2] for row in withheld] == [["", "Ash"], ["", "Cedar"]]
    assert page.rows[5:7] == withheld
    assert "Cedar: Confidential" in page.text  # on the map
    rows = download(tmp_path / f"true/data/indicators/{GAIN}.csv").query("region == 'R2'")
    assert rows.value.isna().all() and set(rows["flags"]) == {"confidential"}


def test_a_figure_that_is_now_withheld_is_no_revision(lite, tmp_path):
    load_row(lite, ["Ash", "Birch", "Cedar"])
    lite.release("first")
    lite.load("deaths", made_up.deaths(["R0", "R1"], 2020, SEXES, scale=2))
    with lite.database.writing() as connection:
        connection.exec_driver_sql("UPDATE results SET flags = 'confidential' WHERE region = 'R0'")
    lite.site("site", language="en")
    assert set(download(tmp_path / "site/data/revisions.csv").region) == {"P", "R1"}
