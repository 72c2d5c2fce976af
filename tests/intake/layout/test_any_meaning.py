"""Known counts in a random layout, with a fault of meaning or none: right, or a question."""

import os
from collections import Counter
from itertools import product
from pathlib import Path
from random import Random

from registry.domain.errors import InputError
from registry.domain.kinds import band_label
from tests.intake.layout.drawing import BANDS, SEXES, YEARS, drawn, saved
from tests.intake.reading import figures, read

ROUNDS = int(os.environ.get("EVSI_LAYOUT_ROUNDS", "90"))
SHARES = dict(zip(BANDS, (4, 1, 2, 160, 470, 360), strict=True))  # invented, of 1,000 deaths
CAUSES = ["Suicides", "Décès par cancer", "Sterbefälle durch Unfälle", "Muertes por diabetes"]
UNITS = ["(thousands)", "en milliers", "Unit: 1000 persons", "in Tausend", "(x 1 000)"]


def true_deaths(random):
    size = random.choice([3, 20, 300])
    return {
        (band, sex, year): round(random.gauss(mean := size * SHARES[band], mean**0.5)) + 5
        for band, sex, year in product(BANDS, SEXES, YEARS)
    }


def titled(book, title):
    return {name: [[title], [], *rows] for name, rows in book.items()}


def of_one_year(deaths, random, factor):
    odd = random.choice(YEARS)
    return {key: round(n * factor) if key[2] == odd else n for key, n in deaths.items()}


def none(deaths, random):
    return saved(drawn(deaths, random), random)


def one_cause_in_the_title(deaths, random):
    few = {key: n // 30 for key, n in deaths.items()}
    return saved(titled(drawn(few, random), random.choice(CAUSES)), random)


def one_cause_in_the_name(deaths, random):
    file = none({key: n // 30 for key, n in deaths.items()}, random)
    return file.replace(Path(random.choice(CAUSES).replace(" ", "_") + file.suffix))


def thousands(deaths, random):
    rounded = {key: round(n / 1000) for key, n in deaths.items()}
    return saved(titled(drawn(rounded, random), random.choice(UNITS)), random)


def rates(deaths, random):
    scaled = {key: n * 7 for key, n in deaths.items()}
    return saved(titled(drawn(scaled, random), "Rates per 100,000"), random)


def part_of_a_year(deaths, random):
    return none(of_one_year(deaths, random, random.choice([0.25, 0.5, 0.75])), random)


def a_year_in_another_unit(deaths, random):
    return none(of_one_year(deaths, random, random.choice([10, 1000])), random)


def a_lost_row(deaths, random):
    book = drawn(deaths, random)
    rows = random.choice(list(book.values()))
    counted = [i for i, row in enumerate(rows) if row and isinstance(row[-1], int)]
    del rows[random.choice(counted)]
    return saved(book, random)


FAULTS = [
    none,
    one_cause_in_the_title,
    one_cause_in_the_name,
    thousands,
    rates,
    part_of_a_year,
    a_year_in_another_unit,
    a_lost_row,
]


def test_a_count_is_right_or_in_question_and_never_wrong():
    outcomes, wrong = Counter(), []
    for seed in range(ROUNDS):
        random, fault = Random(seed), FAULTS[seed % len(FAULTS)]
        deaths = true_deaths(random)
        right = {
            (band_label(first, float("nan") if last is None else last), sex, year): count
            for ((first, last), sex, year), count in deaths.items()
        }
        for year in YEARS:  # where a lost row leaves a total that is no longer a sum
            for age in {age for age, _, _ in right}:
                right[age, "all", year] = sum(right[age, sex, year] for sex in SEXES)
        try:
            table = read("deaths", fault(deaths, random), set={"region": "R"})
        except InputError:
            outcomes[fault, "asked"] += 1
            continue
        outcomes[fault, "loaded"] += 1
        if not figures(table, "age", "sex", "year").items() <= right.items():
            wrong.append((seed, fault.__name__))
    assert not wrong
    assert outcomes[none, "loaded"] >= 5 * outcomes[none, "asked"]
