"""Counts and lists at their limits. All data here are invented."""

import numpy as np
import pytest

from registry.estimates.prevalence.prevalences import smaller_side
from tests import made_up
from tests.made_up import SHARES, one


def test_a_share_just_under_1_leaves_someone_outside():
    assert list(smaller_side(np.array([0.999, 1]), np.array([400, 400]), np.array([400, 400]))) == [
        1,
        0,
    ]


def test_a_complete_list_of_one_cause_is_the_total(lite):
    lite.load("prevalence", made_up.prevalence(cause="x"), complete=True)
    assert one(lite, "prevalence").value == pytest.approx(SHARES[0])
