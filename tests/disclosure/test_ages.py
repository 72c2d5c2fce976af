import pandas as pd
import pytest

from registry.disclosure.ages import of_ages
from registry.domain.kinds import RESULT


@pytest.mark.parametrize(
    ("ages", "runs"),
    [
        ([15, 25, 35, 45, 55, 65, 75, 85], [0, 0, 0, 1, 1, 2, 2, 2]),
        ([15, 30, 50, 70, 80], [0, 0, 0, 0, 0]),  # no band starts at a main age
        ([15, 45, 55, 65, 75], [0, 0, 0, 1, 1]),  # 15-44 would be alone
        ([15, 30, 45, 55, 65], [0, 0, 1, 1, 1]),  # as would 65 and over
    ],
)
def test_runs_of_bands_end_at_the_main_ages_and_leave_none_alone(ages, runs):
    rows = pd.DataFrame(dict.fromkeys(RESULT, "") | {"age": ages})
    assert list(of_ages(rows).sums) == runs
