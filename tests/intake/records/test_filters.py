"""Some causes are not all causes. All figures are invented."""

import pytest

from tests.intake.records.counting import deaths, nonzero


@pytest.mark.parametrize("name", ["cause", "Underlying_Cause", "underlying cause"])
def test_kept_causes_make_no_total(name):
    text = "year,age,Underlying_Cause\n2020,70,C34\n2020,81,I21"
    assert nonzero(deaths(text, keep={name: "C*"}), "cause", "age") == {("C34", "70"): 1}
