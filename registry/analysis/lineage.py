"""Which loaded slices a figure rests on."""

from dataclasses import replace

import numpy as np
import pandas as pd

from registry.analysis.snapshot import Snapshot
from registry.domain import frames, scales
from registry.domain.kinds import ALL, CELL, EVERY_CAUSE
from registry.domain.rows import Rows
from registry.engine import plan
from registry.estimates.family import Family
from registry.indicators.catalogue import INDICATORS, family_of
from registry.store import facts, schema

SUBJECT = ["region", "year", "year_from", "sex", "subgroup", "measure", "cause"]
_TEXT = ["kind", "region", "sex", "subgroup", "measure", "cause"]


def family_behind(code: str) -> Family:
    """An indicator's family, less the kinds that only its other indicators read."""
    family = family_of(code)
    indicator = INDICATORS[code]
    reads = tuple(kind for kind in family.reads if kind not in indicator.ignores)
    return replace(family, reads=reads) if indicator.ignores else family


def slices_around(snap: Snapshot, years: range) -> pd.DataFrame:
    """Those years' slices, and every wave of the panels."""
    yearly = [kind for kind in schema.FACTS if kind != "panel"]
    return Rows.concat(
        facts.current_slices(snap.connection, kinds, these, as_of=snap.as_of)
        for kinds, these in ((yearly, years), (["panel"], None))
    ).frame()


def origins(
    snap: Snapshot, family: Family, subjects: pd.DataFrame, slices: pd.DataFrame
) -> pd.DataFrame:
    """Each of a family's `subjects`, beside the `origin` of each slice that it can rest on.

    `slices` are all those that were current together. One whose `origin` is null is not reported.
    """
    served = _serving(snap, family, slices)
    return _pairs(snap, family, subjects, served)[[*SUBJECT, "origin"]].drop_duplicates()


def _serving(snap: Snapshot, family: Family, slices: pd.DataFrame) -> pd.DataFrame:
    """Each slice, once for each region (`within`), sex, subgroup and cause that it can serve."""
    classifications = snap.classifications
    slices = slices[slices.kind.isin(family.reads)].astype(dict.fromkeys(_TEXT, str))
    across = family.across_regions or bool(plan.widening(family, classifications, snap.settings))
    slices = slices.assign(
        pooled_too=_pooled_too(slices), serves_cause=_cause_served(slices, across)
    )
    upward = slices.merge(snap.geography.containers(set(slices.region)).frame(categorical=False))
    totals = upward[upward.sex != ALL].assign(serves_sex=ALL)
    served = pd.concat([upward.assign(serves_sex=upward.sex), totals], ignore_index=True)
    if not (across or family.by_wave):
        weights_parts = (served.kind == "population") & ("prevalence" in family.reads)
        served = served[~_under_loaded_total(served) | weights_parts]
    served = scales.served(served[served.origin.notna()], classifications)
    served = served.assign(span=served.year - served.year_from)
    stocks = served[served.basis == "jan1"]  # a 1 January stock also ends the year before
    served = pd.concat([served, stocks.assign(year=stocks.year - 1)])
    causes = classifications.cause_tree.lineage(set(served.serves_cause), "serves_cause")
    return served.merge(causes.rename(columns={"within": "up_cause"}))


def _pairs(
    snap: Snapshot, family: Family, subjects: pd.DataFrame, served: pd.DataFrame
) -> pd.DataFrame:
    """Each subject beside each slice that serves its people, cause, measure and period."""
    if family.by_wave:  # every wave bears on every period
        waves = served[served.kind == "panel"].drop(columns="year")
        served = pd.concat([served, waves.merge(subjects.year.drop_duplicates(), how="cross")])
    # One model is fitted to both sexes of a panel, whose members may change subgroup.
    on = ["within", "up_cause", *([] if family.by_wave else ["serves_sex", "subgroup"])]
    served = served[[*on, "year", "span", "pooled_too", "measure", "origin"]].drop_duplicates()
    served = served.rename(columns={"year": "its_year", "measure": "its_measure"})
    scopes = {
        r: plan.scope(family, r, snap.classifications, snap.settings) for r in {*subjects.region}
    }
    asked = subjects.assign(within=subjects.region.map(scopes), serves_sex=subjects.sex)
    asked = pd.concat([asked.assign(up_cause=ALL), asked.assign(up_cause=asked.cause)])
    asked["its_year"] = list(map(range, asked.year_from, asked.year + 1))
    asked = asked.explode("its_year").astype({"its_year": int})
    pairs = asked.merge(served, on=[*on, "its_year"])
    pairs = pairs[(pairs.its_measure == "") | (pairs.its_measure == pairs.measure)]
    same_period = (pairs.its_year == pairs.year) & (pairs.span == pairs.year - pairs.year_from)
    # A pooled slice serves one period, in place of its years.
    periods = zip(pairs.year_from, pairs.year, pairs.pooled_too, strict=True)
    replaced = np.array([(first, last) in pooled for first, last, pooled in periods], bool)
    return pairs[((pairs.span == 0) & ~replaced) | same_period]


def _pooled_too(slices: pd.DataFrame) -> pd.Series:
    """For each slice, the periods for which the same thing was also loaded pooled."""
    series, _ = frames.groups(slices, _TEXT)
    pooled = (slices.year_from < slices.year).to_numpy()
    found: dict[int, tuple[tuple[int, int], ...]] = {}
    for each, first, last in np.column_stack([series, slices.year_from, slices.year])[pooled]:
        found[each] = (*found.get(each, ()), (first, last))
    return pd.Series([found.get(each, ()) for each in series.tolist()], slices.index, object)


def _cause_served(slices: pd.DataFrame, every: bool) -> pd.Series:
    """Each slice's cause; `all` if any figure can use it, as when the total is a sum of causes."""
    place = ["kind", *CELL, "measure"]
    has_total = frames.find(slices, slices[slices.cause == ALL], place) >= 0
    complete = frames.find(slices, slices[slices.cause == EVERY_CAUSE], place) >= 0
    return slices.cause.mask(slices.cause.isin(["", ALL]) | (complete & ~has_total) | every, ALL)


def _under_loaded_total(served: pd.DataFrame) -> pd.Series:
    """Whether each slice is a part of a total that was itself loaded, and so is not added up."""
    key = ["kind", "year", "year_from", "within", "serves_sex", "subgroup", "measure", "cause"]
    loaded = (served.region == served.within) & (served.stored_by != facts.EMPTY)
    whole = loaded & (served.sex == served.serves_sex)
    has_whole = frames.find(served, served[whole], key) >= 0
    has_same_sex = frames.find(served, served[loaded], [*key, "sex"]) >= 0
    return (has_whole & ~whole) | (has_same_sex & ~loaded)
