import numpy as np
import pytest

from registry.domain.standards import SHIPPED
from tests.shared import reference

ESP = SHIPPED["esp2013"]
FIVES = np.arange(0, 90, 5)


@pytest.mark.parametrize("code", SHIPPED)
def test_the_shipped_weights_are_the_publishers(code):
    published = reference("standard_populations/standards").query("standard == @code")
    assert SHIPPED[code].ages == tuple(published.age)
    assert SHIPPED[code].weights == tuple(published.weight)


def test_its_bands_are_added_up_to_the_datas():
    fit = ESP.fitted(FIVES)
    assert list(fit.starts) == list(range(18))
    assert fit.weights[[0, -1]] == pytest.approx([0.05, 0.025])


def test_finer_bands_are_joined_and_its_own_never_split():
    fit = SHIPPED["canada2011"].fitted(np.arange(100))
    assert list(fit.starts) == [0, 1, *range(5, 90, 5)]
    assert SHIPPED["who2000"].fitted(np.arange(100)).starts[-1] == 95  # 99+ joins 95-98


def test_the_weights_are_those_of_the_ages_used():
    assert ESP.fitted(FIVES[:15], 75).weights[-1] == pytest.approx(5000 / 91_000)
    assert ESP.fitted(FIVES[13:]).weights[0] == pytest.approx(5500 / 19_500)


@pytest.mark.parametrize(
    ("ages", "end"),
    [([0, 18, 65], None), ([0, 3, 8, 15], None), ([18, 25, 65], None), ([99], None), (FIVES, 87)],
)
def test_bands_that_would_split_one_of_its_own_do_not_fit(ages, end):
    assert ESP.fitted(np.array(ages), end) is None
