"""A user's folder of templates, logo and colours, laid over ours."""

import base64
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from registry.domain.errors import EvsiError
from reports.fonts import ENDINGS, Font, in_css
from reports.language import read_toml

# Hues that stay apart with each common colour blindness. No chart relies on hue alone.
COLOURS = {
    "accent": "#12436d",
    "female": "#c2510a",
    "male": "#1463a5",
    "all": "#4a5159",
    "healthy": "#1b7f79",
    "dead": "#dfe3e8",
    "series1": "#e0a030",
    "series2": "#8c2d5b",
    "series3": "#a99ad8",
    "series4": "#6b4a1e",
    "series5": "#5b9bd5",
}
_LOGOS = {"logo.svg": "image/svg+xml", "logo.png": "image/png", "logo.jpg": "image/jpeg"}


def series_colour(index: int) -> str:
    return f"series{index % 5 + 1}"


@dataclass(frozen=True)
class Theme:
    folder: Path | None = None
    organisation: str = ""
    logo: str = ""  # a data URL, so that the report stays one file
    colours: Mapping[str, str] = field(default_factory=lambda: COLOURS)
    css: str = ""
    fonts: tuple[Font, ...] = ()  # for the letters that ours lacks


def read_theme(folder: Path | None) -> Theme:
    if folder is None:
        return Theme()
    if not folder.is_dir():
        raise EvsiError(f"The theme {folder} is not a folder. Give the folder of theme.toml.")
    path = folder / "theme.toml"
    chosen = read_toml(path) if path.exists() else {}
    organisation, colours = chosen.pop("organisation", ""), chosen.pop("colours", {})
    if chosen or not isinstance(organisation, str) or not isinstance(colours, dict):
        raise EvsiError(f'{path} may hold only organisation = "..." and a [colours] table.')
    for name, colour in colours.items():
        if name not in COLOURS:
            raise EvsiError(f'{path}: "{name}" is not a colour. Use: {", ".join(COLOURS)}.')
        if not re.fullmatch(r"#[0-9a-fA-F]{6}", str(colour)):
            raise EvsiError(f'{path}: {name} cannot be "{colour}". Write it like "#12436d".')
    fonts = sorted(p for p in folder.glob("fonts/*") if p.suffix.lower() in ENDINGS)
    css = _css(folder / "theme.css")
    return Theme(
        folder, organisation, _logo(folder), COLOURS | colours, css, (*fonts, *in_css(css))
    )


def _css(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig") if path.is_file() else ""
    except UnicodeDecodeError:
        raise EvsiError(f"{path} cannot be read. Save it in UTF-8.") from None


def _logo(folder: Path) -> str:
    for name, media_type in _LOGOS.items():
        if (path := folder / name).is_file():
            return f"data:{media_type};base64,{base64.b64encode(path.read_bytes()).decode()}"
    return ""
