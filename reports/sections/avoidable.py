"""Deaths before old age: premature, avoidable, and the years of life that they take."""

from collections.abc import Iterator

from registry.indicators.catalogue import INDICATORS
from reports.cells import cell
from reports.content import Block, Figure, Member, Paragraph, Row, Section, Table
from reports.exhibits import figure
from reports.results import Results
from reports.sections import death_rates, rankings, trends
from reports.sections.death_rates import ALL_CAUSES, YearlyChange
from reports.sections.subject import Subject

PREMATURE, AVOIDABLE, LOST = "premature_death_rate", "avoidable_death_rate", "years_of_life_lost"
PARTS = ("preventable_death_rate", "treatable_death_rate")
CODES = (PREMATURE, AVOIDABLE, *PARTS, f"{LOST}_rate", LOST)
MOST_CAUSES = 8


def sections(subject: Subject) -> Iterator[Section]:
    say, results = subject.language.say, subject.read(*CODES, cause=ALL_CAUSES)
    found = {code: death_rates.at_first_age(results.where(indicator=code)) for code in CODES}
    rates = {code: rows for code, rows in found.items() if rows.known}
    if not rates:
        return
    texts = [say("avoidable.premature", age=subject.snap.settings.premature_age)]
    if AVOIDABLE in rates:
        texts.append(say("avoidable.introduction"))
    elif found[AVOIDABLE]:
        lacking = say("avoidable.lacking")
        texts.append(subject.words.with_reasons(lacking, found[AVOIDABLE].latest.flags))
    points = list(_point(subject, rates))
    blocks: list[Block] = [
        Paragraph(" ".join(texts)),
        *map(Paragraph, points),
        _table(subject, rates),
        *_course(subject, rates),
        *_years_lost(subject),
    ]
    title = say("avoidable.title" if AVOIDABLE in rates else "avoidable.premature_title")
    yield Section("avoidable", title, blocks, points, indicators=list(rates))


def _point(subject: Subject, rates: dict[str, Results]) -> Iterator[str]:
    language = subject.language
    for code in [code for code in (AVOIDABLE, PREMATURE) if code in rates][:1]:
        latest = rates[code].latest
        points = latest.by_sex()
        values = {sex: language.number(p.value, 0) for sex, p in points.items() if p.known}
        more = {"age": subject.snap.settings.premature_age, "values": subject.words.by_sex(values)}
        yield subject.sentence(f"avoidable.{code}", latest.first, points.values(), **more)


def _table(subject: Subject, rates: dict[str, Results]) -> Table:
    """The latest rates and their yearly change, under a heading for each unit and basis."""
    language, say = subject.language, subject.language.say
    sexes = next(iter(rates.values())).apart
    rows: list[Row] = []
    heading = ""
    changes: list[YearlyChange] = []
    for code, results in rates.items():
        latest, is_rate = results.latest, INDICATORS[code].is_rate
        if heading != (heading := death_rates.unit(subject, latest, latest.period)):
            rows.append([heading])
        found = death_rates.changes(subject, results, [ALL_CAUSES]) if is_rate else {}
        changes += found.values()
        levels = subject.cells(latest, sexes, 0 if code.startswith(LOST) else 1)
        moved = (found.get((ALL_CAUSES, sex)) for sex in sexes)
        name = Member(language.indicator(code), 1 if code in PARTS else 0)
        percents = (cell(language, c.percent if c else None, signed=True) for c in moved)
        rows.append([name, *levels, *percents])
    header = subject.words.header("indicator", sexes)
    if not changes:
        return Table(say("avoidable.caption"), header, [row[: len(header)] for row in rows])
    groups = [("", 1), (say("avoidable.latest"), len(sexes)), (say("rates.yearly"), len(sexes))]
    note = death_rates.spans(subject, changes)
    return Table(say("avoidable.caption"), [*header, *header[1:]], rows, note, groups)


def _course(subject: Subject, rates: dict[str, Results]) -> list[Figure]:
    language = subject.language
    shown = [rates[code] for code in (PREMATURE, AVOIDABLE, f"{LOST}_rate") if code in rates]
    shown = [rows for rows in shown if len(rows.known.distinct("year")) > 1][:2]
    shown = [rows.since_first_value for rows in shown]
    panels = [
        trends.panel(subject, rows, rows.first.age, language.indicator(rows.first.indicator))
        for rows in shown
    ]
    bases = dict.fromkeys(death_rates.basis(subject, rows) for rows in shown)
    unit = f"{language.say('rates.per')} · {' / '.join(bases)}"
    return figure(language, language.say("avoidable.course"), unit, subject.period_heading, panels)


def _years_lost(subject: Subject) -> list[Figure]:
    results = death_rates.at_first_age(subject.read(f"{LOST}_rate"))
    latest = Results([row for row in results if row.cause != ALL_CAUSES]).latest
    if not latest.known:
        return []
    order = rankings.causes(subject, latest.where(sex=latest.together[0]))
    order = dict.fromkeys([code for code, depth in order.items() if not depth][:MOST_CAUSES], 0)
    return death_rates.bars(subject, "avoidable.years_lost", latest, order, digits=0)
