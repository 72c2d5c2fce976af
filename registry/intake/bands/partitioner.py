"""Age bands: from a file's rows to one gapless set for each slice.

Slices that have the same bands are treated together, so the work is done once for each pattern.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import Caution
from registry.domain.flags import Flag
from registry.domain.frames import split
from registry.domain.kinds import ALL, MAX_AGE, UNKNOWN
from registry.intake.answers.catalogue import advice
from registry.intake.bands import mismatches
from registry.intake.bands.partition import Partition, Span, finest_partition
from registry.intake.bands.proportions import valued_in_all_states
from registry.intake.bands.totals import INHERITED, allowance
from registry.intake.parsing.ages import ALL_AGES, UNKNOWN_AGE
from registry.intake.table import Table
from registry.intake.values.cells import in_place
from registry.methods.arrays import Bools, Floats, Ints

_TOTAL, _UNKNOWN = Span(ALL_AGES, MAX_AGE), Span(UNKNOWN_AGE, MAX_AGE)
_ROUNDED_SHARE = 0.005


@dataclass(frozen=True)
class _Pattern:
    """Slices with the same bands, and values in the same ones. Each band has a row in each."""

    rows: dict[Span, Ints]
    valued: dict[Span, bool]
    sparse: bool  # rows of unknown sex or region are only there to be shared out

    def positions(self, spans: Iterable[Span]) -> Ints:
        return np.array([self.rows[span] for span in spans], np.int64)


class Partitioner:
    """Keeps each slice's finest bands, checks its totals, and fills or refuses its gaps."""

    def __init__(self, table: Table, key: list[str]) -> None:
        self.table, self.mapping, self.key = table, table.mapping, key
        table.rows = frames.in_order(table.rows, [*key, "age", "age_to"])
        self.values: Floats = table.values(table.kind.value)
        self.flags = table.rows["flags"].to_numpy(copy=True)
        self.kept = np.ones(len(self.values), bool)
        self.fillers: dict[Span, list[Ints]] = {}  # for each band, a row of each slice without it
        self.fillings: dict[Span, list[Span]] = {}
        self.unexplained = 0
        self.compared: dict[Span, dict[int, float]] = {}  # the wrong rows, and their sums
        self.zeros_doubted = False
        self.patterns = list(self._patterns())
        self.file_bands = sorted({s for p in self.patterns for s in p.rows if s.start >= 0})
        self.file_bands[:0] = self._younger_bands()

    def _younger_bands(self) -> list[Span]:
        """The usual bands from the mapping's `first_age` up to the file's first band."""
        first = self.mapping.first_age
        if first is None or not self.file_bands or first >= (end := self.file_bands[0].start):
            return []
        starts = [first, *(age for age in (1, *range(5, end, 5)) if first < age < end)]
        return [Span(start, stop) for start, stop in pairwise([*starts, end])]

    def run(self) -> None:
        table = self.table
        for pattern in self.patterns:
            self._settle(pattern)
        for span in filter(self.compared.get, self.compared):
            mismatches.doubt_totals(table, span, self.compared[span])
        if table.kind.additive and self.compared and not any(self.compared.values()):
            table.agree("The age bands add up to the totals and wider groups beside them.")
        if self.unexplained:
            table.warn(
                f"{self.unexplained:,} totals for all ages exceed their bands, by under "
                f"{mismatches.UNLISTED_SHARE:.0%}. The bands are used."
            )
        if self.flags.any():
            table.rows["flags"] = self.flags
        added = self._filler_rows() if self.fillers else None
        table.leave_out(~self.kept, "totals and wider age groups, beside the finer ones")
        if ALL_AGES in table.values("age"):
            table.rows["age"] = table.rows.age.replace(ALL_AGES, 0)
        if added is not None:
            table.rows = frames.in_order(frames.concat([table.rows, added]), [*self.key, "age"])

    def _patterns(self) -> Iterator[_Pattern]:
        table = self.table
        _, first = frames.groups(table.rows, self.key)
        sizes = np.diff(first, append=len(table.rows))
        age = table.values("age")
        end = np.nan_to_num(table.values("age_to") + 1, nan=MAX_AGE).astype(np.int16)
        valued = valued_in_all_states(table)
        sparse = table.has("region", UNKNOWN) | table.has("sex", UNKNOWN)
        marks = (age.astype(np.int32) * 256 + end) * 4 + valued * np.int8(2) + sparse
        for same_size in split(pd.factorize(sizes)[0]):
            at = first[same_size, None] + np.arange(sizes[same_size[0]])  # a line for each slice
            at = at[np.lexsort(marks[at].T[::-1])]
            for alike in np.split(at, np.flatnonzero(np.diff(marks[at], axis=0).any(axis=1)) + 1):
                one = alike[0]
                spans = list(map(Span, age[one].tolist(), end[one].tolist()))
                yield _Pattern(
                    dict(zip(spans, alike.T, strict=True)),
                    dict(zip(spans, valued[one].tolist(), strict=True)),
                    bool(sparse[one[0]]),
                )

    def _settle(self, pattern: _Pattern) -> None:
        bands = {span: valued for span, valued in pattern.valued.items() if span.start >= 0}
        fills = self.mapping.complete and bool(self.file_bands)
        only_total = pattern.valued.get(_TOTAL, not bands) and not any(bands.values())
        if _TOTAL in pattern.rows and only_total and not (fills and self._is_zero(pattern)):
            self.kept[pattern.positions(span for span in pattern.rows if span != _TOTAL)] = False
            return
        youngest = self.file_bands[0].start if fills else min(bands, default=[MAX_AGE])[0]
        partition = finest_partition(bands, Span(youngest, MAX_AGE))
        kept = {*partition.bands, _UNKNOWN}
        others = [span for span in pattern.rows if span not in kept]
        if others:
            self.kept[pattern.positions(others)] = False
        fitting = [self._fits(pattern, span, partition) for span in others if pattern.valued[span]]
        if all(fitting) and not pattern.sparse:
            for gap in partition.gaps:
                self._close(pattern, gap, partition)

    def _is_zero(self, pattern: _Pattern) -> bool:
        return not self.values[pattern.rows[_TOTAL]].any()

    def _fits(self, pattern: _Pattern, span: Span, partition: Partition) -> bool:
        """Checks a wide band against the kept ones. False if it overlaps without holding them."""
        parts = [band for band in partition.bands if span.holds(band)]
        crossed = [band for band in partition.bands if span.meets(band) and not span.holds(band)]
        if crossed and not self.mapping.partial_ages:
            problem = f"ages {span} overlap ages {crossed[0]}"
            remedy = mismatches.for_overlap(span, crossed[0], pattern.rows, partition.bands)
            self._reject(pattern.rows[span], "age", problem, remedy)
            return False
        if parts and not crossed:
            self.flags[pattern.positions(parts)] |= self.flags[pattern.rows[span]] & INHERITED
            check = self._misses_sum if self.table.kind.additive else self._outside_range
            wrong = check(pattern, span, parts)
            sums = np.nansum(self.values[pattern.positions(parts)], axis=0)
            found = zip(pattern.rows[span][wrong], sums[wrong], strict=True)
            self.compared.setdefault(span, {}).update(found)
        return True

    def _misses_sum(self, pattern: _Pattern, span: Span, parts: list[Span]) -> Bools:
        years = sum(band.end - band.start for band in parts if pattern.valued[band])
        whole = years == span.end - max(span.start, 0)
        if self.mapping.complete:
            whole = all(pattern.valued[band] for band in parts) and not self.file_bands[0].start
        if span == _TOTAL and _UNKNOWN in pattern.rows:
            parts = [*parts, _UNKNOWN]
            whole &= pattern.valued[_UNKNOWN] or not self.mapping.partial_ages
        total = self.values[pattern.rows[span]]
        excess = total - np.nansum(self.values[pattern.positions(parts)], axis=0)
        slack = allowance(self.table, total, len(parts))
        short = whole & (excess > slack)
        if span == _TOTAL and self.mapping.partial_ages:
            slight = short & (excess < mismatches.UNLISTED_SHARE * total + slack)
            self.unexplained += int(slight.sum())
            short &= ~slight
        return short | (excess < -slack)

    def _outside_range(self, pattern: _Pattern, span: Span, parts: list[Span]) -> Bools:
        """The prevalence of a wide band is a mean of those within it."""
        mean, terms = self.values[pattern.rows[span]], self.values[pattern.positions(parts)]
        outside = (mean < terms.min(0) - _ROUNDED_SHARE) | (mean > terms.max(0) + _ROUNDED_SHARE)
        return outside & (span != _TOTAL and not self.mapping.partial_ages)

    def _close(self, pattern: _Pattern, gap: Span, partition: Partition) -> None:
        inner, any_row = gap.end < MAX_AGE, next(iter(pattern.rows.values()))
        if self.mapping.complete or (self.mapping.partial_ages and inner):
            self._check_zeros(pattern, gap, partition)
            filling = self._filling(gap)
            for span in filling:
                self.fillers.setdefault(span, []).append(any_row)
            if filling:
                return
        if self.mapping.partial_ages:
            return
        if not inner and self.table.kind.name == "prevalence" and gap.start >= 75:
            said = f"ages {gap} have no prevalence. EVSI needs them, or `evsi load health-ratios`."
            self.table.notes += {Caution(said)} - {*self.table.notes}
            return
        problem = f"{'a gap' if inner else 'no open band'}: ages {gap} are missing"
        last = partition.bands[-1] if partition.bands and not inner else None
        remedy = advice(
            "gap",
            "Otherwise, add the missing rows",
            events="cause" in self.table.kind.parts and self.table.kind.additive,
            last=last and str(last),
            start=last and str(last.start),
        )
        beside = [*(band for band in partition.bands if band >= gap), *partition.bands[-1:]]
        self._reject(pattern.rows[beside[0]] if beside else any_row, "age", problem, remedy)

    def _check_zeros(self, pattern: _Pattern, gap: Span, partition: Partition) -> None:
        around = [b for b in partition.bands if gap.start == b.end or gap.end == b.start]
        supposed = self.mapping.complete and not self.mapping.records  # a record's absence is sure
        if supposed and len(around) == 2 and not self.zeros_doubted:
            after, least = pattern.rows[around[1]], self.values[pattern.positions(around)].min(0)
            self.zeros_doubted = mismatches.doubt_zeros(self.table, gap, after, least)

    def _filling(self, gap: Span) -> list[Span]:
        """The file's bands within a gap, and what they leave; none if they leave an open one."""
        if gap not in self.fillings:
            found = finest_partition({s: True for s in self.file_bands if gap.holds(s)}, gap)
            closed = all(rest.end < MAX_AGE for rest in found.gaps)
            self.fillings[gap] = [*found.bands, *found.gaps] if closed else []
        return self.fillings[gap]

    def _filler_rows(self) -> pd.DataFrame:
        like = [np.concatenate(each) for each in self.fillers.values()]
        age, end = np.repeat([*self.fillers], [*map(len, like)], axis=0).T
        zero = self.table.mapping.complete
        self.table.note(f"Took {len(age):,} absent rows as {'zeros' if zero else 'missing'}.")
        return self.table.rows.take(np.concatenate(like)).assign(
            age=age.astype(np.int16),
            age_to=np.where(end == MAX_AGE, np.nan, end - 1).astype(np.float32),
            flags=np.int16(0 if zero else Flag.MISSING),
            **{self.table.kind.value: 0.0 if zero else np.nan},
        )

    def _reject(self, at: Ints, column: str, problem: str, remedy: str) -> None:
        if len(at):
            self.table.reject(self.table.rows.take(at), column, in_place(problem), remedy, ["age"])


def check_first_ages(table: Table) -> None:
    """A lost first row leaves no gap, but it makes one sex start later than the other."""
    rows, key = table.rows, table.kind.slice_key
    if len(table.texts("sex")) < 2:
        return
    rows = rows[table.has("cause", ALL)] if "cause" in key else rows
    firsts = rows.take(frames.groups(rows, key)[1])
    if firsts.age.nunique() < 2:
        return
    youngest = firsts.groupby([name for name in key if name != "sex"]).age.transform("min")
    table.reject(
        firsts.assign(_youngest=youngest)[firsts.age > youngest],
        "age",
        in_place(lambda row: f"a gap: ages {Span(row['_youngest'], row.age)} are missing"),
        advice("gap", "Otherwise, start both sexes at the same age", events=table.kind.additive),
    )
