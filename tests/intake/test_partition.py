"""The short cut for bands that do not overlap gives what the search would."""

import random
from itertools import pairwise

from registry.domain.kinds import MAX_AGE
from registry.intake.bands import partition
from registry.intake.bands.partition import Span


def test_any_bands_are_partitioned_as_the_search_would():
    rng, edges = random.Random(1), [0, 1, 5, 15, 40, 65, 85, MAX_AGE]
    choices = [*(Span(*ends) for ends in pairwise(edges)), Span(0, 5), Span(65, MAX_AGE)]
    for _ in range(1000):
        bands = {band: rng.random() < 0.8 for band in rng.sample(choices, rng.randrange(8))}
        whole = Span(rng.choice([0, min(bands, default=[MAX_AGE])[0]]), MAX_AGE)
        assert partition.finest_partition(bands, whole) == partition._shortest_path(bands, whole)
