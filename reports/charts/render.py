"""A panel as SVG or PNG, the same whatever the user's matplotlib configuration."""

import io
import re
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib.style
from markupsafe import escape
from matplotlib.axes import Axes
from matplotlib.font_manager import fontManager

from reports import fonts
from reports.charts import lines, rows
from reports.charts.canvas import FONT_SIZE, GRID, INK, MUTED, Pen
from reports.content import Panel

for _file in fonts.FILES.values():
    fontManager.addfont(_file)

_STYLE = {
    "font.family": fonts.NAME,
    "font.size": FONT_SIZE,
    "text.color": INK,
    "text.parse_math": False,  # a name with two $ is still a name
    "svg.fonttype": "none",
    "svg.hashsalt": "evsi",
    "axes.axisbelow": True,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.ymargin": 0.08,
    "grid.color": GRID,
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.4,
    "lines.markeredgewidth": 0.8,
    **{f"axes.spines.{side}": False for side in ("left", "right", "top", "bottom")},
    **{f"{axis}tick.color": MUTED for axis in "xy"},
    **{f"{axis}tick.labelsize": FONT_SIZE - 0.5 for axis in "xy"},
    **{f"{axis}tick.major.size": 0 for axis in "xy"},
}
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def svg(panel: Panel, pen: Pen, name: str, description: str) -> str:
    """An element to put inline. `name` keeps its ids apart from those of other charts."""
    if panel.svg:
        return panel.svg
    out = io.StringIO()
    with _drawn(panel, pen, _STYLE) as ax:
        blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        ax.figure.savefig(out, format="svg", transparent=True, metadata=blank)  # type: ignore[union-attr]

    def mend(match: re.Match[str]) -> str:
        tag = re.sub(r'(?<=^<g) id="[^"]*"', "", match[0])
        tag = re.sub(r'( id="|href="#|url\(#)', rf"\1{name}-", tag)
        return tag.replace(f"'{fonts.NAME}'", fonts.FAMILY)

    # Only tags are touched: what lies between them is users' text, which matplotlib has escaped.
    text = re.sub(r"<[^>]+>", mend, out.getvalue()[out.getvalue().index("<svg") :])
    opening, _, rest = text.partition(">")
    text = f'{opening} role="img"><title>{escape(description)}</title>{rest}'
    # matplotlib's style sheet selects every element, and inline it would reach the whole page.
    return _CONTROL.sub("", re.sub(r"<style.*?</style>", "", text, count=1))


def png(panel: Panel, pen: Pen) -> bytes:
    """With its titles, as a mail has no caption for it."""
    out = io.BytesIO()
    with _drawn(panel, pen, _STYLE | {"font.family": [fonts.NAME, "DejaVu Sans"]}) as ax:
        title = textwrap.fill(pen.figure.title, 52)
        ax.figure.text(0, 1.07, title, va="bottom")
        ax.figure.text(0, 1.05, f"{panel.title} · {pen.figure.unit}", color=MUTED, va="top")
        ax.figure.savefig(out, format="png", dpi=300, bbox_inches="tight")  # type: ignore[union-attr]
    return out.getvalue()


@contextmanager
def _drawn(panel: Panel, pen: Pen, style: dict[str, object]) -> Iterator[Axes]:
    with matplotlib.style.context(["default", style]), warnings.catch_warnings():
        # In SVG the reader's fonts draw the text, so a glyph that matplotlib lacks is no loss.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield (rows if panel.has_rows else lines).draw(panel, pen)
