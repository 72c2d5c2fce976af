"""Twenty days are not twenty years. All figures are invented."""

from collections import Counter

import pytest

from tests.intake.records.counting import deaths, nonzero, refused, warnings


def test_a_column_called_unit():
    text = "year,age,unit\n2020,70,years\n2020,20,days"
    assert "--rename unit=age_unit" in warnings(deaths(text))
    assert nonzero(deaths(text, rename={"unit": "age_unit"}), "age") == {"0": 1, "70": 1}


@pytest.mark.parametrize(
    ("digits", "units", "codes", "ages"),
    [
        (3, "0 minutes,3 months,4 years,5 years over 100", "45 311 465 502", "0 0 65 102"),
        (4, "1 years,2 months,4 days", "1065 2018 2999 4999 1000.0", "65 1 0 0 0"),
        (4, "3 months,4 years", "3098 4098", "0 98"),
    ],
)
def test_an_age_whose_first_digit_is_its_unit(digits, units, codes, ages):
    recode = {"age_unit": dict(unit.split(" ", 1) for unit in units.split(","))}
    text = "year,age\n" + "\n".join(f"2020,{code}" for code in codes.split())
    table = deaths(text, age_code_digits=digits, recode=recode)
    assert nonzero(table, "age") == Counter(ages.split())


def test_codes_of_age_groups():
    text = "year,age\n2020,1\n2020,02\n2020,3\n2020,3"
    assert nonzero(deaths(text, age_groups=[0, 15, 65]), "age") == {"0-14": 1, "15-64": 1, "65+": 2}
    for code in (0, 4):
        assert f"age:{code}=unknown" in refused(f"{text}\n2020,{code}", age_groups=[0, 15, 65])
