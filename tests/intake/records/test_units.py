"""Twenty days are not twenty years. All figures are invented."""

from tests.intake.records.counting import deaths, nonzero, warnings


def test_a_column_called_unit():
    text = "year,age,unit\n2020,70,years\n2020,20,days"
    assert '--rename "unit=age_unit"' in warnings(deaths(text))
    assert nonzero(deaths(text, rename={"unit": "age_unit"}), "age") == {"0": 1, "70": 1}
