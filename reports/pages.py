"""Jinja templates, from a theme's folder first and ours second."""

from functools import partial
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from registry.domain.errors import EvsiError
from reports import TEMPLATES, cells
from reports.content import Cell, Figure, Member, Paragraph
from reports.language import Language
from reports.theme import Theme


def render(theme: Theme, language: Language, **context: Any) -> str:
    ours = jinja2.FileSystemLoader(TEMPLATES)
    theirs = [jinja2.FileSystemLoader(theme.folder)] if theme.folder else []
    environment = SandboxedEnvironment(
        # "default/" lets a theme's template extend the one that it replaces.
        loader=jinja2.ChoiceLoader([*theirs, ours, jinja2.PrefixLoader({"default": ours})]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["css_string"] = _css_string
    for kind in (Cell, Figure, Member, Paragraph):
        environment.tests[kind.__name__.lower()] = partial(_is, kind)
    environment.globals.update(
        theme=theme,
        language=language.code,
        say=language.say,
        key=partial(cells.key, language),
        all_marked=partial(cells.all_marked, language),
        **context,
    )
    try:
        return environment.get_template("report.html").render()
    except (jinja2.TemplateError, RecursionError, UnicodeDecodeError) as error:
        if theme.folder is None:
            raise
        where = theme.folder
        if isinstance(error, jinja2.TemplateSyntaxError):
            where = f"{error.filename}, line {error.lineno}"  # type: ignore[assignment]
        raise EvsiError(
            f"{where}: the template failed ({type(error).__name__}: {error}). "
            f"Compare it with the one in {TEMPLATES}."
        ) from None


def _is(kind: type, value: object) -> bool:
    return isinstance(value, kind)


def _css_string(text: str) -> Markup:
    escaped = "".join(c if c.isalnum() else f"\\{ord(c):06x} " for c in text)
    return Markup(f'"{escaped}"')
