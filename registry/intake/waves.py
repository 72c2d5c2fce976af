"""The waves of a panel: which one found each row, and its year."""

import numpy as np
import pandas as pd

from registry.domain.kinds import DEAD
from registry.intake.table import Table

PERSON = ["region", "measure", "person"]
DEATHS_ONLY = " (deaths)"  # ends the label of a wave that a file gives no interviews for


def assign_waves(table: Table) -> None:
    """Give each row its wave, and the wave's year, which is that of its last interviews."""
    rows = table.rows
    interview_year = rows.event_year.mask(rows.state == DEAD)
    if named := "wave" in rows:
        table.reject(rows.wave == "", "wave", "the cell is empty", "Name the wave that found it")
    else:
        year = _year_found(rows, interview_year)
        rows["wave"] = year.map("{:.0f}".format).mask(year.isna(), "deaths").astype("category")
    by_wave = [rows.region, rows.measure, rows.wave]
    year = interview_year.groupby(by_wave).transform("max")
    deaths_only = year.isna() & named
    year = year.fillna(rows.event_year.groupby(by_wave).transform("max"))
    table.reject(year.isna(), "year", "no row of this wave has a year", "Give --set year=YEAR")
    table.stop_if_faulty()
    rows["year"] = rows["year_from"] = year.astype(np.int16)
    if deaths_only.any():  # under the wave's own label, they would replace its interviews
        label = rows.wave.astype(str)
        apart = label.str.removesuffix(DEATHS_ONLY) + DEATHS_ONLY
        rows["wave"] = label.mask(deaths_only, apart).astype("category")


def _year_found(rows: pd.DataFrame, interview_year: pd.Series) -> pd.Series:
    """The year of each row's wave, in a file with no waves: each year of interviews is one.

    A death belongs to the wave that found it: the first after the person's last interview. So a
    death in the year of an earlier wave never replaces that wave.
    """
    last_seen = interview_year.groupby([rows[name] for name in PERSON]).transform("max")
    earliest = np.fmax(last_seen + 1, rows.event_year).fillna(0).to_numpy()
    year = interview_year.to_numpy(copy=True)
    for members in rows.groupby(["region", "measure"]).indices.values():
        dead = np.isnan(year[members])
        if len(waves := np.unique(year[members[~dead]])):
            following = np.searchsorted(waves, earliest[members[dead]])
            year[members[dead]] = waves.take(following, mode="clip")
    return pd.Series(year, rows.index)
