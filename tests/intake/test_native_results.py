"""Real downloads, from the file to the figures."""

import pandas as pd
import pytest

import evsi
from registry.intake.mapping import from_file
from tests import shared
from tests.intake.reading import read

EXAMPLES = shared.PROJECT / "examples"


def native(name):
    return shared.path(f"data/native/{name}")


def french(name):
    return shared.path(f"data/france/{name}.csv")


@pytest.mark.slow
def test_native_french_files_give_the_results_of_the_tidy_ones(lite):
    lite.load("causes", french("causes"), compute=False)
    lite.load("population", french("population"), compute=False)
    lite.load("deaths", french("deaths"), compute=False)
    lite.load("deaths", french("deaths_by_cause"), complete=True)
    with evsi.open("native.db", create=True) as other:
        other.load("causes", french("causes"), compute=False)
        other.load("population", native("donnees_pyramide_act_fm.csv"), compute=False)
        files = native("FRATNP.Deaths_1x1.txt"), native("FRATNP_d_short_idr.csv")
        other.load("deaths", *files, set={"region": "FX"})
        for code, years in (
            ("life_expectancy", range(2000, 2020)),
            ("life_expectancy_gain", range(2000, 2016)),
        ):
            tidy, found = (each.series(code, year=list(years)) for each in (lite, other))
            assert set(tidy.dropna(subset="value").year) == set(years)
            pd.testing.assert_frame_equal(found, tidy, rtol=1e-9)


def test_uk_counts_give_hmds_published_life_expectancy(lite):
    lite.load("deaths", native("GBR_NP.Deaths_1x1.txt"), compute=False)
    lite.load("population", native("GBR_NP.Exposures_1x1.txt"))
    table = pd.read_csv(native("GBR_NP.fltper_1x1.txt"), sep=r"\s+", skiprows=2)
    for age in (0, 65):
        published = table[table.Age == str(age)].set_index("Year").ex
        found = lite.series("life_expectancy", sex="female", age=age).set_index("year").value
        assert found[published.index].to_dict() == pytest.approx(published.to_dict(), abs=0.05)


@pytest.mark.slow
def test_argentine_files_through_the_shipped_chapters(lite):
    lite.load("causes", "icd10")
    population = native("proyecciones_jurisdicciones_2022_2040_base.csv")
    lite.load("population", population, mapping=EXAMPLES / "argentina-population.toml")
    first = lite.load(
        "deaths",
        native("defweb22_0.csv.gz"),
        mapping=EXAMPLES / "argentina-deaths.toml",
        compute=False,
    )
    lite.load("deaths", native("defweb23.csv.gz"), like=first.loads[0].load_id)

    own = pd.read_csv(native("defweb23.csv.gz"), sep=";").query("PROVRES != 98")
    stored = lite.sql("select cause, sum(deaths) as n from deaths where year = 2023 group by cause")
    stored = stored.set_index("cause").n
    assert stored["lung_cancer"] == pytest.approx(own.CUENTA[own.CAUSA.isin(["C33", "C34"])].sum())
    assert stored["external"] == pytest.approx(own.CUENTA[own.CAUSA >= "V"].sum())

    with evsi.open("tidy.db", create=True) as tidy:
        tidy.load("causes", shared.path("data/argentina/causes.csv"))
        tidy.load("population", shared.path("data/argentina/population_corrected.csv"))
        tidy.load("deaths", shared.path("data/argentina/deaths_by_cause.csv"), complete=True)
        found, without_unknowns = (
            each.series("life_expectancy", year=2023, sex="female", age=0).set_index("region").value
            for each in (lite, tidy)
        )
    assert len(found) == 24
    assert (without_unknowns - found).dropna().between(0, 1).sum() == 24


@pytest.mark.parametrize(
    ("kind", "name", "view", "value", "mapping"),
    [
        ("population", "USA.Population.txt", "population", "population", None),
        ("population", "estat_demo_pjangroup_filtered_en.csv", "population", "population", None),
        ("life-table", "GBR_NP.fltper_1x1.txt", "published_life_tables", "survivors", None),
        ("deaths", "cepidc_deces_cause_tumeur.csv", "deaths", "deaths", None),
        ("deaths", "hlth_cd_anr_1_Data.csv", "deaths", "deaths", None),
        ("deaths", "wonder_ucd_1999-2017_chapters.txt", "deaths", "deaths", None),
        ("deaths", "wonder_ucd_2018-2023_by_age.csv", "deaths", "deaths", None),
        (
            "hospital-days",
            "phs_activity_age_sex.csv.gz",
            "hospital_days",
            "days",
            "scotland-hospital-days",
        ),
    ],
)
def test_what_was_read_is_what_is_stored(lite, kind, name, view, value, mapping):
    options = from_file(EXAMPLES / f"{mapping}.toml").given() if mapping else {}
    lite.load(kind, native(name), mapping=options, compute=False)
    expected = read(kind, native(name), **options).rows[value].sum()
    assert lite.sql(f"select sum({value}) as total from {view}").total[0] == pytest.approx(expected)
