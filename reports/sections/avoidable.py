"""Deaths before old age: premature, avoidable, and the years of life that they take."""

from collections.abc import Iterator

from reports.content import Block, Figure, Paragraph, Section
from reports.results import Results
from reports.sections import death_rates
from reports.sections.death_rates import ALL_CAUSES, YearlyChange
from reports.sections.subject import Subject
from reports.tables import Member, Row, Table, under_headings

PREMATURE, AVOIDABLE, LOST = "premature_death_rate", "avoidable_death_rate", "years_of_life_lost"
PARTS = ("preventable_death_rate", "treatable_death_rate")
CODES = (PREMATURE, AVOIDABLE, *PARTS, f"{LOST}_rate", LOST)
MOST_CAUSES = 8


def sections(subject: Subject) -> Iterator[Section]:
    say, results = subject.say, subject.read(*CODES, cause=ALL_CAUSES)
    found = {code: death_rates.at_first_age(results.where(indicator=code)) for code in CODES}
    if not (rates := {code: rows for code, rows in found.items() if rows.known}):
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
    """The main point, on avoidable deaths or else on premature ones."""
    if latest := rates.get(AVOIDABLE, rates.get(PREMATURE, Results())).latest:
        points, row = latest.by_sex(), latest.first
        values = {sex: subject.language.number(p.value, 0) for sex, p in points.items() if p.known}
        more = {"age": subject.snap.settings.premature_age, "values": subject.words.by_sex(values)}
        yield subject.sentence(f"avoidable.{row.indicator}", row, points.values(), **more)


def _table(subject: Subject, rates: dict[str, Results]) -> Table:
    """The latest rates and their yearly change, under a heading for each unit and basis."""
    say, sexes = subject.say, next(iter(rates.values())).apart
    listed: list[tuple[str, Row]] = []
    changes: list[YearlyChange] = []
    for code, results in rates.items():
        latest, found = results.latest, death_rates.changes(subject, results, [ALL_CAUSES])
        changes += found.values()
        cells = subject.cells(latest, sexes, 0 if code.startswith(LOST) else 1)
        cells += death_rates.percents(subject, found, ALL_CAUSES, sexes)
        name = Member(subject.language.indicator(code), 1 if code in PARTS else 0)
        listed.append((death_rates.unit(subject, latest, str(latest.period)), [name, *cells]))
    header, rows = subject.words.header("indicator", sexes), under_headings(listed)
    if not changes:
        return Table(say("avoidable.caption"), header, [row[: len(header)] for row in rows])
    groups = [("", 1), (say("avoidable.latest"), len(sexes)), (say("rates.yearly"), len(sexes))]
    note = death_rates.spans(subject, changes)
    return Table(say("avoidable.caption"), [*header, *header[1:]], rows, note, groups)


def _course(subject: Subject, rates: dict[str, Results]) -> list[Figure]:
    """A chart of the first two rates that have a value for two periods."""
    language = subject.language
    shown = [rates[code] for code in (PREMATURE, AVOIDABLE, f"{LOST}_rate") if code in rates]
    shown = [rows for rows in shown if len(rows.years) > 1][:2]
    panels = [
        subject.over_time(language.indicator(rows.first.indicator), _since_first_value(rows))
        for rows in shown
    ]
    bases = dict.fromkeys(death_rates.basis(subject, rows) for rows in shown)
    unit = f"{subject.say('rates.per')} · {' / '.join(bases)}"
    return subject.figure(subject.say("avoidable.course"), unit, "period", panels)


def _since_first_value(rows: Results) -> Results:
    first = rows.years[0]
    return rows.having(lambda row: row.year >= first)


def _years_lost(subject: Subject) -> list[Figure]:
    rates = death_rates.at_first_age(subject.read(f"{LOST}_rate"))
    latest, order = death_rates.by_cause(subject, rates)
    groups = dict.fromkeys([code for code, depth in order.items() if not depth][:MOST_CAUSES], 0)
    return death_rates.bars(subject, "avoidable.years_lost", latest, groups, digits=0)
