"""A table loads to the same facts however it is laid out, or is refused. Never to other facts."""

import os
from random import Random

from registry.domain.errors import InputError
from registry.domain.kinds import band_label
from tests.intake.layout.drawing import drawn, facts, saved
from tests.intake.reading import figures, read

ROUNDS = int(os.environ.get("EVSI_LAYOUT_ROUNDS", "60"))


def test_random_layouts_in_eight_languages():
    refused, misread = {}, []
    for seed in range(ROUNDS):
        random = Random(seed)
        deaths = facts(random)
        expected = {
            (band_label(first, float("nan") if last is None else last), sex, year): count
            for ((first, last), sex, year), count in deaths.items()
        }
        try:
            table = read("deaths", saved(drawn(deaths, random), random), set={"region": "R"})
        except InputError as error:
            refused[seed] = str(error.faults[0])
        else:
            misread += [seed] * (figures(table, "age", "sex", "year") != expected)
    assert not misread
    assert len(refused) <= 0.1 * ROUNDS, refused
