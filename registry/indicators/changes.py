"""What a recomputation changed, and whether any of it is hard to believe."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.kinds import ALL, RESULT
from registry.domain.settings import Settings
from registry.store import results, schema
from registry.store.results import Difference

WATCHED = ["life_expectancy", "evsi"]
SHOWN = 5
STANDARD_ERRORS = 4  # a move within this many is chance, however large


@dataclass(frozen=True)
class Changes:
    new: int = 0
    revised: int = 0
    withdrawn: int = 0
    recomputed: int = 0  # regions and periods
    largest: tuple[str, ...] = ()  # the largest revisions of life expectancy and EVSI
    alerts: tuple[str, ...] = ()

    def __str__(self) -> str:
        lines = [
            f"Results: {self.new:,} new, {self.revised:,} revised, {self.withdrawn:,} withdrawn "
            f"({self.recomputed:,} region-periods recomputed).",
            *(f"  {line}" for line in self.largest),
            *(f"Warning: {line}" for line in self.alerts),
        ]
        return "\n".join(lines)


@dataclass
class Tally:
    """Adds up differences as they are written, keeping only the headline rows."""

    settings: Settings
    counts: np.ndarray = field(default_factory=lambda: np.zeros(3, int))
    units: set[tuple[object, ...]] = field(default_factory=set)
    new: list[pd.DataFrame] = field(default_factory=list)
    revised: list[pd.DataFrame] = field(default_factory=list)

    def add(self, change: Difference) -> None:
        self.counts += [len(change.new), len(change.after), len(change.withdrawn)]
        self.new.append(self._headlines(change.new))
        was = {"was": change.before.value.to_numpy(), "was_se": change.before.se.to_numpy()}
        self.revised.append(self._headlines(change.after.assign(**was)))

    def _headlines(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows.indicator.isin(WATCHED) & rows.age.isin(self.settings.ages)]

    def summary(self, connection: sa.Connection) -> Changes:
        if not self.new:
            return Changes(recomputed=len(self.units))
        revised = frames.concat(self.revised)
        revised = revised[(revised.value != revised.was) & revised.was.notna()]
        alerts = [
            *_sentences(revised[self._implausible(revised)], "is revised"),
            *_sentences(
                (year := self._beside_last_year(connection))[self._implausible(year)],
                "moves in one year",
            ),
        ]
        new, changed, withdrawn = map(int, self.counts)
        return Changes(
            new,
            changed,
            withdrawn,
            len(self.units),
            tuple(_sentences(revised, "is revised")),
            tuple(alerts),
        )

    def _beside_last_year(self, connection: sa.Connection) -> pd.DataFrame:
        new = frames.concat(self.new)
        earlier = new.assign(year=new.year - 1, year_from=new.year_from - 1)
        wanted = {name: earlier[name].unique().tolist() for name in ("region", "year", "age")}
        stored = results.read(connection, schema.results, indicator=WATCHED, **wanted)
        at = frames.find(earlier, stored, RESULT)
        # Within one load there is nothing published to contradict.
        at[frames.find(earlier, new, RESULT) >= 0] = -1
        before = stored.take(at[at >= 0])
        return (
            new[at >= 0]
            .assign(was=before.value.to_numpy(), was_se=before.se.to_numpy())
            .dropna(subset="was")
        )

    def _implausible(self, rows: pd.DataFrame) -> pd.Series:
        chance = STANDARD_ERRORS * np.hypot(rows.se, rows.was_se).fillna(0)
        return ~((rows.value - rows.was).abs() <= np.maximum(chance, self.settings.max_change))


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
        sentences.append(
            f"{row.indicator} at {row.age} ({', '.join(map(str, about))}) {verb} from {row.was:.2f} to {now}."
        )
    return sentences
