"""What a recomputation changed, and whether any of it is hard to believe."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, RESULT
from registry.domain.settings import Settings
from registry.engine import unchecked
from registry.store import results, schema
from registry.store.results import Difference

WATCHED = ["life_expectancy", "evsi"]
SHOWN = 5
STANDARD_ERRORS = 4  # a move within this many is chance, however large
USUAL_PROGRESS = 0.25  # years of expectancy, allowed for each year missing from a series
LOOK_BACK = 10  # years


@dataclass(frozen=True)
class Changes:
    new: int = 0
    revised: int = 0
    withdrawn: int = 0
    recomputed: int = 0  # regions and periods
    largest: tuple[str, ...] = ()  # the largest revisions of life expectancy and EVSI
    alerts: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()  # of figures that are in doubt, though plausible

    def __str__(self) -> str:
        lines = [
            f"Results: {self.new:,} new, {self.revised:,} revised, {self.withdrawn:,} withdrawn "
            f"({self.recomputed:,} region-periods recomputed).",
            *(f"  {line}" for line in self.largest),
            *(f"Warning: {line}" for line in (*self.alerts, *self.warnings)),
        ]
        return "\n".join(lines)


@dataclass
class Tally:
    """Adds up differences as they are written, keeping only the headline rows."""

    settings: Settings
    prolongs: bool = True  # whether there were results already, for new ones to follow
    counts: np.ndarray = field(default_factory=lambda: np.zeros(3, int))
    units: set[tuple[object, ...]] = field(default_factory=set)
    new: list[pd.DataFrame] = field(default_factory=list)
    revised: list[pd.DataFrame] = field(default_factory=list)
    withdrawn: int = 0
    unchecked: set[str] = field(default_factory=set)  # regions

    def add(self, change: Difference) -> None:
        self.counts += [len(change.new), len(change.after), len(change.withdrawn)]
        for rows in (change.new, change.after):
            if (flagged := rows["flags"].to_numpy() & Flag.PARTS_UNCHECKED > 0).any():
                self.unchecked.update(frames.distinct(rows.region[flagged]))
        if not change.holds_any(WATCHED):
            return
        self.new.append(self._headlines(change.new))
        was = {"was": change.before.value.to_numpy(), "was_se": change.before.se.to_numpy()}
        self.revised.append(self._headlines(change.after.assign(**was)))
        self.withdrawn += int(self._headlines(change.withdrawn).value.count())

    def _headlines(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows.indicator.isin(WATCHED) & rows.age.isin(self.settings.ages)]

    def summary(self, connection: sa.Connection) -> Changes:
        new, changed, withdrawn = map(int, self.counts)
        warnings = unchecked.warnings(self.unchecked)
        counted = Changes(new, changed, withdrawn, len(self.units), warnings=warnings)
        if not self.new:
            return counted
        revised = frames.concat(self.revised)
        revised = revised[(revised.value != revised.was) & revised.was.notna()]
        alerts = _sentences(revised[self._implausible(revised)], "is revised")
        if self.prolongs and len(added := frames.concat(self.new)):
            later = _beside_earlier_years(connection, added)
            alerts += _sentences(later[self._implausible(later, later.gap)], "moves")
        if self.withdrawn:
            alerts.append(f"{self.withdrawn:,} main figures are withdrawn: see `evsi diff`.")
        largest = [line for line in _sentences(revised, "is revised") if line not in alerts]
        return replace(counted, largest=tuple(largest), alerts=tuple(alerts))

    def _implausible(self, rows: pd.DataFrame, years: pd.Series | int = 1) -> pd.Series:
        chance = STANDARD_ERRORS * np.hypot(rows.se, rows.was_se).fillna(0)
        allowed = self.settings.max_change + USUAL_PROGRESS * (years - 1)
        return ~((rows.value - rows.was).abs() <= np.maximum(chance, allowed))


def _beside_earlier_years(connection: sa.Connection, new: pd.DataFrame) -> pd.DataFrame:
    """New figures that prolong a published series, each beside the figure before it."""
    found = _looking_back(connection, new, 1)  # which is nearly always far enough
    return found if len(found) == len(new) else _looking_back(connection, new, LOOK_BACK)


def _looking_back(connection: sa.Connection, new: pd.DataFrame, span: int) -> pd.DataFrame:
    years = {int(year) - back for year in new.year.unique() for back in range(span + 1)}
    wanted = {name: new[name].unique().tolist() for name in ("region", "age")}
    rows = results.read(connection, schema.results, indicator=WATCHED, year=years, **wanted)
    rows = rows.assign(
        is_new=frames.find(rows, new, RESULT) >= 0, length=rows.year - rows.year_from
    )
    rows = frames.in_order(rows[rows.is_new | rows.value.notna()], ["year"])
    series = frames.groups(rows, [*(c for c in RESULT if "year" not in c), "length"])[0]
    before = rows[["value", "se", "year"]].groupby(series).shift()
    rows = rows.assign(was=before.value, was_se=before.se, gap=rows.year - before.year)
    return rows[rows.is_new & (~rows.is_new).groupby(series).cummax() & rows.was.notna()]


def _sentences(rows: pd.DataFrame, verb: str) -> list[str]:
    sentences = []
    size = (rows.value - rows.was).abs().fillna(np.inf).to_numpy()
    for row in rows.take(np.argsort(-size, kind="stable")[:SHOWN]).itertuples():
        period = row.year if row.year == row.year_from else f"{row.year_from}-{row.year}"
        about = [
            row.region,
            period,
            row.sex,
            *(x for x in (row.subgroup, row.measure) if x not in ("", ALL)),
        ]
        now = "no value" if np.isnan(row.value) else f"{row.value:.2f}"
        figure = f"{row.indicator} at {row.age} ({', '.join(map(str, about))})"
        sentences.append(f"{figure} {verb} from {row.was:.2f} to {now}.")
    return sentences
