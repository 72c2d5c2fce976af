"""What following people shows: EVSI from incidence, and the moves between waves behind it."""

import math
from collections.abc import Iterator

from registry.indicators.state_mortality import TABLE_AGES
from reports.content import Block, Paragraph, Section
from reports.results import OLD_AGE, Point, Results
from reports.sections import panel_charts
from reports.sections.subject import Subject
from reports.tables import Row, Table

# The indicators of the table of expectancies, and their phrases.
EXPECTANCIES = {
    "evsi_panel_sullivan": "sullivan",
    "evsi_period": "period_evsi",
    "years_in_state_period": "period_years",
    "life_expectancy_period": "period_life",
    "evsi_from_state": "from_state",
    "state_life_expectancy": "life_in_state",
}
CODES = (*EXPECTANCIES, *panel_charts.INDICATORS, "panel_transitions")


def sections(subject: Subject) -> Iterator[Section]:
    waves = subject.read_any_period("panel_transitions")
    for measure in waves.distinct("measure"):
        first, last = period = waves.where(measure=measure).period
        results = subject.read_any_period(*CODES, measure=measure, year_from=first, year=last)
        if not results.known:
            continue
        evsi = results.where(indicator="evsi_period")
        lead = evsi.known or results.where(indicator="state_life_expectancy") or results
        ages = lead.distinct("age")
        age = OLD_AGE if OLD_AGE in ages else ages[0]
        blocks: list[Block] = [Paragraph(subject.say("panel.introduction", period=period))]
        blocks += _unfitted(subject, evsi)
        blocks.append(_expectancies(subject, measure, results.where(age=age), age))
        blocks += panel_charts.of(subject, measure, results)
        blocks += _transitions(subject, measure, results.where(indicator="panel_transitions"))
        title = subject.say("panel.title", measure=subject.words.measure(measure))
        main = evsi.where(age=age).known
        yield Section("panel", title, blocks, [subject.by_sex("panel.point", main)] if main else [])


def _unfitted(subject: Subject, evsi: Results) -> Iterator[Paragraph]:
    """A caution that names the sexes for which the model could not be fitted, and says why."""
    words, fitted = subject.words, evsi.known.distinct("sex")
    if failed := evsi.having(lambda row: row.sex not in fitted):
        who = subject.language.listing(map(words.who, failed.apart))
        yield Paragraph(words.with_reasons(words.say("panel.failed", who=who), failed.flags), True)


def _expectancies(subject: Subject, measure: str, results: Results, age: int) -> Table:
    rows: list[Row] = []
    for code, phrase in EXPECTANCIES.items():
        selected = results.where(indicator=code)
        for state in panel_charts.ordered(selected.known.distinct("state")):
            heading = subject.say(f"panel.{phrase}", state=subject.words.state(measure, state))
            rows.append([heading, *subject.cells(selected.where(state=state), results.sexes)])
    caption = subject.say("panel.expectancies", age=subject.words.age(age), period=results.period)
    both = {"evsi_panel_sullivan", "evsi_period"} <= set(results.known.distinct("indicator"))
    note = subject.say("panel.expectancies_note") if both else ""
    return Table(caption, subject.words.header("indicator", results.sexes), rows, note)


def _transitions(subject: Subject, measure: str, results: Results) -> Iterator[Table]:
    """Robine's table V. It has no totals, from which a withheld count could be found."""
    words, say = subject.words, subject.say
    moves = [move.rpartition(">")[::2] for move in results.distinct("state")]
    starts, ends = (panel_charts.ordered(side) for side in zip(*moves, strict=True))
    for sex in results.together:
        rows: list[Row] = []
        for age in results.where(sex=sex).distinct("age"):
            counts = {row.state: row.point() for row in results.where(sex=sex, age=age)}
            rows.append([words.band(age, min(TABLE_AGES[age < TABLE_AGES], default=math.nan) - 1)])
            for start in starts:
                points = (counts.get(f"{start}>{end}", Point("", 0)) for end in ends)
                rows.append([words.state(measure, start), *(subject.cell(p, 0) for p in points)])
        yield Table(
            say("panel.transitions", who=words.who(sex), period=results.period),
            [say("panel.start"), *(words.state(measure, end) for end in ends)],
            rows,
            say("panel.transitions_note"),
            groups=[("", 1), (say("panel.end"), len(ends))],
        )
