"""A region's report, as a letter with its attachments."""

import re
from pathlib import Path

import jinja2

from evsi.unattended.mail.message import Letter, content_id
from evsi.unattended.schedules.entries import Schedule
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


def report_letter(snap: Snapshot, schedule: Schedule, theme: Path | None) -> Letter:
    region, language = schedule.region, schedule.language
    built = report.build(snap, region, language, theme)
    makers = {
        "pdf": built.pdf,
        "csv": lambda: exports.csv_bytes(snap, language, **_main_figures(snap, schedule)),
        "xlsx": lambda: exports.xlsx_bytes(snap, language, **_main_figures(snap, schedule)),
        "html": lambda: built.html().encode(),
    }
    stem = re.sub(r"[^A-Za-z0-9]+", "-", f"evsi-{region}-{snap.vintage:%Y-%m-%d}")
    attachments = {f"{stem}.{ending}": makers[ending]() for ending in schedule.attachments}
    chart = built.chart_png()
    context = {
        "report": built,
        "language": language,
        "say": built.language.say,
        "chart": content_id(chart) if chart else None,
        "attached": list(attachments),
    }
    text, html = (_TEMPLATES.get_template(f"report.{f}").render(context) for f in ("txt", "html"))
    return Letter(schedule.subject or built.title, text, language, html, chart, attachments)


def _main_figures(snap: Snapshot, schedule: Schedule) -> dict[str, Allowed]:
    """Filters for the attached figures. All of a region's can exceed what mail servers accept."""
    region, chosen = schedule.region, schedule.indicators
    rows = snap.series(region=region, indicator=chosen or _EXPECTANCIES)
    if rows.empty:
        return {"region": region, "indicator": chosen or None}
    first_ages = rows.groupby(["indicator", "measure"]).age.min()
    by_band = rows.age[~rows.indicator.isin(_EXPECTANCIES)]
    ages = {*snap.settings.ages, *first_ages, *by_band} & set(rows.age)
    return {"region": region, "indicator": sorted(set(rows.indicator)), "age": sorted(ages)}
