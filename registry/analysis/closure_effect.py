"""How much life expectancy would change if its table were closed with the population."""

from dataclasses import dataclass

import numpy as np

from registry.analysis.snapshot import Snapshot
from registry.domain.flags import REASONS, Flag
from registry.domain.kinds import ALL
from registry.estimates.mortality.tables import life_tables
from registry.indicators import mortality
from registry.methods.life_table import remaining

MATTERS = 0.1  # years: enough to show in a published figure
_OLD_ENOUGH = 95  # from this open age on, it never does


@dataclass(frozen=True)
class ClosureEffect:
    """The largest change among the sexes, at the table's first age. It is usually negative."""

    region: str
    year: int
    sex: str
    open_age: int
    change: float

    def __str__(self) -> str:
        return (
            f"The life table of {self.region} in {self.year} is open at {self.open_age}, and its "
            f"population goes further. `evsi settings life_table.closure=population` would change "
            f"life expectancy by {self.change:+.1f} years ({self.sex})."
        )


def closure_effect(snap: Snapshot, region: str, year_from: int, year: int) -> ClosureEffect | None:
    """The effect of that closure; None if it is negligible, impossible, or already made."""
    rows = snap.life_tables(region=region, year=year, year_from=year_from, subgroup=ALL)
    stored = rows.groupby("sex")
    if snap.settings.closure == "population" or not (stored.age.max() < _OLD_ENOUGH).any():
        return None
    present = stored.life_expectancy.first()
    trial = Snapshot(snap.connection, snap.as_of)
    trial.settings = snap.settings.changed({"life_table.closure": "population"})
    effects = []
    for tables in life_tables(trial.inputs(mortality.FAMILY, region, year_from, year)):
        first = tables.flags[:, 0]
        closed = (first & Flag.CLOSED_WITH_POPULATION > 0) & (first & REASONS == 0)
        keys, life = tables.keys, remaining(tables.table)[:, 0]
        for row in np.flatnonzero(closed & (keys.subgroup == ALL) & keys.sex.isin(present.index)):
            sex, open_age = keys.sex[row], int(tables.table.ages[-1])
            effects.append(ClosureEffect(region, year, sex, open_age, life[row] - present[sex]))
    largest = max(effects, key=lambda effect: abs(effect.change), default=None)
    return largest if largest and abs(largest.change) >= MATTERS else None
