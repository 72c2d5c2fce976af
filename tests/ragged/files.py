"""One file of an office: what it holds, in which style, and its rows."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from tests.ragged.country import AGES, SURVEY_BANDS, Country
from tests.ragged.geography import Geography

# Every one has the survey's edges, so that no figure depends on how a band would be split.
BANDINGS = (
    (0, 1, 5, 15, 25, 35, 45, 55, 65, 75, 85),
    (0, 1, *range(5, 95, 5)),
    (0, 15, 30, 45, 60, 65, 70, 75, 80, 85, 90),
)
SINGLE_AGES = tuple(AGES.tolist())
MEASURE = "limitation"
COLUMNS = {"hospital-days": "days"}


@dataclass(frozen=True)
class File:
    kind: str
    regions: tuple[str, ...]
    years: tuple[int, ...]
    bands: tuple[int, ...]
    """The first age of each band. The last is open."""
    sexes: tuple[str, ...] = ("female", "male")
    subgroups: tuple[str, ...] = ("all",)
    causes: tuple[str, ...] = ("all",)
    complete: bool = False
    records: bool = False
    pooled: bool = False
    stocks: bool = False
    restated: bool = False
    """Its districts are those of the latest map, whatever the year."""
    provisional: bool = False
    unknown_rows: bool = False
    """Some of its deaths are listed under an unknown region."""
    mistaken: bool = False
    """Its counts are wrong, and its load is reverted."""

    def __str__(self) -> str:
        traits = [name for name, value in vars(self).items() if value is True]
        lists = (self.regions, self.years, self.sexes, self.subgroups, self.causes)
        ages = f"{len(self.bands)} bands from {self.bands[0]}"
        return "; ".join([self.kind, *(" ".join(map(str, x)) for x in lists), ages, *traits])

    def places(self, geography: Geography) -> list[tuple[str, tuple[int, ...]]]:
        """Each region with the years of one of its figures."""
        if self.pooled:
            return [(region, self.years) for region in self.regions]
        return [
            (region, (year,))
            for region in self.regions
            for year in self.years
            if self.restated or geography.exists(region, year)
        ]

    def options(self) -> dict:
        """The options of its load."""
        if self.records and self.bands != SINGLE_AGES:
            return {"records": True, "age_bands": list(self.bands)}
        return {"records": True} if self.records else {"complete": self.complete}


def in_bands(by_age: np.ndarray, bands: tuple[int, ...]) -> np.ndarray:
    return np.add.reduceat(by_age, bands)


def rows(file: File, country: Country) -> pd.DataFrame:
    bands = SINGLE_AGES if file.records else file.bands
    labels = bands if file.records else _labels(bands)
    column = COLUMNS.get(file.kind, file.kind)
    table = []
    for region, years in file.places(country.geography):
        year = f"{years[0]}-{years[-1]}" if file.pooled else str(years[0])
        for sex in file.sexes:
            for subgroup in file.subgroups:
                for cause in file.causes:
                    values = _values(file, country, bands, region, years, (sex, subgroup, cause))
                    key = (region, year, sex, subgroup, cause)
                    table += [(*key, *cell) for cell in zip(labels, values, strict=True)]
    keys = ["year", "sex", "subgroup", "cause", "age"]
    frame = pd.DataFrame(table, columns=["region", *keys, column])

    if file.unknown_rows:
        lost = np.random.default_rng(0).binomial(frame[column], 0.03)
        unknown = frame.assign(deaths=lost).groupby(keys, sort=False)[column].sum().reset_index()
        known = frame.assign(deaths=frame[column] - lost)
        frame = pd.concat([known, unknown.assign(region="unknown")], ignore_index=True)
    if file.records:
        frame = frame[frame[column] > 0]
    elif file.complete:
        # The cause `rest` keeps its zeros, which show the file's bands.
        frame = frame[(frame[column] > 0) | (frame.cause == "rest")]
    if file.kind == "prevalence":
        frame = frame.assign(measure=MEASURE, n=400)
    if file.kind == "population":
        basis = "exposure" if file.pooled else "midyear"
        frame = frame.assign(basis="jan1" if file.stocks else basis)
    unused = [name for name in ("subgroup", "cause") if set(frame[name]) == {"all"}]
    return frame.drop(columns=unused).reset_index(drop=True)


def _values(
    file: File,
    country: Country,
    bands: tuple[int, ...],
    region: str,
    years: tuple[int, ...],
    people: tuple[str, str, str],
) -> np.ndarray:
    def total(what: str) -> np.ndarray:
        last = country.geography.years[-1]
        grounds = {y: country.geography.ground(region, min(y, last), file.restated) for y in years}
        return in_bands(sum(country.count(what, grounds[y], y, *people) for y in years), bands)

    error = 0.6 if file.mistaken else 1
    if file.kind == "prevalence":
        assert set(bands) <= set(SURVEY_BANDS)
        return error * total("disabled") / total("population")
    what = "provisional" if file.provisional else "stocks" if file.stocks else file.kind
    return np.ceil(error * total(what)).astype(int)


def _labels(bands: tuple[int, ...]) -> list[str]:
    closed = [
        str(first) if following == first + 1 else f"{first}-{following - 1}"
        for first, following in pairwise(bands)
    ]
    return [*closed, f"{bands[-1]}+"]


def declarations(geography: Geography) -> dict[str, pd.DataFrame]:
    """The files of regions, causes and groupings."""
    columns = ("parent", "first_year", "last_year", "whole", "merged_into", "split_from")
    regions = [
        {"region": code, "name": f"Invented {code}"}
        | {column: str(getattr(region, column) or "") for column in columns}
        for code, region in geography.regions.items()
    ]
    parents = {
        "cancer": "",
        "lung": "cancer",
        "bowel": "cancer",
        "heart": "",
        "road": "",
        "rest": "",
    }
    causes = [{"cause": c, "name": c.title(), "parent": parent} for c, parent in parents.items()]
    groupings = [
        {
            "grouping": "boards",
            "region": m.board,
            "member": m.member,
            "first_year": str(m.years[0]) if m.years[0] > geography.years[0] else "",
            "last_year": str(m.years[-1]) if m.years[-1] < geography.years[-1] else "",
        }
        for m in geography.memberships
    ]
    tables = {"regions": regions, "causes": causes, "groupings": groupings}
    return {kind: pd.DataFrame(table) for kind, table in tables.items() if table}
