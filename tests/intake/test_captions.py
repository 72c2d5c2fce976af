"""What a file says of its figures, above, below or beside them. All figures are invented."""

import pytest

from tests.intake.reading import PLACE, figures, located, read, refusal, written

YEAR, GALI = {"region": "R1", "year": 2020}, PLACE | {"measure": "gali"}
PEOPLE = "age,population\n0-64,10\n65+,5\n"


@pytest.mark.parametrize("units", ["years,persons", "(ans),(en nombre)", ",-"])
def test_a_row_of_units_under_the_header(units):
    table = read("population", f"age,population\n{units}\n0-64,10\n65+,5", set=PLACE)
    assert figures(table, "age") == {"0-64": 10, "65+": 5}


@pytest.mark.parametrize("first", ["0-64,-", "0-64,[c]", '"[0,65)",'])
def test_a_first_row_with_no_figure_is_no_row_of_units(first):
    table = read("population", f"age,population\n{first}\n65+,5", set=PLACE)
    assert figures(table, "age") == {"0-64": None, "65+": 5}


@pytest.mark.parametrize(
    "text",
    [
        "age,population\n,(milliers)\n0+,15",
        "age,2020\nans,en milliers\n0+,15",
        f"{PEOPLE}Unité : milliers",
        f"{PEOPLE}Note: figures in thousands",
        "age,unit,value\n0+,THS,15",
        "age,Unité de mesure,value\n0+,Milliers,15",
        "age,UNIT_MULT,value\n0+,3,15",
    ],
)
def test_thousands_are_never_taken_for_units(text):
    assert "--multiply 1000" in str(refusal("population", text, set=PLACE))
    assert read("population", text, set=PLACE, multiply=1000).rows.population.sum() == 15000


@pytest.mark.parametrize(
    "text",
    [
        "Taux de mortalité pour 100 000\nÂge;Hommes;Femmes\n0+;910,5;850,2",
        "Répartition (en %)\nÂge;Sexe;Valeur\n0+;F;100",
        "sex,age,metric,value\nF,0+,Rate,850.2",
    ],
)
def test_rates_are_never_taken_for_counts(text):
    assert "not rates" in str(refusal("deaths", text, set=YEAR))


def test_a_title_about_rates_does_not_overrule_a_column_of_deaths():
    table = read("deaths", "Deaths and death rates\nage,deaths,rate\n0+,50,8.1", set=PLACE)
    assert figures(table, "age") == {"0+": 50}


@pytest.mark.parametrize(
    ("text", "share"),
    [
        ("age;prevalence\n;%\n0-64;0,5\n65+;12", 0.005),
        ("age;unit;prevalence\n0-64;%;0,5\n65+;%;9", 0.005),
        ("Limitations, en %\nage;prevalence\n0-64;0,5\n65+;12", 0.005),
        ("Intervalles à 95 %\nage;prevalence\n0-64;0,5\n65+;0,9", 0.5),
    ],
)
def test_percent_said_outside_the_header(text, share):
    assert figures(read("prevalence", text, set=GALI), "age")["0-64"] == share


@pytest.mark.parametrize(
    "text",
    [
        "Limitations (%)\nage;prevalence\n0-64;0,5\n65+;0,9",
        "age;prevalence (%)\n0-64;0,5\n65+;0,9",
        "age;prevalence (%)\n0-64;0,5\n65+;0",
        "age;unit;prevalence\n0-64;%;0,5\n65+;%;0,9",
    ],
)
def test_small_prevalences_said_to_be_in_percent_are_a_question(text):
    assert "give --percent; " in str(refusal("prevalence", text, set=GALI))
    for percent, share in ((True, 0.005), (False, 0.5)):
        assert figures(read("prevalence", text, set=GALI, percent=percent), "age")["0-64"] == share


def test_a_small_error_beside_percentages_is_in_percent_too():
    table = read("prevalence", "age,prevalence (%),se (%)\n0+,12,0.8", set=GALI)
    assert figures(table, "age", column="se") == {"0+": 0.008}


@pytest.mark.parametrize(
    ("text", "basis"),
    [
        (f"Population au 01/01/2020\n{PEOPLE}", "jan1"),
        (f"Population on Jan. 1st\n{PEOPLE}", "jan1"),
        (f"{PEOPLE}Champ : population au 1er janvier", "jan1"),
        (f"{PEOPLE}Champ : géographie au 1er janvier 2023", "midyear"),
        (f"{PEOPLE}Last update 31 December 2023", "midyear"),
        ("D'après les estimations au 1er janvier\nage,Population moyenne\n0+,5", "midyear"),
    ],
)
def test_the_day_of_a_population(text, basis):
    assert set(read("population", text, set=PLACE).rows.basis) == {basis}


def test_the_end_of_a_year_is_the_start_of_the_next():
    text = "year,age,Population au 31 décembre\n2020,0+,5\n2021,0+,6"
    place = {"region": "R1", "sex": "F"}
    table = read("population", text, set=place)
    assert figures(table, "year", "basis") == {(2021, "jan1"): 5, (2022, "jan1"): 6}
    assert "--set basis=dec31" in str(refusal("population", text, set=place | {"basis": "jan1"}))
    later = {"year": {"2020": "2021", "2021": "2022"}}
    table = read("population", text, set=place | {"basis": "jan1"}, recode=later)
    assert figures(table, "year") == {2021: 5, 2022: 6}


def test_deaths_by_age_reached_are_warned_of(lite):
    file = written("Décès par âge atteint dans l'année\nage,deaths\n0+,5")
    assert "half a year" in str(lite.load("deaths", file, set=PLACE, compute=False))


def test_an_unused_column_with_one_value_is_shown_with_it():
    table = read("deaths", "Champ,Maladie,age,deaths\nMétropole,Ensemble,0+,5", set=PLACE)
    assert "Columns not used: Champ (always Métropole), Maladie (always Ensemble)." in table.notes


@pytest.mark.parametrize(
    ("column", "value", "settled"),
    [
        ("Maladie", "Cancer", {"set": PLACE | {"cause": "cancer"}}),
        ("Income quintile", "Q1", {"set": PLACE, "rename": {"Income quintile": "subgroup"}}),
        ("Trimestre", "T1", {"set": PLACE, "keep": {"Trimestre": "T1"}}),
    ],
)
def test_one_category_does_not_pass_for_the_whole(column, value, settled):
    text = f"{column},age,deaths\n{value},0+,5"
    assert located(refusal("deaths", text, set=PLACE)) == [(1, column)]
    assert figures(read("deaths", text, **settled), "age") == {"0+": 5}


def test_a_population_is_counted_in_some_month():
    assert len(read("population", "month,age,population\nJuly,0+,5", set=PLACE).rows) == 1


@pytest.mark.parametrize(
    ("name", "title", "warning"),
    [
        ("deces_2021.csv", "Décès", 'year 2020, yet the file says "deces_2021"'),
        ("deces.csv", "Décès en 2019", 'year 2020, yet the file says "Décès en 2019"'),
        ("deces-hommes.csv", "Décès", 'sex F, yet the file says "deces-hommes"'),
        ("deaths.csv", "Deaths of men in 2020", 'sex F, yet the file says "Deaths of men in 2020"'),
        ("export_2024-03-15.csv", "Deaths of women", None),
        ("deaths-v2024.csv", "Deaths of men and women from 2015 to 2021", None),
    ],
)
def test_a_year_or_sex_that_is_set_against_the_files_own_word(name, title, warning):
    file = written(f"{title}\nage,deaths\n0+,5", name)
    notes = read("deaths", file, set=PLACE | {"sex": "F"}).notes
    expected = [f"Warning: loaded with {warning}."] if warning else []
    assert [note for note in notes if note.startswith("Warning")] == expected
