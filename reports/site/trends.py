"""A chart over time, and the table of the very points that it draws."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from markupsafe import Markup

from reports import charts, exhibits
from reports.content import Figure, Panel, Series, Table
from reports.site.edition import Edition
from reports.site.topics import Topic


class Trend(NamedTuple):
    figure: Figure
    svg: Markup
    table: Table  # the latest period first


def trend(
    edition: Edition, topic: Topic, title: str, lines: Sequence[Series], notes: Iterable[str]
) -> Trend | None:
    """The chart and its table; None unless two periods have a value."""
    if len({point.x for line in lines for point in line.known}) < 2:
        return None
    (figure,) = exhibits.figure(
        edition.language,
        title,
        edition.labels.unit(topic),
        edition.say("words.period"),
        [Panel("years", title, lines)],
        digits=edition.profiles.digits[topic],
        note=" ".join(notes),
    )
    (svg,), (table,) = charts.svgs(figure, edition.language, edition.theme), figure.tables
    return Trend(figure, svg, replace(table, rows=table.rows[::-1]))
