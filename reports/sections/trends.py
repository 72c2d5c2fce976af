"""Life expectancy and EVSI over time."""

from collections.abc import Iterator

from reports.content import Paragraph, Section
from reports.sections.subject import Subject


def sections(subject: Subject) -> Iterator[Section]:
    words, say, life = subject.words, subject.say, subject.expectancies()
    if len(life.years) < 2:
        return
    texts = [say("trends.introduction"), *([say("trends.evsi")] if subject.measures else [])]
    ages = subject.two_ages(life)
    panels = [subject.over_time(words.age_heading(age), life.where(age=age)) for age in ages]
    figures = subject.figure(say("words.life_expectancy"), say("words.in_years"), "period", panels)
    for measure in subject.measures:
        if len((evsi := subject.expectancies(measure)).years) < 2:
            continue
        ages = subject.two_ages(evsi)
        shares = subject.read("evsi_share", measure=measure, age=ages)
        panels = [
            subject.over_time(say(key, age=words.age(age)), rows.where(age=age))
            for rows, key in ((evsi, "trends.years_panel"), (shares, "trends.share_panel"))
            for age in ages
        ]
        title = say("trends.evsi_figure", measure=words.measure(measure))
        figures += subject.figure(title, say("trends.evsi_unit"), "period", panels)
    yield Section("trends", say("trends.title"), [Paragraph(" ".join(texts)), *figures])
