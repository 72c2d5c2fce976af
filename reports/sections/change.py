"""A change in life expectancy by age and by cause, and in EVSI by effect."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from registry.analysis.decompose import OTHER, decompose
from registry.analysis.time_series import Comparison
from reports.content import Figure, Panel, Paragraph, Point, Section, Series
from reports.exhibits import figure, same_scale
from reports.results import flag_names
from reports.sections.moves import LIFE, span
from reports.sections.subject import Subject

AGE_GROUPS = (1, 15, 45, 65, 75, 85)
Parts = Callable[[Subject, pd.DataFrame], list[Point]]


def sections(subject: Subject) -> Iterator[Section]:
    say = subject.language.say
    by_age = _split(subject, "age", [""])
    figures = _figure(subject, "age", by_age, _by_age)
    if subject.snap.classifications.causes:
        figures += _figure(subject, "cause", _split(subject, "cause", [""]), _by_cause)
    effects = _split(subject, "effect", subject.measures)
    for measure in subject.measures:
        group = (effects.measure == measure) & effects.sex.isin(subject.expectancies(measure).apart)
        figures += _figure(subject, "effect", effects[group], _by_effect)
    if figures:
        introduction = Paragraph(say("change.introduction"))
        # Where EVSI can be compared, the verdict's main points give this change.
        points = list(_main_points(subject, by_age)) if effects.empty else []
        yield Section("change", say("change.title"), [introduction, *figures], points)


def _main_points(subject: Subject, by_age: pd.DataFrame) -> Iterator[str]:
    language, words = subject.language, subject.words
    for _, rows in by_age.groupby(["start", "end"]):
        age, years = rows.age.min(), span(subject, rows.iloc[0])
        rows = rows[rows.groupby("sex").age.transform("min") == age]
        totals = {str(sex): _point(subject, "", 0, group) for sex, group in rows.groupby("sex")}
        texts = {sex: language.years(total.value, signed=True) for sex, total in totals.items()}
        sentence = language.say(
            "change.point", **years, age=words.age(age), values=words.by_sex(texts)
        )
        yield subject.qualified(sentence, years["end"], totals.values())


def _split(subject: Subject, by: str, measures: list[str]) -> pd.DataFrame:
    """The change by age, cause or effect; empty if no two periods can be compared."""
    nothing = pd.DataFrame(columns=["measure", "sex"])
    if not measures or len(subject.expectancies().known.distinct("year")) < 2:
        return nothing
    asked = Comparison(
        region=subject.region,
        sex=set().union(*subject.sexes(measures).values()),
        measure=measures if by == "effect" else None,
        pooled=subject.pooled,
    )
    found = subject.ask(decompose, by, asked, rounded=False)  # parts are added up first
    return nothing if found is None else found


def _figure(subject: Subject, by: str, rows: pd.DataFrame, parts: Parts) -> list[Figure]:
    if rows.empty:
        return []
    language, words, age = subject.language, subject.words, rows.age.min()
    rows = rows[rows.groupby("sex").age.transform("min") == age]
    measure, digits = rows.measure.iloc[0], subject.digits(_indicator(rows), 2)
    spans = {sex: span(subject, group.iloc[0]) for sex, group in rows.groupby("sex")}
    shared, *others = spans.values()
    differ = any(other != shared for other in others)
    totals = rows.groupby("sex").contribution.sum()
    if by == "cause":  # the same order for both sexes, with the remainder last
        rest = rows.cause == OTHER
        if (rows.contribution[rest].abs() < 0.005).all() and rows.contribution.notna().all():
            rows = rows[~rest]  # only the rounding of the source's counts
        size = rows.groupby("cause").contribution.sum(min_count=1).drop(OTHER, errors="ignore")
        order = [*size.sort_values(ascending=False).index, OTHER]
        rows = rows.assign(place=rows.cause.map(order.index))

    def panel(sex: str) -> Panel:
        group, name = rows[rows.sex == sex], words.sex(sex)
        if differ:
            name = f"{name}, {language.say('verdict.span', **spans[sex])}"
        total = language.years(totals[sex], digits, signed=True)
        return Panel("bars", language.pair(name, total), [Series("", parts(subject, group), sex)])

    return figure(
        language,
        language.say(f"change.{by}", age=words.age(age), measure=words.measure(measure)),
        language.say("words.in_years" if differ else "change.unit", **shared),
        language.say(f"words.{by}"),
        same_scale(map(panel, spans)),
        digits=digits,
    )


def _point(subject: Subject, label: str, x: float, rows: pd.DataFrame) -> Point:
    flags = {flag for text in rows["flags"] for flag in flag_names(text, without="break")}
    years = subject.snap.rounded(
        rows.contribution.sum(min_count=1), _indicator(rows), difference=True
    )
    return Point(label, float(years), x, flags=tuple(sorted(flags)))


def _indicator(rows: pd.DataFrame) -> str:
    return "evsi" if rows.measure.iloc[0] else LIFE


def _by_age(subject: Subject, rows: pd.DataFrame) -> list[Point]:
    points = []
    for _, group in rows.groupby(np.searchsorted(AGE_GROUPS, rows.age, "right")):
        first, last = group.age.iloc[0], group.age_to.iloc[-1]
        # The sexes' bands may start alike and end apart: those are different rows of the table.
        place = 1000 * first + np.nan_to_num(last, nan=999)
        points.append(_point(subject, subject.words.band(first, last), place, group))
    return points


def _by_cause(subject: Subject, rows: pd.DataFrame) -> list[Point]:
    points = []
    for (place, cause), group in rows.groupby(["place", "cause"]):
        name = (
            subject.language.say("change.other") if cause == OTHER else subject.words.cause(cause)
        )
        point = _point(subject, name, place, group)
        points.append(point.withheld() if point.confidential else point)
    return points


def _by_effect(subject: Subject, rows: pd.DataFrame) -> list[Point]:
    return [
        _point(subject, subject.language.say(f"change.{effect}"), x, group)
        for x, (effect, group) in enumerate(rows.groupby("effect", sort=False))
    ]
