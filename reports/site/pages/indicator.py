"""A topic's pages: one for each level and sex, with its map, ranking, trend and definition."""

from collections.abc import Iterator

from registry.indicators.catalogue import family_of
from reports.content import Series
from reports.peers import NO_WHOLE, Level
from reports.results import Topic
from reports.site.comparisons import Comparison
from reports.site.edition import Edition, Link, Trend, paginated
from reports.site.pages.ranking import drawn_map, finding, ranking

ROWS_A_PAGE = 150
_ROOT = "../../"


def write(edition: Edition, topic: Topic) -> None:
    profiles = edition.profiles
    rows = edition.downloads.series([topic], profiles.regions)
    title = f"{edition.labels.title(topic)} ({edition.labels.unit(topic)})"
    edition.downloads.save(edition.addresses.topic_data(topic), title, "figures", rows)
    for level, when in profiles.levels_of(topic).items():
        for sex in profiles.sexes(topic, level):
            _write(edition, level, profiles.comparison(topic, level, sex, when))


def _write(edition: Edition, level: Level, among: Comparison) -> None:
    topic, sex, labels, address = among.topic, among.sex, edition.labels, edition.addresses.topic
    compared = edition.profiles.period(topic, level) is not None
    table = ranking(edition, level, among) if compared else None
    pages = list(paginated(table.places if table else [], ROWS_A_PAGE))
    whole = edition.profiles.figures.point(topic, level.whole, sex, among.period)
    shared = {
        "entry": edition.entry(topic, Link(labels.title(topic), None), among.period, []),
        "section": labels.section(topic),
        "sex": labels.sex(sex),
        "ranked": bool(among.values),
        "tested": among.whole.known,
        "whole": labels.area.get(level.whole, ""),
        "alone": None if compared else edition.cell(topic, whole),
        "finding": finding(edition, among),
        "ranking": table,
        "sexes": [
            Link(labels.sex(each), address(topic, level, each), each == sex)
            for each in edition.profiles.sexes(topic, level)
        ],
        "levels": [
            Link(labels.level(each, when.last), address(topic, each, sex), each is level)
            for each in _nearby(edition, level)
            if (when := edition.profiles.levels_of(topic).get(each))
        ],
        "definition": list(_definition(edition, topic)),
    }
    place = labels.level(level, among.period.last) if compared else labels.area[level.whole]
    for number, places in pages:
        edition.page(
            "indicator",
            str(address(topic, level, sex, number)),
            " · ".join([labels.title(topic), labels.sex(sex), place]),
            places=places,
            cells=[place.cell for place in places],
            verdicts={place.strip.verdict for place in places if place.strip},
            pages=[Link(str(n), address(topic, level, sex, n), n == number) for n, _ in pages],
            map=drawn_map(edition, level, among, _ROOT) if compared and number == 1 else None,
            trend=_trend(edition, level, among) if number == 1 else None,
            **shared,
        )


def _nearby(edition: Edition, level: Level) -> list[Level]:
    """The levels that a page links to: the country's, and those of its own whole."""
    wholes = dict.fromkeys([edition.profiles.country, NO_WHOLE, level.whole])
    return [each for whole in wholes for each in edition.profiles.within.get(whole, [])]


def _definition(edition: Edition, topic: Topic) -> Iterator[str]:
    yield edition.labels.meaning(topic.code)
    yield edition.language.typeset(family_of(topic.code).method)
    if topic.indicator.modelled:
        yield edition.say("modelled.note")
    elif not topic.ranked:
        yield edition.say("indicator.unranked")
    elif topic.indicator.better:
        yield edition.say(f"indicator.{topic.indicator.better}_is_better")


def _trend(edition: Edition, level: Level, among: Comparison) -> Trend | None:
    """The whole's figure over time, within the range of its areas."""
    topic, sex, length = among.topic, among.sex, among.period.length
    own = edition.profiles.figures.course(topic, level.whole, sex, length)
    whole = edition.labels.area.get(level.whole) or edition.labels.level(level)
    lines = [Series(whole, own, sex, labelled=False)] if own else []
    if extent := edition.profiles.extent(topic, level, sex, length) if among.values else []:
        lines.insert(0, Series(edition.say("trend.range"), extent, sex, "range", labelled=False))
    note = edition.say("trend.range_note") if extent else ""
    return edition.trend(topic, edition.say("trend.of", area=whole), lines, note)
