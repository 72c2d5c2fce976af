"""The first page's chart: the key figures over time or, for a single period, by age."""

from reports.content import Figure, Panel, Series
from reports.exhibits import figure, same_scale
from reports.sections import trends
from reports.sections.key_figures import MODELLED, Leading
from reports.sections.subject import Subject


def of(subject: Subject, leading: list[Leading]) -> Figure | None:
    language, words, say = subject.language, subject.words, subject.language.say
    life, age = leading[0], leading[-1].age
    if life.code in MODELLED:  # the section on small areas shows it among its neighbours
        return None
    names = ["words.life_expectancy", "overview.free"]
    lines = [
        (say(name), subject.expectancies(each.measure), "healthy" if each.measure else "accent")
        for name, each in zip(names, leading, strict=False)
    ]
    over_time = len(lines[0][1].known.distinct("year")) > 1

    def panel(sex: str) -> Panel:
        if over_time:
            series = [
                Series(name, trends.by_year(subject, rows.where(sex=sex, age=age)), colour)
                for name, rows, colour in lines
            ]
            return Panel("years", words.sex(sex), series)
        when = {"sex": sex, "year": life.latest.first.year}
        series = [Series(name, rows.where(**when).by_age(), colour) for name, rows, colour in lines]
        return Panel("curves", words.sex(sex), series, say("words.age"))

    title = "overview.chart" + ("" if over_time else "_by_age") + ("_evsi" if leading[1:] else "")
    title = say(title, age=words.age(age), period=life.latest.period)
    heading = subject.period_heading if over_time else say("words.age")
    panels = same_scale(map(panel, life.latest.apart))
    found = figure(language, title, say("words.in_years"), heading, panels)
    return found[0] if found else None
