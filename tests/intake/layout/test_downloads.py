"""Real downloads, with no mapping and at most three options. The figures are their publishers'."""

# One case a line, however long.
# ruff: noqa: E501

import pytest

from tests import shared
from tests.intake.reading import figures, read, refusal


def download(name):
    return shared.path(f"data/downloads/{name}")


@pytest.mark.parametrize(
    ("name", "options", "rows", "total"),
    [
        ("statbel_population.xlsx", {"sheets": "Data as Cross Table"}, "year == 2021", 11_521_238),
        ("abs_population.xls", {"set": {"region": "AU"}}, "year == 2019", 25_364_307),
        ("12411-0006.csv", {"set": {"region": "DE"}}, "year == 2020 and basis == 'jan1'", 83_166_711),
        ("1710000501-eng.csv", {}, "year == 2025 and region == 'Canada'", 41_651_653),
        ("nomis_population.xlsx", {"rename": {"heading": "region"}}, "region == 'East' and sex == 'female'", 3_179_716),
        ("demo_pjan_1_Data.csv", {}, "year == 2016", 444_802_830),
    ],
)  # fmt: skip
def test_populations(name, options, rows, total):
    assert read("population", download(name), **options).rows.query(rows).population.sum() == total


def test_deciles_are_subgroups():
    options = {"sheets": "Table 1*", "set": {"region": "E", "year": 2019}}
    rows = read("population", download("ons_population_by_deprivation.xlsx"), **options).rows
    assert rows.groupby("sex").population.sum().to_dict() == {
        "male": 27_982_818,
        "female": 28_567_320,
    }
    assert rows.subgroup.nunique() == 10


def test_a_cube_agrees_with_its_own_totals():
    table = read("population", download("ine_population.px"), set={"year": 2005})
    totals = table.rows.groupby("region").population.sum()
    assert totals.max() == totals.sum() - totals.max()
    assert table.region_names["42001"] == "Abejar"


def test_a_sheet_a_period_with_sexes_side_by_side(lite):
    lite.load(
        "life-table",
        download("ons_life_tables.xlsx"),
        set={"region": "UK"},
        sheets=["2017-*", "2016-*"],
    )
    at_birth = lite.sql(
        "select sex, value from series where indicator = 'life_expectancy' and age = 0 and year_from = 2017 and year = 2019"
    )
    assert dict(at_birth.to_numpy()) == pytest.approx({"male": 79.37, "female": 83.06}, abs=0.01)


def test_life_tables_under_headers_of_their_own():
    rows = read("life-table", download("wpp_life_tables.csv.gz")).rows
    world = rows.query("region == 'World' and year == 2019 and sex == 'all'")
    assert world.person_years.sum() / world.survivors.max() == pytest.approx(72.6093, abs=1e-4)


def test_a_sheet_for_each_combination():
    table = read(
        "prevalence",
        download("eurostat_perceived_health.xlsx"),
        set={"measure": "perceived"},
        rename={"heading": "state"},
        recode={"state": {"Very good or good": "healthy"}},
    )
    stored = figures(table, "region", "year", "state")
    assert (stored["Bulgaria", 2014, "Fair"], stored["Bulgaria", 2014, "Bad or very bad"]) == (
        0.219,
        0.121,
    )


def test_the_row_of_all_causes_is_no_cause():
    rows = read("deaths", download("aihw_grim.csv"), set={"region": "AU"}).rows
    assert rows.query("year == 2023 and cause == 'all'").deaths.sum() == 183_131


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("ine_rates.csv", "it holds Esperanza de vida, Tasa de mortalidad, and no deaths"),
        ("eurostat_demo_r_mwk_ts.json", "demo_r_mwk_ts"),
        ("13100392_MetaData.csv", "Statistics Canada's description of a table"),
    ],
)
def test_the_others_are_told_what_they_hold(name, said):
    assert said in str(refusal("deaths", download(name)))
