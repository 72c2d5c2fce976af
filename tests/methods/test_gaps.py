import numpy as np
import pytest

from registry.methods import gaps
from registry.methods.rates import scaled_count


@pytest.mark.parametrize("deaths", [2, 15, 400])
@pytest.mark.parametrize("nested", [False, True])
def test_equal_rates_seldom_differ(deaths, nested):
    """A population against one four times its size, which may hold it."""
    rng = np.random.default_rng(5)
    part = rng.poisson(deaths, 5000).astype(float)
    other = rng.poisson(3 * deaths, 5000) + (part if nested else rng.poisson(deaths, 5000))
    first, second = scaled_count(part, 1.0), scaled_count(other.astype(float), 0.25)
    correlation = nested * np.sqrt(part / np.maximum(other, 1))
    gap = gaps.difference(first, second, correlation)
    found = gaps.p_value(gap) < 0.05
    assert (found == ((gap.low > 0) | (gap.high < 0))).all()
    assert 0.03 * (deaths > 100) <= found.mean() <= 0.07
    _, low, high = gaps.rate_ratio(first, second, correlation)
    assert np.mean((low > 1) | (high < 1)) <= 0.07
