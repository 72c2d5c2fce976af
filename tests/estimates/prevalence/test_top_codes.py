import numpy as np
import pandas as pd
import pytest

from registry.domain.kinds import MAX_AGE
from registry.estimates.prevalence.respondents import last_ages


@pytest.mark.parametrize(("at_80", "last"), [(100, MAX_AGE), (10, 80)])
def test_a_heap_is_judged_against_the_ages_just_under_it(at_80, last):
    """Younger respondents are far more numerous than either."""
    ages = pd.Series(np.repeat(np.arange(40, 81), [*[300] * 35, *[10] * 5, at_80]))
    assert last_ages(np.zeros(len(ages), int), ages, ages)[-1] == last
