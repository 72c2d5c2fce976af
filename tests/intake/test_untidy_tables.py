"""Tables made for the eye, and what cannot be told from a file alone. All figures are invented."""

import pytest

from registry.domain.flags import Flag
from tests.intake.reading import PLACE, figures, located, read, refusal

REGION, YEAR = {"region": "R1"}, {"region": "R1", "year": 2020}
GALI = PLACE | {"measure": "gali"}


def test_sexes_across_with_totals_and_a_title():
    table = read(
        "population",
        """
        Population au 1er janvier 2020
        Année de naissance;Âge révolu;Nombre d'hommes;Nombre de femmes;Ensemble;Femmes (%)
        1955-2019;0-64;1 000;1 200;2 200;54,5
        Avant 1955;65 ou plus;100;200;300;66,7
        Total;;1 100;1 400;2 500;
        """,
        set=YEAR,
    )
    assert figures(table, "sex", "age") == {
        **{("male", "0-64"): 1000, ("male", "65+"): 100},
        **{("female", "0-64"): 1200, ("female", "65+"): 200},
    }
    assert set(table.rows.basis) == {"jan1"}


@pytest.mark.parametrize(
    "header", [";2019;;2020 (p);\nÂge;H;F;H;F", "Âge;2019;;2020p;\n;Hommes;Femmes;Hommes;Femmes"]
)
def test_years_over_sexes(header):
    table = read("deaths", f"{header}\n0+;1;2;3;4\n", set=REGION)
    expected = {(2019, "male"): 1, (2019, "female"): 2, (2020, "male"): 3, (2020, "female"): 4}
    assert figures(table, "year", "sex") == expected
    assert set(table.rows.year[table.rows["flags"] == int(Flag.PROVISIONAL)]) == {2020}


def test_a_first_row_of_small_counts_is_no_second_header():
    table = read("deaths", "age,Men,Women\n0,12,30\n1+,5,6\n", set=YEAR)
    assert table.rows.deaths.sum() == 53


def test_a_code_is_preferred_to_its_label_and_a_count_to_its_rate():
    text = "Département;Code département;Âge;Décès;Décès pour 1000\nAin;01;0+;50;8,1\n"
    table = read("deaths", text, set={"year": 2020, "sex": "H"})
    assert figures(table, "region") == {"01": 50}
    assert table.region_names == {"01": "Ain"}


def test_ages_in_two_columns():
    assert figures(read("deaths", "age,age_to,deaths\n0,84,1\n85,,2\n", set=PLACE), "age") == {
        "0-84": 1,
        "85+": 2,
    }
    assert "no open band" in str(refusal("deaths", "age,age_to,deaths\n80,84,1\n", set=PLACE))


def test_bare_ages_run_to_the_next_and_a_blank_last_row_is_no_footnote():
    table = read("deaths", "age,deaths\n70,1\n75,2\n80,3\n85,\n", set=PLACE)
    assert figures(table, "age") == {"70-74": 1, "75-79": 2, "80-84": 3, "85+": None}


@pytest.mark.parametrize(
    ("kind", "text", "named", "option", "value"),
    [
        ("deaths", 'age,deaths\n0+,"1,234"', "--decimal", {"decimal": "point"}, 1234),
        ("deaths", "age;deaths\n0+;1,234", "--decimal", {"decimal": "comma"}, 1.234),
        ("population", "age;Population (en milliers)\n0+;1,5", "multiply", {"multiply": 1e3}, 1500),
        ("population", "In thousands\nage,population\n0+,2", "multiply", {"multiply": 1e3}, 2000),
        ("deaths", "age,unit,value\n0+,rate per 1000,9", "not plain counts", {"multiply": 1}, 9),
        ("prevalence", "age,prevalence\n0-64,0.8\n65+,12", "--percent", {"percent": True}, 0.008),
        ("prevalence", "age,Prévalence (‰)\n0+,80", "multiply", {"multiply": 0.001}, 0.08),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(kind, text, named, option, value):
    place = GALI if kind == "prevalence" else PLACE
    assert named in str(refusal(kind, text, set=place))
    table = read(kind, text, set=place, **option)
    assert table.rows[table.kind.value][0] == pytest.approx(value)


def test_numbered_sexes_are_not_guessed():
    text = "sexe,age,deaths\n1,0+,5\n2,0+,6\n"
    assert "--recode sex:1=male" in str(refusal("deaths", text, set=YEAR))
    table = read("deaths", text, set=YEAR, recode={"sex": {"1": "female", "2": "male"}})
    assert figures(table, "sex") == {"female": 5, "male": 6}


def test_other_cells_settle_the_decimal_mark_and_the_summary_says_so():
    table = read("deaths", "age;deaths\n0-64;2,5\n65+;1.234\n", set=PLACE)
    assert figures(table, "age") == {"0-64": 2.5, "65+": 1234}
    assert any('"1.234" as 1234' in note for note in table.notes)


@pytest.mark.parametrize(
    "text", ["age;prevalence\n0-64;0,8 %\n65+;12 %", "age;Prévalence (en %)\n0-64;0,8\n65+;12"]
)
def test_percentages(text):
    assert figures(read("prevalence", text, set=GALI), "age") == {"0-64": 0.008, "65+": 0.12}


def test_a_dimension_with_several_values_is_never_summed_unasked():
    text = "age,quintile,deaths\n0+,Q1,5\n0+,Q2,6\n"
    assert located(refusal("deaths", text, set=PLACE)) == [(3, "quintile")]
    assert figures(read("deaths", text, set=PLACE, sum="quintile"), "age") == {"0+": 11}
    assert located(refusal("deaths", f"{text}0+,Total,11\n", set=PLACE, sum="quintile")) == [
        (4, "quintile")
    ]


def test_a_grand_total_is_checked():
    text = "sex,age,deaths\nF,0+,50\nM,0+,60\nTotal,,120\n"
    assert located(refusal("deaths", text, set=YEAR)) == [(4, "deaths")]


def test_unknown_sex_and_residence_are_shared_pro_rata():
    text = "region,sex,age,deaths\nA,F,0+,30\nA,M,0+,10\nB,F,0+,10\nA,inconnu,0+,4\nUnknown,F,0+,8"
    assert figures(read("deaths", text, set={"year": 2020}), "region", "sex") == pytest.approx(
        {("A", "female"): 30 + 3 + 6, ("A", "male"): 10 + 1, ("B", "female"): 10 + 2}
    )


def test_a_column_of_unknown_sex_is_shared_out():
    table = read("deaths", "age,Hommes,Femmes,Inconnu\n0+,30,10,4", set=YEAR)
    assert figures(table, "sex") == pytest.approx({"male": 33, "female": 11})


@pytest.mark.parametrize(
    ("ages", "unread"),
    [
        ("0,01-Apr,5,85", "01-Apr"),
        ("70,75,80,85 ja yli", "85 ja yli"),
        ("0,Enfants,15,85", "Enfants"),
    ],
)
def test_an_age_across_that_cannot_be_read_is_not_dropped(ages, unread):
    assert located(refusal("deaths", f"sex,{ages}\nF,1,2,3,4", set=YEAR)) == [(1, unread)]


@pytest.mark.parametrize(
    ("ages", "doubtful"),
    [((70, 75, 80, 85, 99), "85-98"), ((0, 1, 10, 15, 20), "1-9"), ((0, 1, 5, 15, 25, 35), None)],
)
def test_a_bare_age_out_of_step_is_warned_of(ages, doubtful):
    text = "age,deaths\n" + "".join(f"{age},1\n" for age in ages[:-1]) + f"{ages[-1]}+,1"
    warnings = [note for note in read("deaths", text, set=PLACE).notes if "Warning" in note]
    assert [note.split()[2] for note in warnings] == ([doubtful] if doubtful else [])


@pytest.mark.parametrize(
    ("column", "option"), [("cause", {"complete": True}), ("quintile", {"sum": "quintile"})]
)
def test_a_total_or_a_part_is_not_added_whatever_its_name(column, option):
    text = f"{column},year,0-64,65+\na,2020,10,100\nb,2020,20,200\n"
    for row in ("Yhteensä,2020,30,300", "dont poumon,2020,5,50"):
        assert located(refusal("deaths", text + row, set=PLACE, **option)) == [(4, column)]
    table = read("deaths", f"{text}c,2020,130,200", set=PLACE, **option)
    assert table.rows.deaths.sum() == 660


def test_a_part_that_is_left_out_is_no_fault():
    text = "cause,age,deaths\na,0+,10\ndont b,0+,4\nall,0+,10"
    table = read("deaths", text, set=PLACE, complete=True, exclude={"cause": "dont *"})
    assert figures(table, "cause") == {"a": 10, "all": 10}


def test_a_filter_that_matches_nothing_is_warned_of():
    text = "quarter,age,deaths\nQ1,0+,5\nQ2,0+,6"
    table = read("deaths", text, set=PLACE, sum="quarter", keep={"quarter": ["Q1", "Q 2"]})
    assert any(note.startswith("Warning") and '"Q 2"' in note for note in table.notes)


@pytest.mark.parametrize(
    ("state", "share"), [("none", 0.5), ("Pas limité", 0.5), ("Total", 0.3), ("good", 0.7)]
)
def test_a_state_that_is_no_disability_is_not_counted_as_one(state, share):
    text = f"age,state,prevalence\n0+,{state},{share}\n0+,moderate,0.2\n0+,severe,0.1"
    assert located(refusal("prevalence", text, set=GALI)) == [(2, "state")]
