"""The report's finding, in a sentence that claims no more than the tests allow."""

from registry.domain.kinds import ALL
from reports.sections import moves
from reports.sections.key_figures import MODELLED, Leading
from reports.sections.moves import LIFE, Reading
from reports.sections.subject import Subject

WAYS = {1: "up", -1: "down", 0: "flat"}


def of(subject: Subject, leading: list[Leading]) -> str:
    """A change if one can be read, else a level."""
    language, words, life = subject.language, subject.words, leading[0]
    readings = leading[-1].readings or life.readings
    if not readings:
        return language.say(
            "headline.modelled" if life.code in MODELLED else "headline.level",
            age=words.age(life.age),
            period=life.latest.period,
            values=words.years_by_sex({row.sex: row.point() for row in life.latest}),
        )
    findings = {reading.sex: _finding(subject, reading) for reading in readings}
    if ALL in findings or len(set(findings.values())) < len(findings):
        sentences = list(findings.values())[:1]
    else:
        sentences = [f"{words.who(sex)}, {finding}" for sex, finding in findings.items()]
    return ". ".join(text[:1].upper() + text[1:] for text in sentences)


def _finding(subject: Subject, reading: Reading) -> str:
    say, years = subject.language.say, moves.span(subject, reading)
    up_to_now = reading.end == subject.expectancies().known.distinct("year")[-1]
    tense = "since" if up_to_now else "between"
    life = say(f"headline.{WAYS[reading.direction(LIFE)]}_{tense}", **years)
    if not reading.verdict or not reading.is_tested:  # an untested change is no headline
        return life
    if reading.verdict in ("none", "inconclusive"):
        return say(f"headline.evsi_{WAYS[reading.direction('evsi')]}", life=life)
    return say(f"headline.{reading.verdict}", life=life)
