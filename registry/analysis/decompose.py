"""A change in life expectancy by age or cause, and in EVSI by effect.

It starts from the stored tables and figures, so the parts add up to the change that is published.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from registry.analysis.cause_shares import cause_shares
from registry.analysis.selection import NoFigures, joined_flags
from registry.analysis.snapshot import Snapshot
from registry.analysis.spans import Span
from registry.analysis.time_series import Comparison, TimeSeries, time_series
from registry.domain import flags
from registry.domain.errors import EvsiError
from registry.methods import decomposition, life_table
from registry.methods.arrays import Floats, Ints, next_age, ratio
from registry.methods.life_table import LifeTable

EFFECTS = ("mortality", "disability")
OTHER = ""  # the cause of the row that holds whatever is not listed
_Columns = dict[str, Any]


@dataclass(frozen=True)
class _Change:
    snap: Snapshot
    series: TimeSeries
    span: Span
    age: int
    public: bool

    @property
    def years(self) -> tuple[int, int]:
        return self.span.start, self.span.end

    @property
    def expectancy(self) -> str:
        return "evsi" if self.series.key["measure"] else "life_expectancy"

    def cell(self, year: int) -> dict[str, str | int]:
        place = {name: code for name, code in self.series.key.items() if name != "measure"}
        return {**place, "year": year, "year_from": year - self.span.pooled + 1}

    @cached_property
    def ages(self) -> Ints:
        """The ages at which both periods show a figure. Other bands merge, so give nothing away."""
        codes = ("life_expectancy", self.expectancy)
        shown = (set(self.series.values(code, year)) for code in codes for year in self.years)
        return np.array(sorted(age for age in set.intersection(*shown) if age >= self.age))

    def table(self, year: int) -> LifeTable:
        """The stored table on those ages, with the same survivors and expectancies."""
        stored = self.snap.life_tables(**self.cell(year)).set_index("age")
        if stored.empty:
            raise NoFigures(f"The life table of {year} is incomplete. `evsi series` says why.")
        kept = stored.loc[self.ages]
        survivors = kept.survivors.to_numpy()
        ahead = survivors * kept.life_expectancy.to_numpy()
        return life_table.from_survivors(
            self.ages, survivors, ahead - next_age(ahead), self.snap.settings.conventions
        )

    @property
    def bands(self) -> dict[str, Ints | Floats]:
        return {"age": self.ages, "age_to": np.append(self.ages[1:] - 1, np.nan)}


def _by_age(change: _Change) -> _Columns:
    return {**change.bands, "contribution": decomposition.by_age(*map(change.table, change.years))}


def _by_effect_and_age(change: _Change) -> _Columns:
    tables, healthy = [change.table(year) for year in change.years], []
    for table, year in zip(tables, change.years, strict=True):
        evsi = change.series.values("evsi", year)
        ahead = table.survivors * [evsi[age] for age in change.ages]
        healthy.append(ratio(ahead - next_age(ahead), table.person_years))
    parts = decomposition.mortality_and_disability(tables[0], tables[1], *healthy)
    bands = {name: np.tile(ages, len(EFFECTS)) for name, ages in change.bands.items()}
    return {
        "effect": np.repeat(EFFECTS, len(change.ages)),
        **bands,
        "contribution": np.ravel(parts),
    }


def _by_effect(change: _Change) -> _Columns:
    by_age = _by_effect_and_age(change)
    sums = pd.Series(by_age["contribution"]).groupby(by_age["effect"], sort=False).sum()
    return {"effect": EFFECTS, "contribution": sums.to_numpy()}


def _by_cause(change: _Change) -> _Columns:
    """A cause that is unknown or withheld has no contribution of its own: it lies in the rest."""
    cells = [change.cell(year) for year in change.years]
    causes, shares, marks = cause_shares(change.snap, cells, change.ages)
    if change.public:
        gains = change.series.over(change.years, "life_expectancy_gain", change.age)
        hidden = [row.cause for row in gains if "confidential" in row.flags]
        marks |= flags.when(np.isin(causes, hidden), flags.Flag.CONFIDENTIAL)
    shown = marks & (flags.REASONS | flags.Flag.CONFIDENTIAL) == 0
    shares = shares[:, shown]
    rest = 1 - shares.sum(axis=1, keepdims=True)
    if not shown.all() or np.abs(rest).max() > 1e-9:
        shares = np.concatenate([shares, rest], axis=1)
        causes, marks, shown = [*causes, OTHER], np.append(marks, 0), np.append(shown, True)

    first, second = map(change.table, change.years)
    rate_changes = shares[1] * second.rate - shares[0] * first.rate
    parts = np.full(len(causes), np.nan)
    parts[shown] = decomposition.by_cause(first, second, rate_changes).sum(axis=1)
    names = [",".join(flags.names(int(bits))) for bits in marks]
    return {"cause": causes, "contribution": parts, "flags": names}


_WAYS: dict[str, tuple[tuple[str, ...], Callable[[_Change], _Columns]]] = {
    "age": (("life_expectancy",), _by_age),
    "cause": (("life_expectancy", "life_expectancy_gain"), _by_cause),
    "effect": (("life_expectancy", "evsi"), _by_effect),
    "effect-age": (("life_expectancy", "evsi"), _by_effect_and_age),
}


def decompose(snap: Snapshot, by: str, asked: Comparison, *, rounded: bool = True) -> pd.DataFrame:
    """Contributions in years, for each population and measure that has the two periods.

    The frame's `attrs["notes"]` say which were left out or cut short, and why.
    """
    if by not in _WAYS:
        raise EvsiError(f'A change cannot be split by "{by}". Use one of: {", ".join(_WAYS)}.')
    indicators, split = _WAYS[by]
    parts, notes = [], []
    for series in time_series(snap, indicators, asked):
        try:
            if indicators[-1] not in series.indicators:
                raise NoFigures(f"It has no {indicators[-1]}. `evsi status` says what is missing.")
            change = _Change(snap, series, series.span(asked), series.age(asked), asked.public)
            parts.append(_described(change, split(change)))
            note = change.span.note
        except NoFigures as refusal:
            note = str(refusal)
        if note:
            notes.append(f"{', '.join(filter(None, series.key.values()))}: {note}")
    if not parts:
        raise NoFigures("\n".join(notes) or "No such figures pool that many years.")
    rows = pd.concat(parts, ignore_index=True)
    if asked.public and rounded:
        code = "evsi" if "evsi" in indicators else "life_expectancy"
        rows["contribution"] = snap.rounded(rows.contribution, code, difference=True)
    rows.attrs["notes"] = notes
    return rows


def _described(change: _Change, parts: _Columns) -> pd.DataFrame:
    """The contributions, each with the series' key, the years, and the flags of both ends."""
    span, ends = change.span, change.series.over(change.years, change.expectancy, change.age)
    key = {**change.series.key, "pooled": span.pooled, "start": span.start, "end": span.end}
    of_parts = parts.get("flags", [""] * len(parts["contribution"]))
    joined = [joined_flags(*(row.flags for row in ends), each) for each in of_parts]
    return pd.DataFrame({**key, "age": change.age, **parts, "flags": joined})
