"""Choosing figures, and saying why when a choice holds none."""

from collections.abc import Mapping
from itertools import chain

import pandas as pd
import sqlalchemy as sa

from registry.analysis.snapshot import Allowed, Snapshot, values_of
from registry.domain.errors import EvsiError, listed
from registry.domain.kinds import ALL, RESULT, SEXES
from registry.store import bulk, schema, versions

_NUMBERS = ("year", "year_from", "age")
_BROAD_FIRST = ["indicator", "region", "subgroup", "measure", "cause", "state", "sex", *_NUMBERS]

Chosen = dict[str, list[str] | list[int]]  # the values that each filter allows


class NoFigures(EvsiError):
    """The question is sound, but the registry lacks the figures to answer it."""


def checked(snap: Snapshot, filters: Mapping[str, Allowed]) -> Chosen:
    """Each given filter's values. A mistyped code is refused, even beside sound ones."""
    if unknown := [name for name in filters if name not in RESULT]:
        raise EvsiError(f'"{unknown[0]}" is not a filter. Use one of: {", ".join(RESULT)}.')
    found: Chosen = {}
    for name in (name for name in _BROAD_FIRST if filters.get(name) is not None):
        given = pd.Series(values_of(filters[name]), dtype=object)
        if name in _NUMBERS:
            numbers = pd.to_numeric(given, errors="coerce")
            if len(wrong := given[numbers % 1 != 0]):
                raise EvsiError(f'{name} cannot be "{wrong.iloc[0]}". Give a whole number.')
            found[name] = numbers.astype(int).tolist()
        else:
            found[name] = [_declared(snap, name, str(code)) for code in given]
    return found


def _declared(snap: Snapshot, name: str, code: str) -> str:
    """The code, unless the column `name` cannot hold it."""
    if name == "indicator":
        _require_indicator(snap, code)
    elif name == "sex" and code not in (*SEXES, ALL):
        raise EvsiError(f'"{code}" is not a sex. Use one of: {", ".join((*SEXES, ALL))}.')
    elif name == "region" or (name in ("measure", "cause") and code):
        codes = snap.classifications.entries(name)
        if code not in codes:
            raise EvsiError(
                f'"{code}" is not a known {name}{_then(snap)}. '
                f"{name.capitalize()}s: {listed(sorted(codes), 20) or 'none yet'}."
            )
    return code


def _require_indicator(snap: Snapshot, code: str) -> None:
    """The stored catalogue nearly always answers, which spares importing every family."""
    is_stored = sa.exists().where(schema.catalogue.c.indicator == code)
    if not snap.connection.scalar(sa.select(is_stored)):
        from registry.indicators.catalogue import family_of

        family_of(code)


def _then(snap: Snapshot) -> str:
    if snap.as_of is None:
        return ""
    return f' in the release "{snap.release}"' if snap.release else " at that date"


def select(
    snap: Snapshot, *, public: bool = False, rounded: bool = True, **filters: Allowed
) -> pd.DataFrame:
    """Rows of `series`, of which there is at least one."""
    chosen = checked(snap, filters)
    rows = snap.series(public=public, rounded=rounded, **chosen)
    if rows.empty:
        raise NoFigures(why_none(snap, chosen))
    return rows


def why_none(snap: Snapshot, chosen: Chosen) -> str:
    """A message that names the first filter to leave nothing, and the values that it could take."""
    rows = versions.rows(schema.results, snap.as_of)
    passed: list[str] = []
    conditions: list[sa.ColumnElement[bool]] = []
    for name, values in chosen.items():
        query = sa.select(rows.c[name]).where(*conditions).distinct().order_by(rows.c[name])
        there = list(snap.connection.scalars(query))
        if not there:
            break
        asked = f"{name} {listed(_shown(values)) or 'among none'}"
        if not set(there) & set(values):
            context = f" for {', '.join(passed)}" if passed else ""
            return (
                f"No figure has {asked}{context}{_then(snap)}. "
                f"There are figures for {name} {choices(there)}."
            )
        passed.append(asked)
        conditions.append(bulk.among(snap.connection, rows.c[name], values))
    return f"The registry has no figures{_then(snap) or '. Load population and deaths first'}."


def _shown(values: list[str] | list[int]) -> list[str]:
    return [str(value) or "''" for value in values]


def choices(values: list[str] | list[int]) -> str:
    """Sorted values for a message; a long run of numbers by its ends."""
    first, last = values[0], values[-1]
    numbers = isinstance(first, int) and isinstance(last, int)
    if numbers and len(values) > 3 and int(last) - int(first) + 1 == len(values):
        return f"{first} to {last}"
    return listed(_shown(values), 25)


def top_region(snap: Snapshot) -> str:
    """The region meant when none is named: the only one that has no parent, groups apart."""
    groups = chain.from_iterable(snap.geography.groupings.values())
    parts = {*snap.classifications.region_tree.parents, *groups}
    tops = sorted(set(snap.classifications.regions) - parts)
    if len(tops) > 1:
        raise EvsiError(f"Name a region: {listed(tops)}.")
    if not tops:
        raise NoFigures(why_none(snap, {}))
    return tops[0]


def of_length(rows: pd.DataFrame, pooled: int | None) -> pd.DataFrame:
    """The rows whose periods span `pooled` years; by default, the shortest."""
    length = rows.year - rows.year_from + 1
    if pooled is not None and pooled not in set(length):
        raise NoFigures(
            f"No figure pools {pooled} years: periods span {listed(sorted(set(length)))}. "
            "The setting life_table.periods adds others."
        )
    return rows[length == (length.min() if pooled is None else pooled)]


def joined_flags(*texts: str) -> str:
    return ",".join(dict.fromkeys(name for text in texts for name in text.split(",") if name))
