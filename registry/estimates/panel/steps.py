"""A panel's interviews and deaths, as steps from one observation to the next."""

import numpy as np
import pandas as pd

from registry.domain.kinds import DEAD

LOST = "lost"
USUAL_GAP = 2.0  # years between waves, where nothing in the panel tells


def steps_of(rows: pd.DataFrame, completed_ages: bool) -> pd.DataFrame:
    """A step for each interview among the rows that `follow_up.followed` gives.

    It has its `region`, `subgroup`, `person`, `sex`, `weight`, `state`, exact age `start`,
    `completed` age, and what came next: `to` (a state, dead, unknown, lost, or "" after the last
    wave) between the ages `earliest` and `end`, `later` calendar years on.
    """
    rows = rows.assign(state=rows.state.astype(str)).reset_index(drop=True)
    rows["age"] = _exact_ages(rows) if completed_ages else rows.event_age
    histories = rows.groupby("person")[["state", "age", "event_age", "event_year", "year"]]
    following = histories.shift(-1).where(rows.awaited, axis=0)
    earliest, end = _ages_at_death(rows, following)
    dies = following.state == DEAD
    steps = rows[["region", "subgroup", "person", "sex", "weight", "state"]].assign(
        start=rows.age,
        completed=np.floor(rows.event_age),
        to=following.state.fillna(rows.awaited.map({True: LOST, False: ""})),
        earliest=following.age.mask(dies, earliest),
        end=following.age.mask(dies, end),
        later=following.event_year - rows.event_year,
    )
    return steps[~rows.dead]


def _exact_ages(rows: pd.DataFrame) -> pd.Series:
    """Exact ages: the first completed age and a half, and then by the calendar, which is surer."""
    first = rows.groupby("person")[["event_age", "event_year"]].transform("first")
    elapsed = rows.event_year - first.event_year
    return np.floor((first.event_age + elapsed).where(elapsed > 0, rows.event_age)) + 0.5


def _ages_at_death(rows: pd.DataFrame, following: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """The ages between which a death that follows each row lies: by its age, year or wave."""
    # Interviews are taken to be at mid-year.
    later, found_after = following.event_year - rows.event_year, _years_to_wave(rows, following)
    low = (later - 0.5).clip(lower=0).fillna(0)
    high = np.fmin(later + 0.5, found_after.where(found_after > low))

    stated = following.event_age
    in_whole_years = (stated[following.state == DEAD].dropna() % 1 == 0).all()
    earliest = np.maximum(stated.fillna(rows.age + low), rows.age)
    end = (stated + in_whole_years).fillna(rows.age + high)
    return earliest, np.maximum(end, earliest + 0.5 * in_whole_years)


def _years_to_wave(rows: pd.DataFrame, following: pd.DataFrame) -> pd.Series:
    """The time to the wave that found the next row, as the survivors of the same year lived it.

    Calendar years would be wrong by up to one, where fieldwork is long or changes season.
    """
    lived = (following.age - rows.age).where(following.state != DEAD)
    usual = lived.median() if (lived > 0).any() else 0
    alike = lived.groupby([rows.event_year, following.year]).transform("mean")
    calendar = (following.year - rows.event_year).where(following.year.isin(rows.year[~rows.dead]))
    return alike.where(alike > 0, np.fmax(calendar, usual or USUAL_GAP))
