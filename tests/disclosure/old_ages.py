"""Invented areas with few deaths at 85 and over, which anyone can read off a life expectancy."""

import pandas as pd

from tests import made_up
from tests.made_up import RATES
from tests.offices import withheld

OLD_PEOPLE = 30
BANDS = [0, 45, 65, 85]
YOUNGER_DEATHS = list(50_000 * RATES[[5, 12, 16]])


def load_old_deaths(registry, years=2020, column="regions", compute=True, **deaths):
    """Each code's deaths at 85 and over. `column` may be `subgroup`, of the one region A."""

    def tables(code, **counts):
        place = {"regions": "A"} | {column: code}
        return made_up.table(years=years, ages=BANDS, **place, **counts)

    people = [tables(code, population=[*[50_000] * 3, OLD_PEOPLE]) for code in deaths]
    died = [tables(code, deaths=[*YOUNGER_DEATHS, count]) for code, count in deaths.items()]
    registry.load("population", pd.concat(people), compute=False)
    registry.load("deaths", pd.concat(died), compute=compute)


def hidden(registry, column="region", **filters):
    return set(withheld(registry.series("life_expectancy", age=85, **filters))[column])


def public_deaths(registry, **filters):
    """In the open band, life expectancy is the population over the deaths. P has four areas."""
    rows = registry.series("life_expectancy", age=85, public=True, **filters).dropna(subset="value")
    return {
        row.region: round(OLD_PEOPLE * (4 if row.region == "P" else 1) / row.value)
        for row in rows.itertuples()
    }
