"""Standardised death rates: for all causes, for the leading ones, and over time."""

from collections.abc import Iterator
from itertools import takewhile

from reports.content import Block, Figure, Panel, Paragraph, Section
from reports.results import Results
from reports.sections import death_rates, rankings
from reports.sections.death_rates import ALL_CAUSES, Changes
from reports.sections.subject import Subject
from reports.tables import Member, Row, Table
from reports.theme import series_colour

RATE = "standardised_death_rate"
MOST_CAUSES, MOST_ROWS, MOST_LINES = 10, 20, 4


def sections(subject: Subject) -> Iterator[Section]:
    if not (rates := death_rates.at_first_age(subject.read(RATE))).known:
        return
    latest, every = death_rates.by_cause(subject, rates)
    order = _leading(every)
    changes = death_rates.changes(subject, rates, [ALL_CAUSES, *order])
    points = list(_point(subject, latest, every, changes))
    texts = [subject.say("deaths.introduction"), *_all_causes(subject, rates, changes)]
    blocks: list[Block] = [Paragraph(" ".join(texts)), *map(Paragraph, points)]
    blocks += death_rates.bars(subject, "deaths.figure", latest, order)
    blocks += _course(subject, rates, order)
    blocks.append(_table(subject, rates, order, changes))
    shown = [RATE, *subject.read("smr", cause=ALL_CAUSES).known.distinct("indicator")]
    title = subject.say("deaths.title" if order else "deaths.all_title")
    yield Section("deaths", title, blocks, points, shown)


def _leading(order: dict[str, int]) -> dict[str, int]:
    """The first groups of causes, with their members if there is room."""
    groups = [code for code, depth in order.items() if not depth]
    kept = dict(takewhile(lambda pair: pair[0] not in groups[MOST_CAUSES:], order.items()))
    return kept if len(kept) <= MOST_ROWS else dict.fromkeys(groups[:MOST_CAUSES], 0)


def _specific(subject: Subject, order: dict[str, int]) -> list[str]:
    """The groups of causes, without catch-alls."""
    return [c for c, depth in order.items() if not (depth or rankings.is_catch_all(subject, c))]


def _all_causes(subject: Subject, rates: Results, changes: Changes) -> Iterator[str]:
    """Sentences on the standardised rate, its change, the crude rate and the SMR."""
    if not (latest := rates.where(cause=ALL_CAUSES).latest).known:
        return
    row = latest.where(sex=latest.together[0]).first
    rate, basis = subject.language.number(row.point().value, 0), death_rates.basis(subject, latest)
    yield subject.sentence("deaths.overall", row, rate=rate, basis=basis)
    if change := changes.get((ALL_CAUSES, row.sex)):
        yield change.sentence
    same = {"cause": ALL_CAUSES, "year": row.year, "age": row.age, "sex": row.sex}
    parent = subject.words.region(subject.classifications.geography.above(subject.region))
    for other in subject.read("crude_death_rate", "smr", **same).known:
        value, interval, _ = subject.cell(other.point(), 0)
        key = f"deaths.{other.indicator}"
        yield subject.sentence(key, other, value=value, interval=interval, parent=parent)


def _point(
    subject: Subject, latest: Results, order: dict[str, int], changes: Changes
) -> Iterator[str]:
    """A sentence on the leading cause, if there are two to compare."""
    specific = _specific(subject, order)
    rows = [row for row in latest.known if row.cause in specific and row.sex == latest.together[0]]
    if len(specific) > 1 and rows:
        first = max(rows, key=lambda row: row.value)
        key = "deaths.leading" if len(rows) == len(specific) else "deaths.partial"
        sentence = subject.sentence(key, first, rate=subject.language.number(first.value, 0))
        change = changes.get((first.cause, first.sex))
        yield f"{sentence} {change.sentence}" if change else sentence


def _course(subject: Subject, rates: Results, order: dict[str, int]) -> list[Figure]:
    """A chart of the rates over time: all causes, beside the leading ones."""
    words = subject.words
    overall, sex = rates.where(cause=ALL_CAUSES), rates.together[0]
    lines = [
        subject.line(words.cause(code), rates.where(cause=code, sex=sex), series_colour(number))
        for number, code in enumerate(_specific(subject, order)[:MOST_LINES], 1)
    ]
    panels = [
        subject.over_time(subject.say("deaths.all"), overall),
        Panel("years", subject.say("deaths.lines", who=words.who(sex)), lines),
    ]
    panels = [panel for panel in panels if any(len(line.known) > 1 for line in panel.series)]
    title, unit = subject.say("deaths.course"), death_rates.unit(subject, rates)
    return subject.figure(title, unit, "period", panels)


def _table(subject: Subject, rates: Results, order: dict[str, int], changes: Changes) -> Table:
    say = subject.say
    headings = {ALL_CAUSES: Member(say("deaths.all"), 0)}
    headings |= {code: Member(subject.words.cause(code), depth) for code, depth in order.items()}
    cells = {code: death_rates.percents(subject, changes, code, rates.apart) for code in headings}
    rows: list[Row] = [[headings[c], *cells[c]] for c in cells if any(p.known for p in cells[c])]
    note = death_rates.spans(subject, changes.values())
    return Table(say("deaths.changes"), subject.words.header("cause", rates.apart), rows, note)
