"""The choice among overlapping age bands, against trying every set of them."""

import random
from itertools import combinations, pairwise

from registry.domain.kinds import MAX_AGE
from registry.intake.bands.partition import Span, finest_partition


def cost(chosen, valued):
    """A blank band loses its years, and a gap twice its own; then more bands are better."""
    lost = 2 * MAX_AGE - sum((band.end - band.start) * (1 + valued[band]) for band in chosen)
    return lost, -len(chosen)


def test_no_other_set_of_the_bands_is_better():
    rng, edges = random.Random(1), [0, 1, 5, 15, 40, 65, 85, MAX_AGE]
    choices = [*(Span(*ends) for ends in pairwise(edges)), Span(0, 5), Span(65, MAX_AGE)]
    choices.append(Span(10, 50))
    for _ in range(300):
        valued = {band: rng.random() < 0.8 for band in rng.sample(choices, rng.randrange(8))}
        whole = Span(rng.choice([0, min(valued, default=[0])[0]]), MAX_AGE)
        sets = (each for size in range(8) for each in combinations(sorted(valued), size))
        apart = (each for each in sets if not any(a.meets(b) for a, b in pairwise(each)))
        bands, gaps = finest_partition(valued, whole)
        assert cost(bands, valued) == min(cost(each, valued) for each in apart)
        ages = [age for span in sorted([*bands, *gaps]) for age in range(*span)]
        assert ages == list(range(*whole))
        assert all(earlier.end < later.start for earlier, later in pairwise(gaps))
