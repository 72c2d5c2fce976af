"""An invented country of small areas, whose deaths by sex, cause and age are known."""

import numpy as np
import pandas as pd

from tests import made_up

AGES = np.array([0, 1, *range(5, 95, 5)])
SEXES = ["female", "male"]
SIZES = {"A": 2e3, "B": 4e3, "C": 8e3, "D": 15e3, "E": 30e3, "F": 50e3, "G": 70e3, "H": 100e3}
PARENT = "P"
_WIDTHS = np.diff(AGES, append=95)
_MIDDLES = AGES + _WIDTHS / 2


def _rising(at_70, slope):
    return at_70 * np.exp(slope * (_MIDDLES - 70))


def _peaking(most, age, spread):
    return most * np.exp(-(((_MIDDLES - age) / spread) ** 2) / 2)


# Each cause's ICD-10 code, its deaths per 100,000 by age, and men's rate over women's.
CAUSES = {
    "lung": ("C34", _peaking(260, 80, 13), 2.0),
    "colon": ("C18", _rising(90, 0.07), 1.5),
    "other_cancer": ("C80", _rising(380, 0.06) + 2, 1.3),
    "heart": ("I21", _rising(220, 0.11), 2.0),
    "heart_failure": ("I50", _rising(180, 0.14), 1.2),
    "pneumonia": ("J18", _rising(60, 0.13) + 0.5, 1.5),
    "dementia": ("G30", _rising(40, 0.17), 0.9),
    "liver": ("K70", _peaking(35, 62, 12), 2.5),
    "suicide": ("X70", 14.0 * (AGES >= 15), 3.0),
    "road": ("V43", _peaking(9, 22, 6) + 4, 3.0),
    "perinatal": ("P07", 250.0 * (AGES == 0), 1.2),
    "other": ("N28", _rising(200, 0.09) + 6 + 100 * (AGES == 0), 1.3),
}


def invent(seed, sizes=SIZES):
    """People by (area, sex, age), and deaths by (area, sex, cause, age)."""
    rng = np.random.default_rng(seed)
    tilt = rng.normal(0, 0.006, (len(sizes), 1, 1))
    old = np.array([[84], [80]])
    shape = _WIDTHS * np.exp(tilt * _MIDDLES) / (1 + np.exp((_MIDDLES - old) / 6))
    shape *= rng.lognormal(0, 0.08, shape.shape)
    size = np.array([*sizes.values()])[:, None, None]
    people = np.ceil(size * shape / shape.sum(axis=(1, 2), keepdims=True))
    rates = np.array(
        [[rate * 2 / (1 + r), rate * 2 * r / (1 + r)] for _, rate, r in CAUSES.values()]
    )
    return people, rng.poisson(people[:, :, None] * rates.swapaxes(0, 1) / 1e5)


def load(registry, people, deaths, sizes=SIZES):
    def rows(name, values, **axes):
        index = pd.MultiIndex.from_product(axes.values(), names=list(axes))
        return pd.DataFrame({name: values.ravel(), "year": 2020}, index).reset_index()

    codes = [code for code, _, _ in CAUSES.values()]
    place = {"region": list(sizes), "sex": SEXES}
    causes = pd.DataFrame({"cause": list(CAUSES), "name": list(CAUSES), "icd10": codes})
    registry.load("regions", made_up.regions(**dict.fromkeys(sizes, PARENT)), compute=False)
    registry.load("causes", causes, compute=False)
    registry.load("population", rows("population", people, **place, age=AGES), compute=False)
    coded = [f"{code}.9" for code in codes]
    registry.load("deaths", rows("deaths", deaths, **place, cause=coded, age=AGES), complete=True)
    return registry
