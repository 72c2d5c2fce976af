"""A later table's title counts as the first's does. All figures are invented."""

import pytest

from tests.intake.reading import read
from tests.intake.records.counting import warnings


@pytest.mark.parametrize(
    ("kind", "first", "second"),
    [
        ("deaths", "Deaths 2019", "Death rates per 100 000 in 2020"),
        ("deaths", "Deaths 2019", "Population 2020"),
        ("population", "Population at 1 January 2019", "Population at 31 December 2020"),
    ],
)
def test_a_table_of_something_else_is_left_out(kind, first, second):
    body = "Age,Males,Females\n0-64,1,2\n65+,3,4\n"
    table = read(kind, f"{first}\n{body}\n{second}\n{body}", set={"region": "R"})
    assert set(table.rows.year) == {2019}
    assert second in warnings(table)
