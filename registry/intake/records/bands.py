"""From the counts to a tidy table: age bands, totals, and the zeros that no record states."""

import math

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import counted, listed
from registry.domain.kinds import ALL, MAX_AGE, PLACE, UNKNOWN, band_label
from registry.intake.parsing.ages import UNKNOWN_AGE
from registry.intake.parsing.text import words
from registry.intake.reading import limits
from registry.intake.reading.limits import check_limit
from registry.intake.reading.sheet import as_text
from registry.intake.records.batch import CODES, Findings
from registry.intake.records.tally import AMOUNT, KEY, Tally, added_up
from registry.intake.table import ROW, SHEET, VALUE_HEADER, Table
from registry.intake.texts import without_unused

OPEN_AGE = 110
_CODED = ["region", "sex", "subgroup"]
_CHANCE = 10  # records expected, above which a place with none was more likely left out
_STORED_CAUSES = 60  # about the most that ICD codes are grouped into


def fill(findings: Findings, tally: Tally, counts: pd.DataFrame) -> None:
    """Gives the table its rows: the counts, banded, with zeros. No stated band is cut."""
    table, stated = findings.table, tally.bands
    wanted = table.mapping.age_bands or range(OPEN_AGE + 1)
    starts = sorted({0, *(age for age in wanted if not any(a < age <= b for a, b in stated))})
    if not all(0 <= age < MAX_AGE for age in starts):
        raise table.refusal("age_bands has an impossible age", "Give the first age of each band")
    bands = (np.searchsorted(starts, np.arange(MAX_AGE + 1), "right") - 1).astype(np.int16)
    counts["age"] = np.append(bands, np.int16(UNKNOWN_AGE))[counts.age]
    if len(starts) <= OPEN_AGE or counts.age.max() == OPEN_AGE:
        counts = added_up(counts, KEY)

    everyone, every_cause = (_is_whole(table, name) for name in ("subgroup", "cause"))
    if everyone and "subgroup" in table.headers:
        named = ~counts.subgroup.isin([UNKNOWN, ALL])
        counts = frames.concat([counts[named], _total(counts, "subgroup")])
    vague = (counts.age == UNKNOWN_AGE) | (counts.region == UNKNOWN) | (counts.sex == UNKNOWN)
    places = _places(findings, counts, tally.records)
    causes = frames.distinct(counts.cause)
    stored_causes = min(len(causes), _STORED_CAUSES) if every_cause else len(causes)
    size = len(places) * len(starts) * stored_causes
    remedy = findings.advice("records_too_many", "age")
    check_limit(table.file, size, limits.MAX_ROWS, "counts, with its zeros", remedy)

    # A complete list needs every age for one cause only: the other zeros follow from it.
    extra, dense = [], counts[["year", "cause", ROW]].drop_duplicates(["year", "cause"])
    if every_cause and causes != [ALL] and not vague.any():
        extra, counts = [_total(counts, "cause")], counts[counts.cause != ALL]
        dense = extra[0][["year", "cause", ROW]].drop_duplicates("year")
    elif every_cause:  # no total, which would share out its unknowns otherwise than its causes do
        unplaced = counts.loc[vague, ["year", "cause", ROW]].drop_duplicates(["year", "cause"])
        extra = [_zeros(places.drop_duplicates("year"), unplaced, 1)]
        dense = dense.drop_duplicates("year")
    parts = [counts, *extra, _zeros(places, dense, len(starts))]
    del counts, extra
    table.rows = _as_text(table, added_up(frames.concat(parts), KEY), starts)
    table.mapping = table.mapping.model_copy(update={"complete": every_cause})


def _is_whole(table: Table, name: str) -> bool:
    """Whether the records are of every subgroup, or of every cause."""
    mapping = table.mapping
    names = {name, words(table.headers.get(name, name))}
    filtered = names & mapping.columns_in("keep", "exclude")
    limited = filtered or mapping.set.get(name, ALL) != ALL
    return not limited or (name == "cause" and mapping.complete)


def _total(counts: pd.DataFrame, name: str) -> pd.DataFrame:
    return added_up(counts.assign(**{name: frames.constant(ALL, len(counts))}), KEY)


def _places(findings: Findings, counts: pd.DataFrame, records: int) -> pd.DataFrame:
    """The places to store: those with records, and those small enough to have had none."""
    table = findings.table
    found = added_up(counts[[*PLACE, AMOUNT]], PLACE).astype(dict.fromkeys(_CODED, str))
    margins = [found.groupby(name)[AMOUNT].sum().drop(UNKNOWN, errors="ignore") for name in PLACE]
    check_limit(table.file, math.prod(map(len, margins)), limits.MAX_ROWS // 10, "places")
    places = pd.MultiIndex.from_product([margin.index for margin in margins]).to_frame(index=False)
    with_total = ALL in margins[-1] and len(margins[-1]) > 1  # each record is in two subgroups
    expected = np.full(1, float(2 * records if with_total else records))
    for margin in margins:
        expected = np.outer(expected, margin / (margin.sum() or 1)).ravel()
    exists = map(table.classifications.geography.exists, places.region, places.year)
    is_due = np.fromiter(exists, bool) | (frames.find(places, found, ["region", "year"]) >= 0)
    places, expected = places[is_due], expected[is_due]
    absent = frames.find(places, found, PLACE) < 0
    doubtful = absent & (expected > _CHANCE) & (not table.mapping.complete)
    if doubtful.any():
        names = [" ".join(map(str, row[:3])) for row in places[doubtful].head(99).to_numpy()]
        note = f"no record, where many were expected: {listed(list(dict.fromkeys(names)), 4)}"
        findings.query(f"{note}. Nothing is stored there", "records_absent", "region", names[0])
    if zeros := int((absent & ~doubtful).sum()):
        table.note(f"Took as zeros {counted(zeros, 'slice')} with no record.")
    return places[~doubtful]


def _zeros(places: pd.DataFrame, causes: pd.DataFrame, bands: int) -> pd.DataFrame:
    slices = places.merge(causes, on="year").astype(dict.fromkeys(_CODED, "category"))
    rows = slices.take(np.arange(len(slices)).repeat(bands)).reset_index(drop=True)
    ages = np.tile(np.arange(bands, dtype=np.int16), len(slices))
    return rows.assign(age=ages, year=rows.year.astype(np.int16), **{AMOUNT: 0.0})


def _as_text(table: Table, counts: pd.DataFrame, starts: list[int]) -> pd.DataFrame:
    ends = [*(start - 1 for start in starts[1:]), math.nan]
    # A number alone would be taken for the start of a band.
    labels = [f"{a}-{b}" if a == b else band_label(a, b) for a, b in zip(starts, ends, strict=True)]
    rows = counts[[ROW, *CODES]]
    for name in CODES:
        rows[name] = without_unused(rows[name].array)
    rows["age"] = without_unused(frames.coded(counts.age.to_numpy() + 1, [UNKNOWN, *labels]))
    for name, numbers in (("year", counts.year), (table.kind.value, counts[AMOUNT])):
        codes, values = pd.factorize(numbers)
        rows[name] = frames.coded(codes, map(as_text, values.tolist()))
    rows[SHEET] = rows[VALUE_HEADER] = frames.constant("", len(rows))
    return rows
