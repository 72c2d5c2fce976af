"""A region's report: built once from a snapshot, then written as HTML or PDF."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from markupsafe import Markup

from registry.analysis.snapshot import Snapshot
from registry.domain.errors import EvsiError
from registry.store import schema, versions
from reports import charts, pages, provenance, saving
from reports.charts.labels import wrap
from reports.content import Figure, Section
from reports.language import Language
from reports.pdf import to_pdf
from reports.sections import key_figures, methods, outline, overview
from reports.sections.overview import FirstPage
from reports.sections.subject import Subject
from reports.tables import Table
from reports.theme import Theme, read_theme
from reports.wording import Wording

FORMATS = ("html", "pdf")


@dataclass(frozen=True)
class Report:
    """It holds all that it shows, so it outlives the snapshot that it came from."""

    title: str
    footer: str  # the title, with no more of a long name than a line has room for
    kicker: str  # what it is about, above the region's name
    region: str
    period: str
    vintage: str
    first_page: FirstPage
    main_points: list[str]
    latest: Table
    headline: Table  # the same as plain text, for a mail
    sections: list[Section]
    has_annex: bool
    language: Language
    theme: Theme

    @cached_property
    def figures(self) -> list[Figure]:
        return [figure for section in self.sections for figure in section.figures]

    @cached_property
    def numbered(self) -> dict[int, Figure]:
        """Every figure. The first page's has the number 0, which is not printed."""
        figures = enumerate([self.first_page.chart, *self.figures])
        return {number: figure for number, figure in figures if figure}

    @property
    def annex(self) -> dict[int, Figure]:
        """The figures whose data tables close the PDF."""
        return self.numbered if self.has_annex else {}

    @cached_property
    def charts(self) -> dict[int, list[Markup]]:
        """The SVG of each figure's panels, drawn once for both formats."""
        return {n: charts.svgs(f, self.language, self.theme) for n, f in self.numbered.items()}

    def html(self, *, paged: bool = False) -> str:
        """One self-contained page. `paged` lays it out for paper, with data tables in an annex."""
        return pages.render(self.theme, self.language, report=self, charts=self.charts, paged=paged)

    def pdf(self, *, accessible: bool = False) -> bytes:
        return to_pdf(self.html(paged=True), self.theme.fonts, accessible=accessible)

    def chart_png(self) -> bytes:
        """The first chart, for a mail. Empty if the report has none."""
        return b"".join(charts.png(f, self.language, self.theme) for f in self._for_mail)

    @property
    def chart_alt(self) -> str:
        return " ".join(f"{f.title}. {f.descriptions[0]}" for f in self._for_mail)

    @property
    def _for_mail(self) -> list[Figure]:
        return [figure for figure in self.figures if not figure.panels[0].svg][:1]

    def save(self, path: Path, *, accessible: bool = False) -> None:
        is_pdf = _format(path.suffix) == "pdf"
        saving.save(path, self.pdf(accessible=accessible) if is_pdf else self.html().encode())


def build(
    snap: Snapshot,
    region: str,
    language: str = "en",
    theme: Path | None = None,
    sections: Collection[str] = outline.NAMES,
) -> Report:
    return in_languages(snap, region, [language], theme, sections)[0]


def in_languages(
    snap: Snapshot,
    region: str,
    languages: Iterable[str],
    theme: Path | None = None,
    sections: Collection[str] = outline.NAMES,
) -> list[Report]:
    """A report in each language. They share their queries and analyses."""
    look = read_theme(Path(theme) if theme else None)
    spoken = [Language(code, look.folder) for code in languages]
    snap.require_fresh()
    snap.require_region(region)
    snap, answers = snap.for_print(), dict[str, Any]()
    subjects = [Subject(snap, region, answers, s, Wording(snap, s, look.fonts)) for s in spoken]
    if not subjects[0].period or snap.vintage is None:
        raise EvsiError(f'"{region}" has no results yet. `evsi status` says what is missing.')
    return [_report(subject, look, sections) for subject in subjects]


def _report(subject: Subject, look: Theme, sections: Collection[str]) -> Report:
    latest, leading = overview.latest(subject), key_figures.leading(subject)
    body = outline.compose(subject, sections)
    if "methods" in sections:
        quoted = {*(each.code for each in leading), *subject.expectancies().distinct("indicator")}
        body.append(methods.section(subject, latest, body, outline.families(body, quoted)))
    of_health = subject.measures or any(section.topic == "panel" for section in body)
    kicker = subject.say("report.kicker" if of_health else "report.kicker_life")
    name = subject.words.region(subject.region)
    title = partial(subject.say, "report.title", kicker=kicker, period=subject.period)
    return Report(
        title=title(region=name),
        footer=title(region=wrap(name, 200, 1)[0]),
        kicker=kicker,
        region=name,
        period=subject.period,
        vintage=provenance.vintage(subject.language, subject.snap),
        first_page=overview.first_page(subject, leading, body),
        main_points=overview.main_points(subject, leading, body),
        latest=latest,
        headline=overview.as_text(latest, subject.language),
        sections=body,
        has_annex="annex" in sections,
        language=subject.language,
        theme=look,
    )


def write(
    snap: Snapshot,
    region: str,
    out: Path,
    language: str = "en",
    theme: Path | None = None,
    *,
    sections: Collection[str] = outline.NAMES,
    accessible: bool = False,
) -> None:
    """Writes the report in the format that the name's ending gives."""
    _format(out.suffix or out.name)
    build(snap, region, language, theme, sections).save(out, accessible=accessible)


def write_all(
    snap: Snapshot,
    folder: Path,
    formats: Collection[str] = ("html",),
    language: str = "en",
    theme: Path | None = None,
    *,
    sections: Collection[str] = outline.NAMES,
    accessible: bool = False,
) -> list[Path]:
    """The paths of the reports written, for each region with results."""
    endings = list(dict.fromkeys(map(_format, [formats] if isinstance(formats, str) else formats)))
    snap.require_fresh()
    if not (stems := saving.file_stems(_regions_with_results(snap))):
        raise EvsiError("No region has results yet. `evsi status` says what is missing.")
    written = []
    for region, stem in stems.items():
        report = build(snap, region, language, theme, sections)
        for ending in endings:
            written.append(folder / f"{stem}.{ending}")
            report.save(written[-1], accessible=accessible)
    return written


def _regions_with_results(snap: Snapshot) -> list[str]:
    rows = versions.rows(schema.results, snap.as_of)
    reported = rows.c.indicator.in_(("life_expectancy", "evsi_period", "panel_transitions"))
    return sorted(snap.connection.scalars(sa.select(rows.c.region).where(reported).distinct()))


def _format(ending: str) -> str:
    if (name := ending.lower().removeprefix(".")) not in FORMATS:
        raise EvsiError(f'A report cannot be written as "{ending}". Use .html or .pdf.')
    return name
