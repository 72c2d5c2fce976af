"""A change in life expectancy by age and by cause, and in EVSI by effect."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.analysis.decompose import OTHER, decompose
from registry.analysis.time_series import Comparison
from reports.content import Figure, Panel, Paragraph, Section, Series
from reports.exhibits import same_scale
from reports.results import Point, flag_names
from reports.sections.moves import LIFE
from reports.sections.subject import Subject

AGE_GROUPS = (1, 15, 45, 65, 75, 85)


def sections(subject: Subject) -> Iterator[Section]:
    by_age = _split(subject, "age", [""])
    figures = _figure(subject, "age", by_age)
    if subject.classifications.causes:
        figures += _figure(subject, "cause", _split(subject, "cause", [""]))
    effects = _split(subject, "effect", subject.measures)
    for measure in subject.measures:
        group = (effects.measure == measure) & effects.sex.isin(subject.expectancies(measure).apart)
        figures += _figure(subject, "effect", effects[group])
    if figures:
        introduction = Paragraph(subject.say("change.introduction"))
        # Where EVSI can be compared, the verdict's main points give this change.
        points = list(_main_points(subject, by_age)) if effects.empty else []
        yield Section("change", subject.say("change.title"), [introduction, *figures], points)


def _main_points(subject: Subject, by_age: pd.DataFrame) -> Iterator[str]:
    """A sentence on the whole change, for each pair of periods that was compared."""
    language, words = subject.language, subject.words
    for _, rows in by_age.groupby(["start", "end"]):
        age, years = words.age(rows.age.min()), subject.span(rows.iloc[0])
        totals = {str(sex): _point(subject, "", 0, group) for sex, group in _by_sex(rows)}
        texts = {sex: language.years(total.value, signed=True) for sex, total in totals.items()}
        sentence = words.say("change.point", **years, age=age, values=words.by_sex(texts))
        yield subject.marked(sentence, years["end"], totals.values())


def _split(subject: Subject, by: str, measures: list[str]) -> pd.DataFrame:
    """The change by age, cause or effect; empty if no two periods can be compared."""
    nothing = pd.DataFrame(columns=["measure", "sex"])
    if not measures or len(subject.expectancies().years) < 2:
        return nothing
    asked = Comparison(
        region=subject.region,
        sex={sex for measure in measures for sex in subject.expectancies(measure).apart},
        measure=measures if by == "effect" else None,
        pooled=subject.pooled,
    )
    found = subject.ask(decompose, by, asked, rounded=False)  # parts are added up first
    return nothing if found is None else found


def _by_sex(rows: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """Each sex and its rows. A sex whose split starts at a later age is left out."""
    return [(sex, own) for sex, own in rows.groupby("sex") if own.age.min() == rows.age.min()]


def _figure(subject: Subject, by: str, rows: pd.DataFrame) -> list[Figure]:
    """The change split `by` age, cause or effect, with a panel for each sex."""
    if rows.empty:
        return []
    language, words, by_sex = subject.language, subject.words, dict(_by_sex(rows))
    spans = [subject.span(own.iloc[0]) for own in by_sex.values()]
    digits, differ = subject.digits(_indicator(rows), 2), any(span != spans[0] for span in spans)
    order = _causes(pd.concat(by_sex.values())) if by == "cause" else []
    parts = _by_age if by == "age" else _by_effect
    panels = []
    for (sex, own), span in zip(by_sex.items(), spans, strict=True):
        name = words.sex(sex) + (f", {words.say('verdict.span', **span)}" if differ else "")
        total = language.years(own.contribution.sum(), digits, signed=True)
        points = _by_cause(subject, own, order) if by == "cause" else parts(subject, own)
        panels.append(Panel("bars", language.pair(name, total), [Series("", list(points), sex)]))
    age, measure = words.age(rows.age.min()), words.measure(rows.measure.iloc[0])
    title = words.say(f"change.{by}", age=age, measure=measure)
    unit = words.say("words.in_years" if differ else "change.unit", **spans[0])
    return subject.figure(title, unit, by, same_scale(panels), digits=digits)


def _point(subject: Subject, label: str, x: float, rows: pd.DataFrame) -> Point:
    """The sum of the rows' contributions, rounded for the public."""
    flags = {flag for text in rows["flags"] for flag in flag_names(text, without="break")}
    total = rows.contribution.sum(min_count=1)
    years = subject.snap.rounded(total, _indicator(rows), difference=True)
    return Point(label, float(years), x, flags=tuple(sorted(flags)))


def _indicator(rows: pd.DataFrame) -> str:
    return "evsi" if rows.measure.iloc[0] else LIFE


def _by_age(subject: Subject, rows: pd.DataFrame) -> Iterator[Point]:
    """A point for each of the `AGE_GROUPS`."""
    for _, group in rows.groupby(np.searchsorted(AGE_GROUPS, rows.age, "right")):
        first, last = group.age.iloc[0], group.age_to.iloc[-1]
        # The sexes' bands may start alike and end apart: those are different rows of the table.
        place = 1000 * first + np.nan_to_num(last, nan=999)
        yield _point(subject, subject.words.band(first, last), place, group)


def _causes(rows: pd.DataFrame) -> list[str]:
    """The causes by their contribution, then the remainder unless it is only rounding."""
    size = rows.groupby("cause").contribution.sum(min_count=1).drop(OTHER, errors="ignore")
    order, rest = [*size.sort_values(ascending=False).index], rows.contribution[rows.cause == OTHER]
    return order if all(rest.abs() < 0.005) and all(rows.contribution.notna()) else [*order, OTHER]


def _by_cause(subject: Subject, rows: pd.DataFrame, order: list[str]) -> Iterator[Point]:
    for place, cause in enumerate(order):
        if len(group := rows[rows.cause == cause]):
            name = subject.say("change.other") if cause == OTHER else subject.words.cause(cause)
            point = _point(subject, name, place, group)
            yield point.withheld() if point.confidential else point


def _by_effect(subject: Subject, rows: pd.DataFrame) -> Iterator[Point]:
    for x, (effect, group) in enumerate(rows.groupby("effect", sort=False)):
        yield _point(subject, subject.say(f"change.{effect}"), x, group)
