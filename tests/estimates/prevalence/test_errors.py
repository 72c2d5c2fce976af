import numpy as np

from registry.estimates.prevalence.errors import Error


def test_the_sides_of_an_interval_change_places_when_it_is_subtracted():
    error = Error(np.array([4.0, 4.0]), np.array([1.0, 1.0]), np.array([3.0, 3.0]), np.zeros(2))
    scaled = error.times(np.array([2.0, -2.0]))
    assert (list(scaled.below), list(scaled.above)) == ([2, 6], [6, 2])
    assert list(scaled.variance) == [16, 16]
