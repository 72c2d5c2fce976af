"""A figure's panels as SVG for pages, and as PNG for mail."""

import re
from collections.abc import Iterator

from markupsafe import Markup

from reports import fonts, pages
from reports.charts import labels, lines, rows
from reports.charts.drawing import WIDTH, Drawing, Pen, Text
from reports.charts.labels import FONT_SIZE, LINE
from reports.colours import INK
from reports.content import Figure
from reports.language import Language
from reports.theme import Theme

PNG_WIDTH = 1200  # pixels: twice what a mail shows, for dense screens
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def svgs(figure: Figure, language: Language, theme: Theme) -> list[Markup]:
    """An element to put inline for each panel, with its text alternative."""
    if figure.panels[0].svg:
        return [Markup(panel.svg) for panel in figure.panels]
    drawings = _drawings(Pen(figure, language, theme.colours))
    return [_svg(*each) for each in zip(drawings, figure.descriptions, strict=True)]


def png(figure: Figure, language: Language, theme: Theme) -> bytes:
    """The first panel, under its titles, as a mail has no caption for it."""
    import resvg_py

    drawing = next(_drawings(Pen(figure, language, theme.colours)))
    title = labels.wrap(figure.title, WIDTH, 3)
    unit = labels.wrap(" · ".join(filter(None, [figure.panels[0].title, figure.unit])), WIDTH, 2)
    heading = [Text(0, 0, line, "start", FONT_SIZE, INK, bold=True) for line in title]
    heading += [Text(0, 0, line, "start") for line in unit]
    top = -(LINE + 1) * len(heading) - 2
    drawing.texts += [text._replace(y=top + (LINE + 1) * n + 6) for n, text in enumerate(heading)]
    files = [*fonts.FILES.values(), *theme.fonts, fonts.FALLBACK]
    return resvg_py.svg_to_bytes(
        svg_string=str(_svg(drawing, "", top)),
        width=PNG_WIDTH,
        background="#fff",
        skip_system_fonts=True,
        font_files=[str(file) for file in files if not isinstance(file, bytes)],
    )


def _drawings(pen: Pen) -> Iterator[Drawing]:
    panels = pen.figure.panels
    return rows.draw(pen) if panels[0].has_rows else (lines.draw(panel, pen) for panel in panels)


def _svg(drawing: Drawing, description: str, top: float = 0) -> Markup:
    text = pages.OURS.get_template("chart.svg").render(
        drawing=drawing, description=description, top=top, width=WIDTH, font=fonts.FAMILY
    )
    return Markup(_NOT_XML.sub("", text))
