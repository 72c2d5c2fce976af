"""The report's finding, in a sentence that claims no more than the tests allow."""

from registry.domain.kinds import ALL
from reports.changes import Change
from reports.language import capitalised
from reports.sections.key_figures import MODELLED, Leading
from reports.sections.moves import Reading
from reports.sections.subject import Subject

WAYS = {1: "up", -1: "down", 0: "flat"}


def of(subject: Subject, leading: list[Leading]) -> str:
    """The headline: a change if one can be read, else a level."""
    words, life = subject.words, leading[0]
    readings = leading[-1].readings or life.readings
    if not readings:
        return subject.say(
            "headline.modelled" if life.code in MODELLED else "headline.level",
            age=words.age(life.age),
            values=words.years_by_sex({row.sex: row.point() for row in life.latest}),
        )
    lives = {reading.sex: _of_life(subject, reading.life) for reading in readings}
    if len(set(lives.values())) > 1:
        return ". ".join(capitalised(f"{words.who(sex)}, {text}") for sex, text in lives.items())
    (text,) = set(lives.values())
    # An untested change is no headline.
    cases = {r.sex: _case(r) for r in readings if r.verdict and r.is_tested}
    if len(cases) == len(readings) and len(set(cases.values())) == 1:
        text = subject.say(f"headline.{cases[readings[0].sex]}", life=text)
    elif cases:
        moved = words.by_sex({sex: subject.say(f"followed.{case}") for sex, case in cases.items()})
        text = subject.say("headline.apart", life=text, moves=moved)
    if len(readings) == 1 and readings[0].sex != ALL:
        text = f"{words.who(readings[0].sex)}, {text}"
    return capitalised(text)


def _of_life(subject: Subject, life: Change) -> str:
    reach = "since" if life.end.last == subject.expectancies().years[-1] else "between"
    return subject.say(f"headline.{WAYS[life.direction]}_{reach}", start=life.start, end=life.end)


def _case(reading: Reading) -> str:
    """The reading's verdict or, without one, the way that EVSI went."""
    if reading.verdict in ("none", "inconclusive"):
        return f"evsi_{WAYS[reading.changes['evsi'].direction]}"
    return reading.verdict
