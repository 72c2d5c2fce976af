"""The day of printing moves no year. All figures are invented."""

import pytest

from tests.intake.reading import read
from tests.intake.records.counting import HERE


@pytest.mark.parametrize(
    ("title", "year"), [("Printed 31/12/2021", 2020), ("Population on 31/12/2020", 2021)]
)
def test_only_a_date_of_the_figures_is_their_basis(title, year):
    text = f"{title}\nyear,age,population\n2020,0-64,5\n2020,65+,4"
    assert set(read("population", text, set=HERE).rows.year) == {year}
