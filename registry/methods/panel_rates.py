"""Events and exposure by single age from a panel (Bélanger 1991)."""

import numpy as np

from registry.methods.arrays import Bools, Floats, Ints, totals

AGES = 131
UNDATED = np.array([0.25, 0.5, 0.25])  # time spent in each calendar year between two mid-years


def belanger_events(age: Ints, year: Floats, weight: Floats) -> Floats:
    """Events at x = (D[t, x] + D[t+1, x−1] + D[t+2, x−2]) / 2.

    `age` is completed age at the first interview; `year` is 0, 1 or 2 calendar years later, or NaN.
    """
    events = np.zeros(AGES + 2)
    for later in range(3):
        share = np.where(np.isnan(year), UNDATED[later], year == later)
        events += totals(age + later, weight * share, AGES + 2)
    return events[:AGES] / 2


def belanger_exposure(age: Ints, survived: Bools, weight: Floats) -> Floats:
    """Exposure at x: the mean of those aged x − 1 at the first interview and of their survivors."""
    return totals(age + 1, weight * (1 + survived) / 2, AGES + 1)[:AGES]


def events_between(earliest: Floats, latest: Floats, weight: Floats) -> Floats:
    """Events by completed age, each spread evenly between its two ages.

    Put at the midpoint, none could fall at the first and last ages, which have exposure. An event
    on a birthday counts in the year that it ends.
    """
    span = latest - earliest
    vague = span > 1e-6
    age = np.clip(np.ceil(latest[~vague]) - 1, 0, AGES - 1).astype(int)
    spread = exact_exposure(earliest[vague], latest[vague], weight[vague] / span[vague])
    return totals(age, weight[~vague], AGES) + spread


def exposure_until(start: Floats, earliest: Floats, latest: Floats, weight: Floats) -> Floats:
    """Person-years by completed age, for lives that end anywhere between two ages."""
    vague = latest > earliest
    end, span = latest[vague], (latest - earliest)[vague]
    # Survival falls in a straight line over the span, so its years above an age are a triangle.
    half_slope = weight[vague] / span / 2
    above = [half_slope @ np.clip(end - age, 0, span) ** 2 for age in range(AGES + 1)]
    return exact_exposure(start, earliest, weight) - np.diff(above)


def exact_exposure(start: Floats, end: Floats, weight: Floats) -> Floats:
    """Person-years by completed age."""

    def lived_by(age: Floats) -> Floats:
        age = np.minimum(age, AGES - 1)
        whole = age.astype(int)
        older = weight.sum() - np.cumsum(totals(whole, weight, AGES))
        return older + totals(whole, weight * (age - whole), AGES)

    exposure = lived_by(end) - lived_by(start)
    return np.where(exposure > 1e-9 * weight.sum(), exposure, 0)
