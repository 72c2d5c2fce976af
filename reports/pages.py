"""Jinja templates, from a theme's folder first and ours second."""

import html
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from registry.domain.errors import EvsiError
from reports import TEMPLATES, fonts, tables
from reports.colours import readable
from reports.content import Figure, Paragraph
from reports.language import Language
from reports.tables import Cell, Member
from reports.theme import Theme

_NOT_TEMPLATES = ("translations/", "fonts/")
_FONT_RULES = Markup("/* <fonts> */")  # no escaped text can hold it


def _environment(folder: Path | None) -> jinja2.Environment:
    ours = jinja2.FileSystemLoader(TEMPLATES)
    theirs = [jinja2.FileSystemLoader(folder)] if folder else []
    environment = (SandboxedEnvironment if folder else jinja2.Environment)(
        # "default/" lets a theme's template extend the one that it replaces.
        loader=jinja2.ChoiceLoader([*theirs, ours, jinja2.PrefixLoader({"default": ours})]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,  # or each chart would look at its template's date
    )
    environment.filters.update(css_string=_css_string, figure=_figure)
    for kind in (Cell, Figure, Member, Paragraph):
        environment.tests[kind.__name__.lower()] = lambda value, kind=kind: isinstance(value, kind)
    return environment


def environment(theme: Theme) -> jinja2.Environment:
    """Our templates or, if the theme replaces one, a slower environment with a sandbox."""
    names = (name for name in OURS.list_templates() if not name.startswith(_NOT_TEMPLATES))
    has_own = theme.folder and any((theme.folder / name).is_file() for name in names)
    return _environment(theme.folder) if has_own else OURS


def shared(theme: Theme, language: Language) -> dict[str, Any]:
    """The variables that the templates of both the report and the site are given."""
    symbols = partial(tables.key, language)
    return {"theme": theme, "language": language.code, "say": language.say, "key": symbols}


def render(theme: Theme, language: Language, **context: Any) -> str:
    """A report's HTML, with the fonts that it needs embedded."""
    context |= {"font_family": Markup(fonts.FAMILY), "font_rules": _FONT_RULES}
    context |= {"readable": readable, "all_marked": partial(tables.all_marked, language)}
    with blaming(theme):
        template = environment(theme).get_template("report.html")
        page = template.render(shared(theme, language) | context)
    # Which letters need a further font is known only once the page is written.
    return page.replace(_FONT_RULES, fonts.css(page, theme.fonts), 1)


@contextmanager
def blaming(theme: Theme) -> Iterator[None]:
    """Turns a fault in a theme's template into a message for its author, with no traceback."""
    try:
        yield
    except (jinja2.TemplateError, RecursionError, UnicodeDecodeError) as error:
        if theme.folder is None:
            raise
        where = str(theme.folder)
        if isinstance(error, jinja2.TemplateSyntaxError):
            where = f"{error.filename}, line {error.lineno}"
        raise EvsiError(
            f"{where}: the template failed ({type(error).__name__}: {error}). "
            f"Compare it with the one in {TEMPLATES}."
        ) from None


def _figure(cell: Cell) -> Markup:
    """A cell of the site, with its marks and interval. A macro would take five times as long."""
    marks = cell.marks()
    interval = f" <small>{html.escape(cell.interval)}</small>" if cell.interval else ""
    return Markup(html.escape(cell.text) + (f"<sup>{marks}</sup>" if marks else "") + interval)


def _css_string(text: str) -> Markup:
    escaped = "".join(c if c.isalnum() or not c.isascii() else f"\\{ord(c):06x} " for c in text)
    return Markup(f'"{escaped}"')


OURS = _environment(None)  # kept, so that its templates compile once
