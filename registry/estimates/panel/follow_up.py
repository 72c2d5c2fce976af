"""Which stretches of a panel count: a death does only where a survivor would have too.

Rows are interviews and deaths, in order of person and age, with `dead` and the wave's `order`.
"""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import UNKNOWN
from registry.methods.arrays import Ints

MOST_SKIPPING = 0.25  # of repeat interviews; beyond it, people are seen each in their own time
LONG_GAP = 0.95  # the quantile of gaps within which survivors are taken to have been seen again
ROUNDING = 0.01  # years of age
_WAVE = ["region", "year", "wave"]


def is_staggered(rows: pd.DataFrame) -> bool:
    """Whether its years of interviews are not waves: many people pass over one and come back."""
    seen = rows[~rows.dead]
    wave = seen.year.rank(method="dense")
    passed = (wave.groupby(seen.person).shift(-1) - wave)[wave < wave.max() - 1].dropna()
    return bool((passed > 1).sum() > MOST_SKIPPING * len(passed))


def followed(rows: pd.DataFrame, year_from: int, year: int) -> pd.DataFrame:
    """What was so in those years. `awaited` marks the interviews whose sequel counts."""
    seen = rows[~rows.dead]
    if len(seen.drop_duplicates(["year", "order"])) == 1:  # no calendar: only ages tell the time
        return rows.assign(awaited=rows.person.duplicated(keep="last") | ~rows.person.duplicated())

    # Where nobody is interviewed n + 1 times, only deaths could follow an nth interview.
    visits = seen.groupby("person").cumcount()
    awaited = visits < max(visits.max(), 1)
    if is_staggered(rows):
        gaps = seen.groupby("person").year.diff()
        awaited &= seen.year + gaps.quantile(LONG_GAP, "higher") <= seen.year.max()
    rows = rows.assign(awaited=awaited.reindex(rows.index, fill_value=False))

    # Deaths after the last wave go first, so that they change no figure until another arrives.
    rows, _ = _until(rows, seen.year.max())
    rows, absent = _until(rows[rows.dead | (rows.year >= year_from)], year)
    return frames.in_order(frames.concat([rows, absent]), ["person", "dead", "event_age"])


def _until(rows: pd.DataFrame, year: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows up to that year's wave, and one for each person who missed it but lived on."""
    within = ~rows.dead & (rows.year <= year)
    seen = _with_time_left(rows[within])
    sequels = rows[~within].drop_duplicates("person")
    sequels = sequels[sequels.person.isin(seen.person)]
    last = seen.drop_duplicates("person", keep="last").set_index("person", drop=False)
    last = last.loc[sequels.person].set_axis(sequels.index)

    lived_on = (
        ~sequels.dead
        | (sequels.event_year > last.final_year)
        | (sequels.event_age - last.event_age > last.most_left)
    )
    in_a_wave = frames.isin(sequels, rows[~rows.dead], _WAVE)
    undated = sequels.event_year.isna() & sequels.event_age.isna()
    died = last.awaited & ~lived_on & ~(undated & in_a_wave & (sequels.year > year))
    found_in = sequels.year.where(in_a_wave, _next_wave(seen.year, last.year, sequels.event_year))
    deaths = sequels.assign(year=np.minimum(found_in, last.final_year))[died]

    absent = last.assign(
        state=UNKNOWN,
        year=last.final_year,
        event_year=last.event_year + last.final_year - last.year,
        event_age=last.event_age + last.usually_left,
        awaited=False,
    )[last.awaited & lived_on]
    return frames.concat([seen[rows.columns], deaths]), absent[rows.columns]


def _with_time_left(seen: pd.DataFrame) -> pd.DataFrame:
    """Interviews, with the years from each to the last wave, as those seen at both lived them."""
    wave = seen.groupby(["year", "order"]).ngroup()
    part = [seen.region, seen.sex]
    final, final_year = (of.groupby(part).transform("max") for of in (wave, seen.year))
    final_age = seen.event_age.where(wave == final).groupby(seen.person).transform("max")
    left = (final_age - seen.event_age).groupby([wave, final])
    slack = 1 if (seen.event_age % 1 == 0).all() else ROUNDING
    return seen.assign(
        awaited=seen.awaited & (wave < final),
        final_year=final_year,
        most_left=left.transform("max") + slack,
        usually_left=left.transform("quantile", 0.5, "lower").fillna(final_year - seen.year),
    )


def _next_wave(waves: pd.Series, last_seen: pd.Series, died_in: pd.Series) -> Ints:
    """The year of the first wave that could have found each death."""
    years = np.unique(waves)
    return years.take(np.searchsorted(years, np.fmax(last_seen + 1, died_in)), mode="clip")
