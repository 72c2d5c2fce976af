"""A sheet coloured by published figures, with its key."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from markupsafe import Markup

from reports import fonts, pages
from reports.charts.scales import decimals
from reports.language import Language, alphabetical
from reports.maps import layout
from reports.maps.classes import classes
from reports.maps.layout import Sheet
from reports.results import Point
from reports.tables import extremes

MOST_NAMED = 1_200  # areas with a name on hover and a link; more would outweigh the page
_KEY, _KEY_LINE = 100, 52


class Map(NamedTuple):
    svg: Markup
    description: str  # its text alternative
    note: str  # what its discs, insets and gaps mean; empty if it has none


class _Area(NamedTuple):
    region: str
    fill: str
    hover: str
    link: str


def draw(
    sheet: Sheet,
    points: Mapping[str, Point],
    language: Language,
    title: str,
    *,
    name: str = "map",
    digits: int = 1,
    highlight: str | None = None,
    links: Mapping[str, str] | None = None,
    ranked: bool = True,
) -> Map:
    """The map of `points`, which are by region and labelled with its name.

    `name` keeps ids apart in a page. Unless `ranked`, the description names no highest or lowest.
    """
    points = {code: p.withheld() if p.confidential else p for code, p in points.items()}
    drawn = {code: points.get(code) or Point(code, math.nan) for code in sheet.paths}
    valued = [point for point in drawn.values() if point.known]
    scale = classes([point.value for point in valued], digits)
    colours, areas, absences = scale.colours, [], set()
    for code, point in drawn.items():
        if point.known:
            fill, text = colours[scale.of(point.value)], language.number(point.value, digits)
        else:
            absences.add(why := "withheld" if point.confidential else "missing")
            fill, text = f"url(#{name}-{why})", language.say(f"map.{why}")
        hover = language.pair(point.label, text)
        areas.append(_Area(code, fill, hover, (links or {}).get(code, "")))
    description = _described(language, title, valued if ranked else [], digits)
    svg = pages.OURS.get_template("map.svg").render(
        font=fonts.FAMILY,
        sheet=sheet,
        size=layout,
        height=sheet.height + (_KEY if valued else 0) + (_KEY_LINE if absences else 0),
        name=name,
        description=description,
        areas=areas,
        named=len(areas) <= MOST_NAMED,
        labels={inset.region: drawn[inset.region].label for inset in sheet.insets},
        highlight=highlight if highlight in drawn else None,
        colours=colours if valued else [],
        limits=[language.number(limit, decimals(scale.limits)) for limit in scale.limits],
        only=language.number(valued[0].value, digits) if valued and not scale.limits else "",
        absences={why: language.say(f"map.{why}") for why in sorted(absences, reverse=True)},
    )
    return Map(
        Markup(svg),
        description,
        note(language, sheet, {code: p.label for code, p in points.items()}),
    )


def _described(language: Language, title: str, ranked: list[Point], digits: int) -> str:
    """The map's text alternative, which names the lowest and the highest of `ranked`."""
    if not ranked:
        return language.say("map.title", title=title)
    low, high = (end(ranked, key=lambda point: point.value) for end in (min, max))
    return language.say("map.range", title=title, **extremes(language, low, high, digits))


def note(language: Language, sheet: Sheet, names: Mapping[str, str]) -> str:
    """Sentences on the sheet's discs and insets, and on the regions that it lacks."""
    notes = [language.say(f"map.{name}") for name in ("discs", "insets") if getattr(sheet, name)]
    if off := [name for code, name in names.items() if code not in sheet.paths]:
        notes.append(language.say("map.off", areas=language.some(sorted(off, key=alphabetical), 5)))
    return " ".join(notes)
