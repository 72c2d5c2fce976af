"""The invented laws of the fictional country: who dies, of what, and who is disabled.

Arrays are (region, year, sex, age); those by cause have a first axis of causes.
"""

import numpy as np
from scipy.special import expit

from registry.methods.arrays import Floats, Numbers

YEARS = np.arange(2009, 2024)
SEXES = ("female", "male")
AGES = np.array([0, 1, *range(5, 100, 5)])
WIDTHS = np.diff(AGES, append=102)
MIDDLES = AGES + WIDTHS / 2

_TIME = (YEARS - YEARS[0])[:, None, None]
_MALE = np.array([0.0, 1.0])[:, None]


def _bump(peak: float, spread: float) -> Floats:
    return np.exp(-0.5 * ((MIDDLES - peak) / spread) ** 2)


# A cause's weight among deaths, among hospital days, and among disabilities, by age.
CAUSES: dict[str, tuple[Floats, Floats, float]] = {
    "cancer": (0.02 + 0.42 * _bump(63, 19), 0.02 + 0.16 * _bump(62, 18), 0.04),
    "heart": (0.01 + 0.30 * _bump(95, 25), 0.01 + 0.13 * _bump(85, 22), 0.09),
    "stroke": (0.005 + 0.11 * _bump(90, 20), 0.005 + 0.08 * _bump(88, 18), 0.05),
    "respiratory": (0.02 + 0.09 * _bump(92, 18), 0.06 + 0.05 * _bump(90, 15), 0.06),
    "mental": (0.015 + 0.04 * _bump(97, 12), 0.12 + 0.35 * _bump(35, 20), 0.14),
    "musculoskeletal": (0.002 + 0.008 * _bump(85, 20), 0.03 + 0.08 * _bump(70, 20), 0.27),
    "external": (0.035 + 0.75 * _bump(22, 15), 0.08 + 0.10 * _bump(20, 12), 0.07),
    "other": (0.15 + 1.5 * _bump(0, 2), 0.30 + 0 * MIDDLES, 0.28),
}


def death_rates(frailty: Floats) -> Floats:
    """Infancy, accidents and ageing; falling every year, except in an epidemic in 2020."""
    ageing = (1.05e-5 + 2.6e-5 * _MALE) * np.exp((0.102 - 0.0090 * _MALE) * MIDDLES)
    young = np.where(AGES == 0, 0.0033, 8e-5) + (1 + 3 * _MALE) * 1.2e-4 * _bump(27, 12)
    old = 1 + 0.45 * expit((MIDDLES - 88) / 4)
    progress = np.exp(-(0.011 + 0.005 * _MALE) * _TIME)
    epidemic = 1 + 0.08 * (YEARS == 2020)[:, None, None] * (AGES >= 60)
    return frailty[:, None, None, None] * (ageing * old + young) * progress * epidemic


def population(sizes: Floats, rates: Floats) -> Floats:
    """Nearly stationary under the first year's mortality, and slowly ageing."""
    hazard = rates[:, :1] * WIDTHS
    people = WIDTHS * np.exp(hazard / 2 - hazard.cumsum(axis=-1) - 0.004 * MIDDLES)
    people *= (sizes / people.sum(axis=(1, 2, 3)))[:, None, None, None]
    return np.ceil(people * np.exp(_TIME * 0.012 * (MIDDLES / 90) ** 2))


def death_shares(frailty: Floats) -> Floats:
    """Circulatory disease recedes fastest, and weighs most where mortality is high."""
    recedes = np.array([cause in ("heart", "stroke") for cause in CAUSES])[
        :, None, None, None, None
    ]
    tilt = (np.exp(-0.02 * _TIME) * frailty[:, None, None, None] ** 0.8) ** recedes
    weights = np.array([deaths for deaths, _, _ in CAUSES.values()])[:, None, None, None] * tilt
    return np.repeat(weights / weights.sum(axis=0), len(SEXES), axis=3)


def hospital_rates() -> Floats:
    """Days a person a year: (cause, sex, age)."""
    days = (0.35 + 2.0 * (AGES == 0) + 0.045 * np.exp(0.058 * MIDDLES)) * (1 + 0.1 * _MALE)
    weights = np.array([stays for _, stays, _ in CAUSES.values()])
    return (weights / weights.sum(axis=0))[:, None] * days


def disability(age: Floats, male: Numbers, year: Numbers, frailty: Floats | float = 1.0) -> Floats:
    """The prevalence of any limitation, which comes a little later each year."""
    onset = 77 + 0.22 * (year - YEARS[0]) + male - 14 * np.log(frailty)
    return 0.035 + 0.9 * expit((age - onset) / 13)


def severe_share(age: Floats) -> Floats:
    return 0.2 + 0.45 * expit((age - 85) / 8)
