"""Under `sum`, bare ages start bands. All figures are invented."""

import pytest

from tests.intake.reading import PLACE, figures, read


@pytest.mark.parametrize("each", [2, 10])
def test_ages_by_fives(each):
    ages = [0, 1, *range(5, 90, 5)] * each
    text = "id,age\n" + "".join(f"{i},{age}\n" for i, age in enumerate(ages))
    found = figures(read("deaths", text, sum="id", set=PLACE | {"deaths": "1"}), "age")
    assert (len(found), found["1-4"], found["85+"]) == (19, each, each)
