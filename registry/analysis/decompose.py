"""A change in life expectancy by age or cause, and in EVSI by effect.

It starts from the stored tables and figures, so the parts add up to the change that is published.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from registry.analysis.cause_shares import cause_shares
from registry.analysis.selection import NoFigures, has_flag, joined_flags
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
        return "evsi" if self.series.measure else "life_expectancy"

    def cell(self, year: int) -> dict[str, str | int]:
        place = {name: code for name, code in self.series.key.items() if name != "measure"}
        return {**place, "year": year, "year_from": year - self.span.pooled + 1}

    @cached_property
    def ages(self) -> Ints:
        """Where both periods show a figure. Bands merge elsewhere, and give nothing away."""
        shown = (
            self.series.of(code, year).value.dropna().index
            for code in ("life_expectancy", self.expectancy)
            for year in self.years
        )
        return np.array(sorted(a for a in set.intersection(*map(set, shown)) if a >= self.age))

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


def _by_age(change: _Change) -> pd.DataFrame:
    parts = decomposition.by_age(*map(change.table, change.years))
    return pd.DataFrame({**change.bands, "contribution": parts, "flags": ""})


def _by_effect_and_age(change: _Change) -> pd.DataFrame:
    tables, healthy = [change.table(year) for year in change.years], []
    for table, year in zip(tables, change.years, strict=True):
        ahead = table.survivors * change.series.of("evsi", year).value[change.ages].to_numpy()
        healthy.append(ratio(ahead - next_age(ahead), table.person_years))
    parts = decomposition.mortality_and_disability(tables[0], tables[1], *healthy)
    return pd.concat(
        pd.DataFrame({"effect": effect, **change.bands, "contribution": part, "flags": ""})
        for effect, part in zip(EFFECTS, parts, strict=True)
    )


def _by_effect(change: _Change) -> pd.DataFrame:
    by_age = _by_effect_and_age(change).groupby("effect", sort=False, as_index=False)
    return by_age.contribution.sum().assign(flags="")


def _by_cause(change: _Change) -> pd.DataFrame:
    """A cause that is unknown or withheld has no contribution of its own: it lies in the rest."""
    causes, shares, marks = cause_shares(
        change.snap, [*map(change.cell, change.years)], change.ages
    )
    if change.public:
        gains = pd.concat(change.series.of("life_expectancy_gain", year) for year in change.years)
        hidden = gains.cause[has_flag(gains, "confidential") & (gains.index == change.age)]
        marks |= flags.when(np.isin(causes, hidden), flags.Flag.CONFIDENTIAL)
    shown = marks & (flags.REASONS | flags.Flag.CONFIDENTIAL) == 0
    shares = shares[:, shown]
    rest = 1 - shares.sum(axis=1, keepdims=True)
    has_rest = not shown.all() or np.abs(rest).max() > 1e-9
    if has_rest:
        shares = np.concatenate([shares, rest], axis=1)

    first, second = map(change.table, change.years)
    rate_changes = shares[1] * second.rate - shares[0] * first.rate
    parts = decomposition.by_cause(first, second, rate_changes).sum(axis=1)
    names = [",".join(flags.names(int(bits))) for bits in marks]
    rows = pd.DataFrame({"cause": [*causes, OTHER], "contribution": np.nan, "flags": [*names, ""]})
    rows.loc[np.append(shown, has_rest), "contribution"] = parts
    return (rows if has_rest else rows[:-1]).assign(age=change.age)


_WAYS: dict[str, tuple[tuple[str, ...], Callable[[_Change], pd.DataFrame]]] = {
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


def _described(change: _Change, parts: pd.DataFrame) -> pd.DataFrame:
    span = change.span
    ends = [change.series.of(change.expectancy, y)["flags"][change.age] for y in change.years]
    key = {**change.series.key, "pooled": span.pooled, "start": span.start, "end": span.end}
    rows = pd.DataFrame({**key, "age": change.age}, index=range(len(parts)))
    rows[list(parts.columns)] = parts.reset_index(drop=True)
    return rows.assign(flags=[joined_flags(*ends, of_part) for of_part in parts["flags"]])
