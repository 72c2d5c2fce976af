"""The manual's formulas, written out band by band. Counts come by single age."""

from math import exp

import numpy as np

from tests.ragged.files import in_bands

Bands = tuple[int, ...]

INFANT_YEARS = 0.1
AGE_LIMIT = 75
# The European Standard Population of 2013 (Eurostat), by the first age of each band.
STANDARD = {
    0: 1000, 1: 4000, 5: 5500, 10: 5500, 15: 5500, 20: 6000, 25: 6000, 30: 6500, 35: 7000, 40: 7000,
    45: 7000, 50: 7000, 55: 6500, 60: 6000, 65: 5500, 70: 5000, 75: 4000, 80: 2500, 85: 1500,
    90: 800, 95: 200,
}  # fmt: skip


def ratios(count: np.ndarray, people: np.ndarray, bands: Bands) -> list[float]:
    return (in_bands(count, bands) / in_bands(people, bands)).tolist()


def years_lived(deaths: np.ndarray, people: np.ndarray, bands: Bands) -> list[float]:
    """The years lived in each band by one person alive at the first age (Chiang)."""
    *closed, open_rate = ratios(deaths, people, bands)
    alive, lived = 1.0, []
    for age, following, m in zip(bands, bands[1:], closed, strict=False):
        n = following - age
        a = INFANT_YEARS if following == 1 else n / 2
        q = n * m / (1 + (n - a) * m)
        if q < 1:
            lived.append(alive * (n - (n - a) * q))
        else:
            q = 1 - exp(-n * m)
            lived.append(alive * q / m)
        alive *= 1 - q
    return [*lived, alive / open_rate if open_rate else float("nan")]


def life_expectancy(deaths: np.ndarray, people: np.ndarray, bands: Bands) -> float:
    return sum(years_lived(deaths, people, bands))


def weighted_years(
    deaths: np.ndarray, people: np.ndarray, bands: Bands, weights: list[float]
) -> float:
    lived = years_lived(deaths, people, bands)
    return sum(years * weight for years, weight in zip(lived, weights, strict=True))


def crude_rate(deaths: np.ndarray, people: np.ndarray, bands: Bands) -> float:
    return 100_000 * deaths[bands[0] :].sum() / people[bands[0] :].sum()


def standardised_rate(
    deaths: np.ndarray, people: np.ndarray, bands: Bands, under: int = 200
) -> float:
    total = total_weight = 0.0
    for age, end, rate in zip(bands, (*bands[1:], 200), ratios(deaths, people, bands), strict=True):
        if age < under:
            weight = sum(w for first, w in STANDARD.items() if age <= first < end)
            total += weight * rate
            total_weight += weight
    return 100_000 * total / total_weight


def years_of_life_lost(deaths: np.ndarray, bands: Bands) -> float:
    counts = in_bands(deaths, bands).tolist()
    return sum(
        count * (AGE_LIMIT - (age + following) / 2)
        for age, following, count in zip(bands, bands[1:], counts, strict=False)
        if age < AGE_LIMIT
    )


def smr(deaths: np.ndarray, people: np.ndarray, bands: Bands, rates: list[float]) -> float:
    expected = float(in_bands(people, bands) @ rates)
    return 100 * deaths[bands[0] :].sum() / expected if expected else float("nan")
