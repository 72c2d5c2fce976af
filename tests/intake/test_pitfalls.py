"""Inputs on which users of similar tools have come to grief. All figures are invented."""

from pathlib import Path

import pytest

from registry.domain.errors import InputError
from registry.domain.flags import Flag
from tests.intake.reading import PLACE, figures, located, read, refusal, written

WONDER = """
    Notes\tYear\tYear Code\tAge Group\tAge Group Code\tDeaths\tPopulation
    \t2020\t2020\t< 1 year\t1\t{infants}\t10000
    {children}
    \t2020\t2020\t5-84 years\t5-84\t4000\t800000
    \t2020\t2020\t85+ years\t85+\t3000\t20000
    """
CHILDREN = "\t2020\t2020\t1-4 years\t1-4\t12\t40000"


def population(lite):
    lite.load(
        "population", written("age,population\n0-64,80000\n65+,20000"), set=PLACE, compute=False
    )


def test_zero_and_fractional_deaths_on_any_gapless_bands_are_ordinary():
    table = read("deaths", "age,deaths\n65-66,0\n67-90,2.5\n91+,7", set=PLACE)
    assert figures(table, "age") == {"65-66": 0, "67-90": 2.5, "91+": 7}


@pytest.mark.parametrize("date", ["05-Sep", "oct-14", "4-Jan", "01-avr", "2024-09-05", "45540"])
def test_an_age_band_turned_into_a_date(date):
    error = refusal("deaths", f"age,deaths\n0,1\n{date},2\n15+,3", set=PLACE)
    assert located(error) == [(3, "age")]
    assert "turned into a date" in str(error)


def test_codes_are_text(lite):
    codes = ["01", "1E5", "2A", "971", "NA", "None"]
    text = "region,age,deaths\n" + "".join(f"{code},0+,5\n" for code in codes)
    lite.load("deaths", written(text), set={"year": 2020, "sex": "F"}, compute=False)
    assert list(lite.sql("select region from deaths order by 1").region) == codes
    with pytest.raises(InputError, match='"1" looks like a damaged "01"'):
        lite.load("deaths", written("region,year,sex,age,deaths\n1,2021,F,0+,5"))


def test_marks_are_kept_and_a_dash_is_no_zero():
    table = read("deaths", "age,deaths\n0,12.3 bu\n1-4,:\n5-9,-\n10-14,: c\n15+,0", set=PLACE)
    assert list(figures(table, "age").values()) == [12.3, None, None, None, 0]
    expected = [Flag.BREAK | Flag.UNRELIABLE, Flag.MISSING, Flag.MISSING, Flag.SUPPRESSED, 0]
    assert list(table.rows["flags"]) == expected


def test_a_zero_flagged_as_confidential_is_no_zero():
    table = read("deaths", "age,deaths,flag\n0+,0,c", set=PLACE)
    assert figures(table, "age") == {"0+": None}


def test_breaks_and_provisional_marks_reach_the_results(lite):
    population(lite)
    lite.load("deaths", written("age,deaths\n0-64,160\n65+,1000 p\nTOTAL,1160 b"), set=PLACE)
    flags = lite.series("life_expectancy", age=0)["flags"].item()
    assert {"break", "provisional"} <= set(flags.split(","))


def test_totals_and_wide_groups_are_checked_and_not_counted_twice():
    text = "age,deaths\nTOTAL,{}\nY_LT1,10\nY1-74,30\nY75-79,20\nY_GE75,60\nY_OPEN,40\nUNK,10"
    table = read("deaths", text.format(110), set=PLACE)
    assert figures(table, "age") == pytest.approx({"0": 11, "1-74": 33, "75-79": 22, "80+": 44})
    assert "Shared out pro rata: 10 deaths of unknown age." in table.notes
    assert located(refusal("deaths", text.format(150), set=PLACE)) == [(2, "deaths")]


def test_hmd_territorial_changes_and_blanks(lite):
    stocks = {"1913": 10000, "1914-": 12000, "1914+": 20000, "1915": 22000}
    lines = [f"{year}  85+  {stock}.00  .  ." for year, stock in stocks.items()]
    title = "Inventia, Population size (abridged)\tLast modified: 01 Jan 2020\n"
    file = written("\n".join([title, "Year  Age  Female  Male  Total", *lines]), "Population.txt")
    assert figures(read("population", file), "year", "sex")[1913, "male"] is None

    lite.load("population", file, compute=False)
    deaths = written("year,age,deaths\n1913,85+,1000\n1914,85+,1000")
    lite.load("deaths", deaths, set={"region": "Inventia", "sex": "F"})
    # With one open band, life expectancy is the mean population over the deaths.
    assert list(lite.series("life_expectancy", sex="female").value) == pytest.approx([11, 21])


@pytest.mark.parametrize(
    ("infants", "children", "reason"),
    [("Suppressed", CHILDREN, "suppressed"), ("50", "", "missing")],
)
def test_wonder_blanks_give_no_result_and_the_reason(lite, infants, children, reason):
    lite.load(
        "population",
        written(WONDER.format(infants=50, children=CHILDREN), "people.txt"),
        compute=False,
    )
    lite.load("deaths", written(WONDER.format(infants=infants, children=children), "deaths.txt"))
    at_birth = lite.series("life_expectancy", age=0)
    assert at_birth.value.isna().item()
    assert reason in at_birth["flags"].item()


def test_a_load_unlike_the_last_one_is_warned_of(lite):
    population(lite)
    summary = lite.load(
        "population", written("age,population\n0-64,80\n65+,20"), set=PLACE, compute=False
    )
    assert any(note.startswith("Warning") and "100,000" in note for note in summary.loads[0].notes)


def test_a_login_page_saved_in_place_of_the_download():
    assert "web page" in str(refusal("deaths", written("<!DOCTYPE html><p>Log in", "Deaths.txt")))
    assert "cannot be read" in str(refusal("deaths", Path("absent.csv")))
