"""What a recomputation changed, and whether any of it is hard to believe."""

from dataclasses import dataclass, field, replace

import numpy as np
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.flags import Flag
from registry.domain.kinds import RESULT, figure_named
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.engine import unchecked
from registry.methods.arrays import Bools, Ints, filled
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
    new: list[Rows] = field(default_factory=list)
    revised: list[Rows] = field(default_factory=list)
    withdrawn: int = 0
    unchecked: set[str] = field(default_factory=set)  # regions

    def add(self, change: Difference) -> None:
        self.counts += [len(change.new), len(change.after), len(change.withdrawn)]
        for rows in (change.new, change.after):
            if (flagged := rows.flags & Flag.PARTS_UNCHECKED > 0).any():
                self.unchecked.update(frames.distinct(rows.region[flagged]))
        self.new.append(self._headlines(change.new))
        was = {"was": change.before.value, "was_se": change.before.se}
        self.revised.append(self._headlines(change.after.assign(**was)))
        self.withdrawn += int(np.isfinite(self._headlines(change.withdrawn).value).sum())

    def _headlines(self, rows: Rows) -> Rows:
        return rows[rows.indicator.isin(WATCHED) & np.isin(rows.age, self.settings.ages)]

    def summary(self, connection: sa.Connection) -> Changes:
        new, changed, withdrawn = map(int, self.counts)
        warnings = unchecked.warnings(self.unchecked)
        counted = Changes(new, changed, withdrawn, len(self.units), warnings=warnings)
        if not self.new:
            return counted
        revised = Rows.concat(self.revised)
        revised = revised[(revised.value != revised.was) & ~np.isnan(revised.was)]
        alerts = _sentences(revised[self._implausible(revised)], "is revised")
        if self.prolongs and len(added := Rows.concat(self.new)):
            later = _beside_earlier_years(connection, added)
            alerts += _sentences(later[self._implausible(later, later.gap)], "moves")
        if self.withdrawn:
            alerts.append(f"{self.withdrawn:,} main figures are withdrawn: see `evsi diff`.")
        largest = [line for line in _sentences(revised, "is revised") if line not in alerts]
        return replace(counted, largest=tuple(largest), alerts=tuple(alerts))

    def _implausible(self, rows: Rows, years: Ints | int = 1) -> Bools:
        chance = STANDARD_ERRORS * filled(np.hypot(rows.se, rows.was_se), 0)
        allowed = self.settings.max_change + USUAL_PROGRESS * (years - 1)
        return ~(abs(rows.value - rows.was) <= np.maximum(chance, allowed))


def _beside_earlier_years(connection: sa.Connection, new: Rows) -> Rows:
    """New figures that prolong a published series, each beside the figure before it."""
    found = _looking_back(connection, new, 1)  # which is nearly always far enough
    return found if len(found) == len(new) else _looking_back(connection, new, LOOK_BACK)


def _looking_back(connection: sa.Connection, new: Rows, span: int) -> Rows:
    years = {year - back for year in frames.distinct(new.year) for back in range(span + 1)}
    wanted = {name: frames.distinct(new[name]) for name in ("region", "age")}
    rows = results.read(connection, schema.results, indicator=WATCHED, year=years, **wanted)
    rows = rows.assign(is_new=frames.isin(rows, new, RESULT), length=rows.year - rows.year_from)
    series = [*(name for name in RESULT if "year" not in name), "length"]
    rows = frames.in_order(rows[rows.is_new | ~np.isnan(rows.value)], [*series, "year"])
    before = rows[np.arange(len(rows)) - 1]
    prolongs = rows.is_new & (frames.groups(rows, series).so_far(~rows.is_new) > 0)
    rows = rows.assign(was=before.value, was_se=before.se, gap=rows.year - before.year)
    return rows[prolongs & ~np.isnan(rows.was)]


def _sentences(rows: Rows, verb: str) -> list[str]:
    """A sentence for each of the largest moves."""
    sentences, size = [], filled(abs(rows.value - rows.was), np.inf)
    for row in rows[np.argsort(-size, kind="stable")[:SHOWN]].records():
        now = "no value" if np.isnan(row["value"]) else f"{row['value']:.2f}"
        sentences.append(f"{figure_named(row)} {verb} from {row['was']:.2f} to {now}.")
    return sentences
