"""The true values of a figure, from the invented counts of its ground."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from tests.ragged import longhand
from tests.ragged.country import AGES, SURVEY_BANDS
from tests.ragged.files import SINGLE_AGES, in_bands
from tests.ragged.handover import Handover
from tests.ragged.longhand import Bands

EXPECTANCIES = ("life_expectancy", "evsi", "life_expectancy_gain", "hospital_days")
RATES = (
    "crude_death_rate",
    "standardised_death_rate",
    "premature_death_rate",
    "years_of_life_lost",
    "smr",
)
INDICATORS = (*EXPECTANCIES, *RATES, "prevalence")


class Figure(NamedTuple):
    indicator: str
    region: str
    year_from: int
    year: int
    sex: str
    subgroup: str
    cause: str
    age: int

    @property
    def years(self) -> range:
        return range(self.year_from, self.year + 1)


@dataclass(frozen=True)
class Place:
    """A region's ground in each year of a period. All the counts of a figure are of one place."""

    grounds: tuple[tuple[int, frozenset[int]], ...]
    sex: str
    subgroup: str
    provisional_years: tuple[int, ...] = ()


class Oracle:
    """A figure may have several true values, since the files leave some choices open.

    These are its bands, among those that some of the files share, and for a district whose past was
    restated, the old map or the new one.
    """

    def __init__(self, handover: Handover) -> None:
        self.handover = handover
        self.geography = handover.country.geography
        files = handover.standing
        self.restated_years = {year for file in files if file.restated for year in file.years}
        self.bandings = _shared({file.bands for file in files if file.kind != "prevalence"})
        self.survey_starts = {file.bands[0] for file in files if file.kind == "prevalence"}
        self.final = self._counted(provisional=False)
        self.still_provisional = self._counted(provisional=True) - self.final
        self.total = cache(self._total)
        self.places = cache(self._places)

    def values(self, figure: Figure) -> Iterator[float]:
        people = (figure.years, figure.sex, figure.subgroup)
        for place in self.places(figure.region, *people):
            if figure.indicator == "prevalence":
                yield from (by_age[figure.age] for by_age in self._prevalences(place))
                continue
            for banding in self.bandings:
                if figure.age in banding:
                    yield from self._on_bands(figure, place, banding[banding.index(figure.age) :])

    def _on_bands(self, figure: Figure, place: Place, bands: Bands) -> Iterator[float]:
        if len(bands) > len(SINGLE_AGES) / 4 and figure.indicator != "years_of_life_lost":
            return  # No population comes by single age.
        cause = figure.cause or "all"
        deaths, people = self.total("deaths", place, cause), self.total("population", place)
        match figure.indicator:
            case "life_expectancy":
                yield longhand.life_expectancy(deaths, people, bands)
            case "life_expectancy_gain":
                every = self.total("deaths", place)
                without = longhand.life_expectancy(every - deaths, people, bands)
                yield without - longhand.life_expectancy(every, people, bands)
            case "evsi":
                for prevalence in self._prevalences(place):
                    healthy = [1 - prevalence[age] for age in bands]
                    yield longhand.weighted_years(deaths, people, bands, healthy)
            case "hospital_days":
                days = longhand.ratios(self.total("hospital-days", place), people, bands)
                yield longhand.weighted_years(deaths, people, bands, days)
            case _:
                yield from self._rates(figure, place, bands)

    def _rates(self, figure: Figure, place: Place, bands: Bands) -> Iterator[float]:
        cause = figure.cause or "all"
        deaths, people = self.total("deaths", place, cause), self.total("population", place)
        match figure.indicator:
            case "crude_death_rate":
                yield longhand.crude_rate(deaths, people, bands)
            case "standardised_death_rate":
                yield longhand.standardised_rate(deaths, people, bands)
            case "premature_death_rate":
                yield longhand.standardised_rate(deaths, people, bands, longhand.AGE_LIMIT)
            case "years_of_life_lost":
                yield longhand.years_of_life_lost(deaths, bands)
            case "smr" if reference := self.geography.reference(figure.region):
                for parent in self.places(reference, figure.years, figure.sex, figure.subgroup):
                    counts = self.total("deaths", parent, cause), self.total("population", parent)
                    yield longhand.smr(deaths, people, bands, longhand.ratios(*counts, bands))

    def _prevalences(self, place: Place) -> Iterator[np.ndarray]:
        """The prevalence at each single age, which is that of its survey band."""
        band = np.searchsorted(SURVEY_BANDS, AGES, side="right") - 1
        sexes = ("female", "male") if place.sex == "all" else (place.sex,)
        cells = [[Place((one,), sex, place.subgroup) for sex in sexes] for one in place.grounds]
        people, disabled = (
            np.array([[in_bands(self.total(what, c), SURVEY_BANDS) for c in row] for row in cells])
            for what in ("population", "disabled")
        )
        # A year whose population is not loaded takes another's, which may be of other ground.
        lenders = [range(len(cells))]
        if len({plots for _, plots in place.grounds}) > 1:
            lenders += product(range(len(cells)), repeat=len(cells))
        both = disabled.sum(axis=1) / people.sum(axis=1)
        for chosen in lenders:
            weights = people[list(chosen)]
            for by_band in (
                np.average(disabled / people, axis=(0, 1), weights=weights),
                np.average(both, axis=0, weights=weights.sum(axis=1)),
            ):
                yield by_band[band]
                if 15 in self.survey_starts:
                    yield np.where(AGES < 15, by_band[1] / 2, by_band[band])

    def _places(self, region: str, years: range, sex: str, subgroup: str) -> list[Place]:
        if not set(years) <= set(self.geography.years):
            return []
        choices = []
        for year in years:
            maps = (False, True) if year in self.restated_years else (False,)
            grounds = dict.fromkeys(self.geography.ground(region, year, new) for new in maps)
            choices.append([(year, ground) for ground in grounds])
        periods = list(product(*choices))
        if self.handover.gap_unseen:
            # Nothing tells P from its districts, so a figure made only of theirs is fair.
            gap = {self.geography.undeclared}
            periods += [tuple((y, ground - gap) for y, ground in period) for period in periods]
        versions = {tuple(y for y in years if (region, (y,)) in self.still_provisional)}
        if (region, tuple(years)) in self.final:
            versions.add(())
        return [
            Place(period, sex, subgroup, version)
            for period, version in product(dict.fromkeys(periods), versions)
        ]

    def _total(self, what: str, place: Place, cause: str = "all") -> np.ndarray:
        total = np.zeros(len(AGES))
        for year, ground in place.grounds:
            stale = what == "deaths" and year in place.provisional_years
            array = "provisional" if stale else what
            people = (place.sex, place.subgroup, cause)
            total += self.handover.country.count(array, ground, year, *people)
        return total

    def _counted(self, provisional: bool) -> set[tuple[str, tuple[int, ...]]]:
        return {
            place
            for file in self.handover.standing
            if file.kind == "deaths" and file.provisional == provisional
            for place in file.places(self.geography)
        }


def _shared(bandings: set[Bands]) -> list[Bands]:
    """The edges that any of these bandings share, from the first age that they all reach."""
    shared = {
        tuple(sorted(set.intersection(*map(set, some))))
        for size in (1, 2, 3, 4)
        for some in combinations(bandings, size)
    }
    return sorted(shared, key=lambda bands: (-len(bands), bands))
