"""A panel's interviews and deaths, as stretches of life from one observation to the next."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, DEAD, HEALTHY, SEXES, UNKNOWN
from registry.indicators.inputs import Inputs
from registry.indicators.panel_follow_up import followed, is_staggered
from registry.indicators.prevalences import break_flags
from registry.indicators.respondents import members, to_population
from registry.intake.respondents import wave_order

LOST = "lost"
PART = ["region", "sex"]
LEAST_FOLLOWED = 0.25  # of first interviews; under it, two years are one wave's fieldwork
USUAL_GAP = 2.0  # years between waves, where nothing in the panel tells


@dataclass(frozen=True)
class Panel:
    """One region, span of waves, subgroup and measure.

    `steps` has a row for each interview: `person`, `sex`, `weight`, `state`, exact age `start`,
    `completed` age, and what came next: `to` (a state, dead, unknown, lost, or "" after the last
    wave) between the ages `earliest` and `end`, `later` calendar years on.
    """

    cell: dict[str, object]
    steps: pd.DataFrame
    sexes: tuple[str, ...]  # those that have results
    flags: int

    @property
    def states(self) -> list[str]:
        seen = {*self.steps.state, *self.steps.to} - {HEALTHY, DEAD, UNKNOWN, LOST, ""}
        return [HEALTHY, *sorted(seen)]

    @property
    def first_age(self) -> int:
        return int(self.steps.start.min()) // 5 * 5

    def of(self, sex: str) -> pd.DataFrame:
        return self.steps if sex == ALL else self.steps[self.steps.sex == sex]

    def keys(self, sex: str, states: list[str] | None = None) -> pd.DataFrame:
        return pd.DataFrame([self.cell | {"sex": sex, "state": state} for state in states or [""]])


def panels(inputs: Inputs) -> list[Panel]:
    return list(_each_panel(inputs))


def _each_panel(inputs: Inputs) -> Iterator[Panel]:
    rows = inputs.rows("panel")
    rows = rows.assign(dead=rows.state == DEAD, order=wave_order(rows))
    rows["person"] = frames.groups(rows, ["region", "person"])[0]
    rows = frames.in_order(rows, ["measure", "person", "dead", "event_age", "year", "order"])
    rows["subgroup"] = rows.groupby(["measure", "person"]).subgroup.transform("first")
    for (measure, subgroup), own in rows.groupby(["measure", "subgroup"]):
        for region, units in inputs.units.groupby("region"):
            there = own[own.region.isin(inputs.known.region_tree.family(str(region)))]
            cell = {"region": region, "measure": measure, "subgroup": subgroup}
            yield from _of_region(
                inputs, cell, there, set(zip(units.year_from, units.year, strict=True))
            )


def _of_region(
    inputs: Inputs, cell: dict[str, object], rows: pd.DataFrame, wanted: set[tuple[int, int]]
) -> Iterator[Panel]:
    def made_up_of(loaded: pd.DataFrame) -> tuple[pd.DataFrame, tuple[str, ...]]:
        pairs = set(zip(loaded.region, loaded.sex, strict=True))
        tree = inputs.known.region_tree
        parts = {sex: members(str(cell["region"]), sex, pairs, tree) for sex in (*SEXES, ALL)}
        used = {pair for found in parts.values() for pair in found}
        return (
            rows[pd.MultiIndex.from_frame(rows[PART]).isin(used)],
            tuple(sex for sex, found in parts.items() if found),
        )

    waves = rows[~rows.dead].drop_duplicates([*PART, "year"])
    whole, _ = made_up_of(waves)
    years = sorted({int(year) for year in whole.year[~whole.dead]})
    whole_span = set(zip(years[:1], years[-1:], strict=True))
    for first, last in sorted({*whole_span, *pairwise(years)} & wanted):
        # A part that was not followed in these years would be in the total by name only.
        held = waves[waves.year.between(first, last)]
        own, sexes = made_up_of(held[held.duplicated(PART)] if first < last else held)
        if sexes:
            no_waves = (first, last) not in whole_span and is_staggered(own)
            yield _panel(
                inputs,
                cell | {"year_from": first, "year": last},
                followed(own, first, last),
                sexes,
                Flag.NO_FOLLOW_UP * no_waves,
            )


def _panel(
    inputs: Inputs, cell: dict[str, object], rows: pd.DataFrame, sexes: tuple[str, ...], flags: int
) -> Panel:
    rows = rows.assign(state=rows.state.astype(str)).reset_index(drop=True)
    mode = inputs.settings.panel_ages
    completed = mode == "completed" or (
        mode == "auto" and (rows.event_age[~rows.dead] % 1 == 0).all()
    )
    steps = _steps(rows, _interview_ages(rows, completed), completed)

    first = steps.drop_duplicates("person")
    entrants = rows.loc[first.index]
    scaled = to_population(entrants, inputs.yearly_exposure, cell["year_from"], cell["year"])
    steps["weight"] *= steps.person.map((scaled / entrants.weight).fillna(1).set_axis(first.person))
    steps["weight"] /= steps.weight[first.index].mean() or 1

    awaited = first.to[first.to != ""]
    alive = ~steps.to.isin([DEAD, LOST, ""])
    flags |= int(break_flags(inputs.known, pd.DataFrame([cell]))[0])
    flags |= Flag.COMPLETED_AGES * completed
    if not alive.any() or (awaited != LOST).mean() < LEAST_FOLLOWED:
        flags |= Flag.NO_FOLLOW_UP
    return Panel(cell, steps, sexes, flags)


def _interview_ages(rows: pd.DataFrame, completed: bool) -> pd.Series:
    """A completed age is half a year short. Later ones follow the calendar, which is surer."""
    if not completed:
        return rows.event_age
    first = rows.groupby("person")[["event_age", "event_year"]].transform("first")
    elapsed = rows.event_year - first.event_year
    return np.floor((first.event_age + elapsed).where(elapsed > 0, rows.event_age)) + 0.5


def _steps(rows: pd.DataFrame, age: pd.Series, completed: bool) -> pd.DataFrame:
    rows = rows.assign(age=age)
    histories = rows.groupby("person")[["state", "age", "event_age", "event_year", "year"]]
    following = histories.shift(-1).where(rows.awaited, axis=0)
    steps = rows[["person", "sex", "weight", "state"]].assign(
        start=age,
        completed=np.floor(rows.event_age),
        to=following.state,
        earliest=following.age,
        end=following.age,
        later=following.event_year - rows.event_year,
    )
    waves = rows.year[~rows.dead]
    steps["to"] = steps.to.fillna(rows.awaited.map({True: LOST, False: ""}))

    dies = steps.to == DEAD
    gap = (
        np.nan_to_num(
            (steps.end - steps.start)[~dies].median() if steps.end[~dies].notna().any() else 0
        )
        or USUAL_GAP
    )
    # Interviews are taken to be at mid-year; a death comes before the wave that found it.
    horizon = (
        (following.year - rows.event_year).where(following.year.isin(waves)).where(lambda h: h > 0)
    )
    low = (steps.later - 0.5).clip(lower=0).fillna(0)
    high = np.fmin(steps.later + 0.5, horizon.where(horizon > low)).fillna(gap)
    stated = following.event_age
    in_whole_years = (stated[dies].dropna() % 1 == 0).all()
    earliest = np.maximum(stated.fillna(age + low), age)
    end = (stated + in_whole_years).fillna(age + high)
    steps["earliest"] = steps.earliest.mask(dies, earliest)
    steps["end"] = steps.end.mask(dies, np.maximum(end, earliest + 0.5 * in_whole_years))
    return steps[~rows.dead]
