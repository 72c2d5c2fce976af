"""Real downloads. Each expected total is taken from the file by other means than the intake's."""

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from registry.domain.flags import Flag
from registry.domain.kinds import KINDS
from registry.intake import mapping
from registry.intake.publishers.eurostat_layouts import to_long
from registry.intake.reading.files import open_source
from registry.intake.table import Table
from tests import shared
from tests.intake.reading import declared, figures, read, refusal, shipped_causes

EXAMPLES = shared.PROJECT / "examples"


def native(name):
    return shared.path(f"data/native/{name}")


def example(name):
    return mapping.from_file(EXAMPLES / f"{name}.toml").given()


def totals(rows, value, *keys):
    return rows.groupby(list(keys))[value].sum().to_dict()


def hmd(name):
    return pd.read_csv(native(name), sep=r"\s+", skiprows=0 if name.startswith("USA") else 2)


@pytest.mark.parametrize(
    ("name", "kind", "basis"),
    [
        ("FRATNP.Deaths_1x1.txt", "deaths", None),
        ("GBR_NP.Deaths_1x1.txt", "deaths", None),
        ("FRATNP.Exposures_1x1.txt", "population", "exposure"),
        ("GBR_NP.Exposures_1x1.txt", "population", "exposure"),
        ("USA.Population.txt", "population", "jan1"),
    ],
)
def test_hmd_counts(name, kind, basis):
    rows, own = read(kind, native(name)).rows, hmd(name)
    for sex in ("Female", "Male"):
        stored = totals(rows[rows.sex == sex.lower()], kind, "year")
        assert stored == pytest.approx(totals(own, sex, "Year"))
    assert totals(rows, kind, "year") == pytest.approx(totals(own, "Total", "Year"), abs=1)
    assert set(rows.region) == {name.split(".")[0]}
    assert set(rows.get("basis", [None])) == {basis}


def test_hmd_life_table():
    rows, own = (
        read("life-table", native("GBR_NP.fltper_1x1.txt")).rows,
        hmd("GBR_NP.fltper_1x1.txt"),
    )
    assert (list(rows.survivors), list(rows.person_years)) == (list(own.lx), list(own.Lx))
    assert set(rows.sex) == {"female"}


def test_human_cause_of_death_database_equals_the_tidy_file():
    table = read("deaths", native("FRATNP_d_short_idr.csv"))
    own = pd.read_csv(native("FRATNP_d_short_idr.csv")).query("cause == 0 and sex == 3")
    assert totals(table.rows, "deaths", "year") == pytest.approx(
        totals(own, "total", "year"), abs=1
    )
    tidy = pd.read_csv(shared.path("data/france/deaths_by_cause.csv"))
    keys = ["year", "sex", "age", "cause"]
    assert figures(table, *keys) == tidy.set_index(keys).deaths.to_dict()


def test_insee_pyramid():
    rows = read("population", native("donnees_pyramide_act_fm.csv")).rows
    own = pd.read_csv(native("donnees_pyramide_act_fm.csv"), sep=";")
    assert totals(rows, "population", "year") == totals(own, "POP", "ANNEE")
    assert set(rows.age[rows.age_to.isna()]) == {99}


@pytest.mark.slow
def test_insee_departments_add_up_to_the_files_own_france():
    file = native("estim-pop-dep-sexe-aq-1975-2021.xlsx")
    rows, book, own = read("population", file).rows, CalamineWorkbook.from_path(file), {}
    for year in range(1975, 2022):
        sheet = book.get_sheet_by_name(str(year)).to_python()
        own[year] = [row[22] for row in sheet if str(row[0]).startswith("France")][-1]
    assert totals(rows, "population", "year") == own
    assert {"01", "2A", "971"} < set(rows.region)
    assert rows.region.nunique() == 101
    assert set(rows["flags"][rows.year == 2021]) == {Flag.PROVISIONAL}
    overseas = rows[(rows.region == "971") & rows.age_to.isna()]
    assert set(overseas.age[overseas.year == 1995]) == {90}


def test_cepidc():
    rows = read("deaths", native("cepidc_deces_cause_tumeur.csv")).rows
    own = pd.read_csv(native("cepidc_deces_cause_tumeur.csv"), sep=";", dtype={1: str})
    expected = totals(own, "effectif_de_deces", "departement_de_domicile")
    assert totals(rows, "deaths", "region") == expected


def test_eurostat_sdmx_with_overlapping_ages():
    file = native("estat_demo_pjangroup_filtered_en.csv")
    rows, own = read("population", file).rows, pd.read_csv(file).query("age == 'TOTAL'")
    assert totals(rows, "population", "region", "year") == totals(
        own, "OBS_VALUE", "geo", "TIME_PERIOD"
    )
    breaks = own[own.OBS_FLAG.str.contains("b", na=False)]
    flagged = rows[rows["flags"] & int(Flag.BREAK) > 0]
    assert len(breaks)
    assert set(zip(flagged.region, flagged.year, strict=True)) == set(
        zip(breaks.geo, breaks.TIME_PERIOD, strict=True)
    )


def test_eurostat_explorer_with_only_some_ages():
    file = native("hlth_cd_anr_1_Data.csv")
    rows = read("deaths", file).rows
    own = pd.read_csv(file, thousands=",", na_values=":").dropna(subset="Value")
    own = own[own.ICD10.str.startswith("All") & (own.SEX == "Total") & (own.AGE != "Total")]
    stored = totals(rows[rows.cause == "all"], "deaths", "region", "year")
    assert stored == totals(own, "Value", "GEO", "TIME")
    assert rows.age_to.max() == 14
    assert rows.age_to.notna().all()


@pytest.mark.parametrize(
    "name", ["wonder_ucd_1999-2017_chapters.txt", "wonder_ucd_2018-2023_by_age.csv"]
)
def test_wonder(name):
    own = pd.read_csv(native(name), sep="\t" if name.endswith("txt") else ",")
    own = own[own.Notes.isna()]
    deaths, people = (read(kind, native(name)).rows for kind in ("deaths", "population"))
    assert totals(deaths, "deaths", "year") == totals(own, "Deaths", "Year Code")
    once = own.drop_duplicates(["Year Code", "Population"])
    assert totals(people, "population", "year") == totals(once, "Population", "Year Code")


def test_wonder_takes_the_cause_from_the_query():
    assert set(read("deaths", native("wonder_ucd_2018-2023_by_age.csv")).rows.cause) == {"C00-D48"}


def test_wonder_chapters_become_the_shipped_causes():
    file = native("wonder_ucd_1999-2017_chapters.txt")
    stored = totals(read("deaths", file, shipped_causes()).rows, "deaths", "cause")
    own = totals(pd.read_csv(file, sep="\t"), "Deaths", "ICD Chapter Code")
    assert sorted(stored.values()) == sorted(own.values())
    assert (stored["neoplasms"], stored["external"]) == (own["C00-D48"], own["V01-Y89"])


def test_statistics_canada_survivors():
    file = native("statcan_1310083701_databaseLoadingData.csv")
    table = read("life-table", file)
    assert list(table.rows.survivors) == list(pd.read_csv(file).VALUE)
    assert table.region_names == {"CA": "Canada"}


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("demo_mlexpec.tsv", "demo_mlexpec (unit YR)"),
        ("hospital_stays.tsv", "ALOS, DAY_HOSP, DISCH"),
        ("hlth_hlye_1_Data.csv", "Healthy life years"),
        ("tps00208_spreadsheet.xlsx", "Life expectancy in absolute value"),
        ("fm_t69esp.xlsx", "life expectancies for 74 years"),
        ("fm_dod_quotients_mortalite.xlsx", "death risks for 59 years"),
        ("statcan_1810024501_donneesselectionnees.csv", "Produits in Dollars"),
    ],
)
def test_layout_samples_are_refused_for_what_they_hold(name, reason):
    message = str(refusal("deaths", native(name)))
    assert reason in message
    assert "none of the registry's kinds" in message


@pytest.mark.parametrize(
    ("name", "cell", "value"),
    [
        ("demo_mlexpec.tsv", {"geo": "FR", "sex": "F", "age": "Y1", "year": "2014"}, "85.4"),
        (
            "hospital_stays.tsv",
            {"geo": "FR", "hlthcare": "TOTAL", "indic_he": "DISCH", "year": "1974"},
            "7714719 d",
        ),
        ("hlth_hlye_1_Data.csv", {"geo": "Italy", "sex": "Females", "year": "2019"}, "68.6"),
    ],
)
def test_eurostat_layout_samples_are_parsed(name, cell, value):
    table = Table(name, KINDS["deaths"], mapping.Mapping())
    to_long(table, open_source(native(name), table.mapping))
    rows = table.rows[(table.rows[list(cell)] == pd.Series(cell)).all(axis=1)]
    assert rows.value.iloc[0].startswith(value)


def test_a_file_of_another_kind_names_the_right_command():
    assert "evsi load population" in str(refusal("deaths", native("GBR_NP.Exposures_1x1.txt")))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "year"), [("defweb22_0.csv.gz", 2022), ("defweb23.csv.gz", 2023)])
def test_argentine_deaths(name, year):
    causes = declared(shared.path("data/argentina/causes.csv"))
    own = pd.read_csv(native(name), sep=";")
    rows = read("deaths", native(name), causes, **example("argentina-deaths")).rows
    assert rows.deaths.sum() == pytest.approx(own.CUENTA[own.PROVRES != 98].sum())

    unknown = {"PROVRES": ["98", "99"], "SEXO": "9", "GRUPEDAD": "99*"}
    table = read(
        "deaths", native(name), causes, **example("argentina-deaths") | {"exclude": unknown}
    )
    tidy = pd.read_csv(shared.path("data/argentina/deaths_by_cause.csv"), dtype={"region": str})
    keys = ["region", "year", "sex", "age", "cause"]
    stored = {key: deaths for key, deaths in figures(table, *keys).items() if deaths}
    assert stored == tidy[tidy.year == year].set_index(keys).deaths.to_dict()


def test_argentine_population():
    file = native("proyecciones_jurisdicciones_2022_2040_base.csv")
    table = read("population", file, **example("argentina-population"))
    assert (
        table.rows.population.sum()
        == pd.to_numeric(pd.read_csv(file, sep=";").iloc[:, 3], errors="coerce").sum()
    )
    tidy = pd.read_csv(
        shared.path("data/argentina/population_corrected.csv"), dtype={"region": str}
    )
    oldest = table.rows[table.rows.age == 100].groupby("sex").population.sum()
    assert oldest["female"] > 2 * oldest["male"]
    keys = ["region", "year", "sex", "age"]
    assert figures(table, *keys).items() > tidy.set_index(keys).population.to_dict().items()


def test_scottish_hospital_days_are_whole_years_of_boards():
    file = native("phs_activity_age_sex.csv.gz")
    table = read("hospital-days", file, **example("scotland-hospital-days"))
    own = pd.read_csv(file).assign(year=lambda rows: rows.quarter.str[:4].astype(int))
    boards = own[
        (own.location == own.hb) & own.hb.str.startswith("S08") & own.year.between(2017, 2020)
    ]
    assert totals(table.rows, "days", "region", "year") == totals(
        boards, "length_of_stay", "hb", "year"
    )
    assert any("2016, 2021: fewer than 4" in note for note in table.notes)
