"""Layouts that the first release could not read, and lookalikes of real ones. All are invented."""

# One case a line, however long.
# ruff: noqa: E501

import pytest

from registry.domain.classifications import Classifications, Entry
from registry.intake.mapping import from_file
from tests.intake.reading import CASES, PLACE, figures, read, refusal, written

X, YEAR = {"region": "X"}, {"region": "X", "year": "2020"}


def case(kind, name, mapping=None, **options):
    given = from_file(CASES / mapping).overridden(options).given() if mapping else options
    return read(kind, CASES / name, **given)


def test_stocks_of_31_december_start_the_next_year():
    for table in (
        case("population", "stock_dates.csv", "stock_dates.toml"),
        case("population", "stock_dates.csv", set=X),
        case("population", "year_end.csv"),
        case("population", "year_end.csv", set={"basis": "dec31"}),
        case("population", "year_end.csv", set={"basis": "jan1"}, shift_years=1),
    ):
        stored = figures(table, "year", "basis", "sex", "age")
        assert (stored[2019, "jan1", "male", "65+"], stored[2020, "jan1", "male", "65+"]) == (
            1508,
            1509,
        )


def test_lines_above_the_table_give_its_region_and_sex():
    stored = figures(case("population", "labels_above.csv"), "region", "sex", "year", "age")
    assert (len(stored), stored["Ruritania", "all", 2023, "65+"]) == (6, 1520)


def test_years_above_the_names_of_the_labels_and_totals_that_are_checked():
    stored = figures(
        case("population", "two_line_header.xlsx", set=X), "year", "basis", "sex", "age"
    )
    assert (len(stored), stored[2021, "jan1", "female", "65+"]) == (8, 192)
    text = ";Année;2020\nSexe;Âge\nHommes;0-64;800\n;65 ou +;150\n;Total Hommes;990"
    assert "disagrees" in str(refusal("population", text, set=X))


def test_stacked_tables_are_read_together_or_ended_by_a_mapping():
    table = case("population", "stacked_blocks.xlsx", rename={"heading": "region"})
    stored = figures(table, "region", "year", "sex", "age")
    assert (len(stored), stored["Southshire", 2020, "female", "65+"]) == (8, 195)
    table = case("population", "stacked_blocks.xlsx", "stacked_blocks.toml", last_row=7)
    assert table.rows.population.sum() == 800 + 805 + 150 + 155


def test_regions_that_the_registry_has_are_known_by_their_names():
    classifications = Classifications(regions={"N": Entry("Northshire"), "S": Entry("Southshire")})
    table = read("population", CASES / "stacked_blocks.xlsx", classifications)
    assert figures(table, "region", "sex", "age")["S", "male", "0-64"] == 805


def test_stray_quotes_in_a_footnote():
    stored = figures(
        case("population", "footnote_quotes.csv", "footnote_quotes.toml"), "year", "age"
    )
    assert list(stored.values()) == [8000, 1500, 8010, 1510]


def test_unnamed_german_columns():
    stored = figures(case("deaths", "german.csv", set=X), "sex", "year", "age")
    assert len(stored) == 12
    assert [stored["female", 2021, age] for age in ("0", "1", "2+")] == [6, 2, 401]


def test_an_option_overrides_what_a_mapping_extracts():
    table = case("deaths", "DEATHS15.csv", "year_in_name.toml", set={"year": "2015"})
    assert figures(table, "year", "age") == {(2015, "0-64"): 4, (2015, "65+"): 30}


def test_parts_of_the_first_year_add_up_to_age_0():
    assert figures(case("deaths", "infant_bands.csv"), "age") == {"0": 9, "1-64": 50, "65+": 300}


@pytest.mark.parametrize(
    ("infants", "deaths"),
    [
        ("under 28 days,6\n28 days to 1 year,3", 9),
        ("0-6 days,4\n0-27 days,6\n7-27 days,2\n1-11 months,3", 9),
        ("0,10\n0-6 days,4", 10),
        ("0-11 mois,9", 9),
        ("0-6 days,4\n28-364 days,3", None),
        ("0,5\n0-27 days,4\n28-364 days,9", None),
    ],
)
def test_each_day_of_the_first_year_counts_once(infants, deaths):
    text = f"age,deaths\n{infants}\n1+,50"
    if deaths is None:
        assert refusal("deaths", text, set=PLACE).faults[0].row
    else:
        assert figures(read("deaths", text, set=PLACE), "age") == {"0": deaths, "1+": 50}


@pytest.mark.parametrize(
    "text",
    [
        "Age,Males,,Age,Females\n0-64,10,,0-64,30\n65+,20,,65+,40",
        "Males,,,Females,\nAge,Deaths,,Age,Deaths\n0-64,10,,0-64,30\n65+,20,,65+,40",
        "Age,Males,Females,,Age,Males,Females\n0-64,10,30,,65+,20,40",
        "Age,Deaths\nTotal,100\n0-64,40\n65+,60\nMales,30\n0-64,10\n65+,20\nFemales,70\n0-64,30\n65+,40",
        "m_0_64,m_65p,f_0_64,f_65p,place\n10,20,30,40,here",
        "serie,2020\n\"Deaths, male, 0-64\",10\n\"Deaths, male, 65+\",20\n\"Deaths, female, 0-64\",30\n\"Deaths, female, 65+\",40",
        "Edad;H;M\n0 a 64;10;30\n65 y más;20;40",
        "Età;Celibi;Totale maschi;Nubili;Totale femmine\n0-64;4;10;9;30\n65 e oltre;1;20;2;40",
        ",Number,,Percent,\nAge,Males,Females,Males,Females\n0-64,10,30,33,43\n65+,20,40,67,57",
        "Alter;Gestorbene insgesamt;Gestorbene maennlich;Gestorbene weiblich\n0-64;40;10;30\n65+;60;20;40",
        "SEX,Sex,AGE,Age,Value\nMA,Males,D1,0-64,10\nMA,Males,D2,65+,20\nFE,Females,D1,0-64,30\nFE,Females,D2,65+,40",
        "status,age,M,F\nAll,0-64,10,30\nAll,65+,20,40\nSingle,0-64,4,9\nSingle,65+,1,2",
        "what,age,M,F\nDeaths,0-64,10,30\nDeaths,65+,20,40\nDeath rate,0-64,1.5,2\nDeath rate,65+,9,8",
        "ÓBITOS HOMENS\nIdade,2020\n0-64,10\n65+,20\nÓBITOS MULHERES\nIdade,2020\n0-64,30\n65+,40\nÓBITOS TOTAL\nIdade,2020\n0-64,40\n65+,60\n,0.4",
        "Sex,Aged 0-64 [note 1],Aged 65+ [note 1]\nMales,10,20\nFemales,30,40",
    ],
)  # fmt: skip
def test_lookalikes_of_real_layouts(text):
    assert figures(read("deaths", text, set=YEAR), "sex", "age") == {
        **{("male", "0-64"): 10, ("male", "65+"): 20},
        **{("female", "0-64"): 30, ("female", "65+"): 40},
    }


def test_a_label_in_the_middle_of_its_columns_is_not_taken_for_a_merged_cell():
    text = ",,Males,,,Females,\nAge,2019,2020,2021,2019,2020,2021\n0+,1,2,3,4,5,6"
    stored = figures(read("deaths", text, set=X), "sex", "year")
    assert (stored["male", 2019], stored["female", 2019]) == (1, 4)


def test_bands_that_touch_stop_short_of_each_other():
    text = "age,deaths\nunter 3,1\n3-6,2\n6-10,3\n10-75,4\n75+,5"
    assert list(figures(read("deaths", text, set=PLACE), "age")) == [
        "0-2",
        "3-5",
        "6-9",
        "10-74",
        "75+",
    ]


def test_a_code_and_a_name_in_one_label():
    table = read(
        "deaths",
        "Municipios;Edad;Total\n42001-Abejar;0+;5\n42003-Adradas;0+;6",
        set={"year": 2020, "sex": "all"},
    )
    assert figures(table, "region") == {"42001": 5, "42003": 6}
    assert table.region_names["42001"] == "Abejar"


@pytest.mark.parametrize(
    "text",
    [
        "Deaths (1991+)\nWhen,0-64,65+\n1991Q1,1,2\n1991Q2,3,4",
        "Deaths in 2020\nAdjusted to the 2011 census\nage,M,F\n0+,1,2",
        "Released 2021\nage,M,F\n0+,1,2",
        "Deaths, first quarter 2020\nage,M,F\n0+,1,2",
        "Born,age,M,F\n2019,0,1,2\n2018,1,1,2\n2017,2,1,2\n2016,3+,1,2",
    ],
)
def test_a_year_that_may_not_be_the_figures_is_a_question(text):
    assert "year" in [fault.column for fault in refusal("deaths", text, set=X).faults]


def test_a_type_of_area_is_no_region_and_a_second_year_no_figure():
    text = "area type,countries\narea name,Inventia\n\nAge,2019,2020\n0~64,1,2\n65+,3,4"
    assert set(read("deaths", text, set={"sex": "F"}).rows.region) == {"Inventia"}
    text = "Code,Year,Year2,Value\n0-64,2020,2020,5\n65+,2020,2020,6"
    assert list(read("deaths", text, set=X | {"sex": "F"}).rows.deaths) == [5, 6]


def test_a_period_is_kept_apart_from_its_last_year():
    table = read("deaths", "age,2013-2015,2015\n0+,30,11", set=X | {"sex": "F"})
    assert figures(table, "year_from", "year") == {(2013, 2015): 30, (2015, 2015): 11}
    text = "year,age,state\n2013-2015,70,healthy"
    assert "is a period" in str(refusal("survey", text, set=X | {"sex": "F", "measure": "m"}))


def test_a_table_of_footnotes_under_a_tidy_one():
    text = "region,year,sex,age,deaths,type\nX,2020,F,0-64,4,a\nX,2020,F,65+,5,a\n\nid,Footnote\n1,Invented"
    assert read("deaths", text).rows.deaths.sum() == 9


def test_a_title_about_another_kind_is_warned_of():
    table = read("deaths", written("Population in 2020\nage,M,F\n0+,1,2"), set=X)
    assert 'Warning: loaded as deaths, yet the file says "Population in 2020".' in table.notes


def test_sexes_above_lines_of_remarks_and_survivors_by_their_radix():
    text = """
        ,Hommes,,,Femmes,,
        Âge,,,,,,
        x,,,,,,
        ,S(x),"Q(x, x+1)",E(x),S(x),"Q(x, x+1)",E(x)
        0-69,100000,20000,75,100000,10000,84.5
        70+,80000,99999,15,90000,99999,20
        """
    table = read("life-table", text, set={"region": "X", "year": 2020})
    assert list(table.rows.survivors) == [100000, 90000, 100000, 80000]


def test_lines_that_a_spreadsheet_wrapped_in_quotes():
    text = '"region,""year"",sex,age,deaths"\n"A,""2020"",F,0+,5"'
    assert figures(read("deaths", text), "region", "year") == {("A", 2020): 5}


def test_rows_that_r_numbered_under_no_header():
    text = '"age" "deaths"\n"1" "0-14" 5\n"2" "15-64" 6\n"3" "65+" 7'
    assert list(read("deaths", text, set=PLACE).rows.deaths) == [5, 6, 7]


def test_blocks_that_spell_a_header_differently():
    text = "Exacte leeftijd,2019\n0-64,1\n65+,2\n\nExact leeftijd,2020\n0-64,3\n65+,4"
    assert list(read("deaths", text, set={"region": "X", "sex": "F"}).rows.deaths) == [1, 2, 3, 4]


def test_another_office_s_sdmx_is_not_taken_for_eurostat_s():
    text = "TIME_PERIOD;GEO;AGE;SEX;OBS_VALUE\n2020;CH;0-64;F;5\n2020;CH;65+;F;7"
    assert list(read("deaths", text).rows.deaths) == [5, 7]


def test_a_life_table_whose_headers_are_single_letters():
    text = "x,m,l,t\n0-64,0.003,100000,7800000\n65+,0.05,80000,1600000"
    assert list(read("life-table", text, set=PLACE).rows.survivors) == [100000, 80000]


@pytest.mark.parametrize("rename", [{}, {"L_x": "person_years"}])
def test_only_its_case_tells_l_x_from_the_years_lived(rename):
    table = read(
        "life-table", "age,l_x,L_x\n0-64,1000,62000\n65+,800,16000", set=PLACE, rename=rename
    )
    assert table.rows[["survivors", "person_years"]].to_numpy().tolist() == [
        [1000, 62000],
        [800, 16000],
    ]


def test_a_column_that_the_mapping_sets_beside_the_figures():
    text = "Census\nAge bracket,Everyone,Limited\n0-64,600,120\n65+,300,150"
    given = {"rename": {"Limited": "prevalence", "Everyone": "n"}, "set": PLACE | {"measure": "m"}}
    assert list(read("prevalence", text, counts=True, **given).rows.prevalence) == [0.2, 0.5]
