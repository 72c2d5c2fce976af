"""What headers stand for, and the columns that are offered. All records are invented."""

import pytest

from registry.intake.records.columns import meant
from tests.intake.records.counting import deaths, nonzero, warnings
from tests.intake.records.test_stand_ins import MEANING


@pytest.mark.parametrize(
    ("kind", "header", "column"),
    [
        ("deaths", "Date de naissance", "birth_date"),
        ("deaths", "Geburtsdatum", "birth_date"),
        ("deaths", "DTOBITO", "death_date"),
        ("deaths", "nac_dia", "birth_day"),
        ("deaths", "año", "year"),
        ("deaths", "EDAD_CANT", "age"),
        ("deaths", "EDAD_TIPO", "age_unit"),
        ("deaths", "age of mother", None),
        ("deaths", "discharge_date", None),
        ("deaths", "", None),
        ("hospital-days", "fecha_egr", "discharge_date"),
        ("hospital-days", "Durée de séjour", "days"),
        ("population", "dob", None),
    ],
)
def test_the_column_that_a_header_stands_for(kind, header, column):
    assert meant(kind, header) == column


def test_a_cause_in_words_is_offered():
    file, place = MEANING / "records-cause-in-words.csv", {"region": "NV"}
    assert "--rename causa=cause" in warnings(deaths(file, set=place))
    table = deaths(file, set=place, rename={"causa": "cause"})
    assert nonzero(table, "cause", "sex", "age")["Agresiones", "male", "33"] == 1


def test_a_place_of_residence_is_offered_beside_another_region():
    text, sex = "region,CODMUNRES,year,age\nA,B,2020,70", {"sex": "F"}
    assert "--rename CODMUNRES=region" in warnings(deaths(text, set=sex))
    assert not warnings(deaths(text, set=sex, rename={"CODMUNRES": "region"}))
