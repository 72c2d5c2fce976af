"""A region's report, as a letter with its attachments."""

import re
from collections.abc import Sequence
from pathlib import Path

import jinja2

from evsi.unattended.mail.message import Attachment, Letter, content_id
from registry.analysis.snapshot import Allowed, Snapshot
from reports import TEMPLATES, exports, report

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES / "mail"),
    autoescape=jinja2.select_autoescape(["html"]),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_EXPECTANCIES = (
    *("life_expectancy", "evsi", "evsi_share", "years_in_state"),
    *("life_expectancy_period", "evsi_period"),
)
_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html",
}


def report_letter(
    snap: Snapshot,
    region: str,
    language: str,
    formats: Sequence[str],
    subject: str = "",
    theme: Path | None = None,
    indicators: Sequence[str] = (),
) -> Letter:
    built = report.build(snap, region, language, theme)
    makers = {
        "pdf": built.pdf,
        "csv": lambda: exports.csv_bytes(snap, language, **_main_figures(snap, region, indicators)),
        "xlsx": lambda: exports.xlsx_bytes(
            snap, language, **_main_figures(snap, region, indicators)
        ),
        "html": lambda: built.html().encode(),
    }
    stem = re.sub(r"[^A-Za-z0-9]+", "-", f"evsi-{region}-{snap.vintage:%Y-%m-%d}")
    attachments = tuple(Attachment(f"{stem}.{f}", _MEDIA_TYPES[f], makers[f]()) for f in formats)
    chart = built.chart_png()
    context = {
        "report": built,
        "language": language,
        "say": built.language.say,
        "chart": content_id(chart) if chart else None,
        "attached": [attachment.name for attachment in attachments],
    }
    text, html = (_TEMPLATES.get_template(f"report.{f}").render(context) for f in ("txt", "html"))
    return Letter(subject or built.title, text, language, html, chart, attachments)


def _main_figures(snap: Snapshot, region: str, chosen: Sequence[str]) -> dict[str, Allowed]:
    """Filters for the attached figures. All of a region's can exceed what mail servers accept."""
    rows = snap.series(region=region, indicator=chosen or _EXPECTANCIES)
    if rows.empty:
        return {"region": region, "indicator": chosen or None}
    first_ages = rows.groupby(["indicator", "measure"]).age.min()
    by_band = rows.age[~rows.indicator.isin(_EXPECTANCIES)]
    ages = {*snap.settings.ages, *first_ages, *by_band} & set(rows.age)
    return {"region": region, "indicator": sorted(set(rows.indicator)), "age": sorted(ages)}
