"""A row that counts several deaths is not one death. All figures are invented."""

import pytest

from tests.intake.reading import PLACE, figures, read, refusal
from tests.intake.records.counting import deaths, nonzero, warnings


@pytest.mark.parametrize("header", ["nb_deces", "Number of deaths", "Nombre de décès"])
def test_a_column_of_counts_is_read(header):
    assert nonzero(deaths(f"year,age,{header}\n2020,70,12"), "age") == {"70": 12}


@pytest.mark.parametrize("header", ["value", "Anzahl"])
def test_a_column_that_may_count_is_warned_of(header):
    assert "taken as one death" in warnings(deaths(f"year,age,{header}\n2020,70,12"))


def test_a_summed_table_with_a_unit_of_age():
    text = "age,age unit,place,nb deces\n0-64,years,home,12\n65+,years,home,30\n"
    assert figures(read("deaths", text, sum="place", set=PLACE), "age") == {"0-64": 12, "65+": 30}
    text += "0-64,years,Total,12\n65+,years,Total,30"
    assert "is a total" in str(refusal("deaths", text, sum="place", set=PLACE))
