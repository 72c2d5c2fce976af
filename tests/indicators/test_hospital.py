"""Every figure of hospital days and its interval, against the longhand table, on invented data."""

import numpy as np
import pytest

from tests.made_up import AGES, RATES, longhand, table
from tests.pyramid import PEOPLE, deaths, population

CAUSE, ITS_DAYS = np.linspace(0.1, 0.35, len(AGES)), np.linspace(0.5, 0.2, len(AGES))
DAYS = np.linspace(0.5, 12, len(AGES))  # a person a year


def expected(of_cause, of_others):
    """From the death rates of the cause and of all others."""
    found = {}
    for suffix, rates, days in (
        ("", of_cause + of_others, DAYS),
        ("_cause_deleted", of_others, DAYS * (1 - ITS_DAYS)),
    ):
        inside, outside = longhand(rates, days), longhand(rates, 365.25 - days)
        found |= {f"hospital_days{suffix}": inside, f"days_out_of_hospital{suffix}": outside}
        found[f"hospital_ratio{suffix}"] = outside / inside
    for code in ("hospital_days", "days_out_of_hospital"):
        found[f"{code}_change"] = found[f"{code}_cause_deleted"] - found[code]
    return found


def test_values_and_intervals(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load("population", population(), compute=False)
    lite.load("deaths", deaths(), deaths(cause="c", scale=CAUSE), compute=False)
    stays = table(days=PEOPLE * DAYS), table(days=PEOPLE * DAYS * ITS_DAYS, cause="c")
    lite.load("hospital-days", *stays)

    rates = np.array([RATES * CAUSE, RATES * (1 - CAUSE)])
    values, moved = expected(*rates), []
    for count in np.ndindex(rates.shape):  # each Poisson count, by a thousandth of its error
        nudged = rates.copy()
        nudged[count] += 1e-3 * np.sqrt(rates[count] / PEOPLE[count[1]])
        moved.append(expected(*nudged))
    found = lite.series(list(values), age=0).set_index("indicator")
    for code, value in values.items():
        se = 1e3 * np.sqrt(sum((each[code] - value) ** 2 for each in moved))
        assert found.value[code] == pytest.approx(value)
        margins = found.ci_high[code] - value, value - found.ci_low[code]
        assert margins == pytest.approx((1.96 * se,) * 2, rel=0.01), code
