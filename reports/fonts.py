"""The typeface that every page embeds, so that lines and pages break alike on every machine.

Source Sans Pro has Latin, Greek and Cyrillic. Other letters come from a theme's fonts, then from
DejaVu Sans, which adds Arabic, Hebrew, Armenian and Georgian.
"""

import base64
import io
import logging
import os
import re
import string
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from itertools import filterfalse
from pathlib import Path

from fontTools.ttLib import TTFont

from registry.domain.errors import EvsiError
from reports import TEMPLATES

NAME = "Source Sans Pro"
FAMILY = f"'{NAME}', 'Further letters', sans-serif"  # the value of CSS's font-family
FILES = {
    400: TEMPLATES / "fonts" / "SourceSansPro-Regular.ttf",
    700: TEMPLATES / "fonts" / "SourceSansPro-Semibold.ttf",
}
FALLBACK = TEMPLATES / "fonts" / "DejaVuSans.ttf"
ENDINGS = (".ttf", ".otf", ".ttc", ".woff")
LICENCE = TEMPLATES / "fonts" / "LICENSE.txt"
SITE_FEATURES = "ccmp kern liga locl mark mkmk tnum"  # of layout: those that the site's pages use
LATIN = frozenset(string.printable + "".join(map(chr, range(0xA0, 0x100))) + "Œœ‘’“”–—−…›\u202f")

Font = Path | bytes

logging.getLogger("fontTools").setLevel(logging.ERROR)  # it comments on each table that it drops


@cache
def woff(weight: int) -> bytes:
    """One weight, whole, compressed for the web."""
    return _compressed(TTFont(FILES[weight], recalcTimestamp=False, recalcBBoxes=False))


def for_site(weight: int, names: str) -> bytes:
    """One weight, cut down to Latin-1 and the letters of `names`: whole, it is too heavy."""
    if LATIN.issuperset(names):  # cutting is slow, so the usual cut is stored
        return FILES[weight].with_suffix(".latin.woff").read_bytes()
    return subset(FILES[weight], LATIN.union(names), SITE_FEATURES)


def css(text: str = "", further: Sequence[Font] = ()) -> str:
    """Rules that embed the typeface, and those letters of `text` that only other fonts have."""
    rules = [_rule(NAME, woff(weight), f"font-weight: {weight}") for weight in FILES]
    wanted = _beyond_ours(text)
    for path in (*further, FALLBACK):
        if wanted and (drawn := wanted & letters(path)):
            codes = ",".join(f"U+{ord(letter):X}" for letter in sorted(drawn))
            rules.append(_rule("Further letters", subset(path, drawn), f"unicode-range: {codes}"))
            wanted -= drawn
    return "\n".join(rules)


def undrawable(text: str, further: Sequence[Font] = ()) -> frozenset[str]:
    """The letters that no font has, be it ours, a theme's or one installed on this machine."""
    wanted = _beyond_ours(text)
    for path in (*further, FALLBACK):
        wanted = wanted and wanted - letters(path)
    return frozenset(filterfalse(_is_installed, wanted))


def in_css(text: str) -> Iterator[bytes]:
    """The fonts that a theme's style sheet gives as data URLs."""
    for data in re.findall(r"@font-face[^}]*?base64,([\w+/=]+)", text):
        with suppress(EvsiError, ValueError):
            if letters(font := base64.b64decode(data)):
                yield font


def scripts(missing: Collection[str]) -> list[str]:
    """The names of those letters' scripts, by which to look for a font."""
    from fontTools import unicodedata as unicode

    return sorted({unicode.script_name(unicode.script(letter)) for letter in missing})


def em(letter: str) -> float:
    """The width of a letter in the heavier weight, or a generous guess where it has none."""
    if letter in (widths := _widths()):
        return widths[letter]
    if unicodedata.category(letter) in ("Mn", "Cf"):
        return 0
    return 1.0 if unicodedata.east_asian_width(letter) in "WF" else 0.7


@cache
def letters(path: Font) -> frozenset[str]:
    """The letters that a font can draw."""
    try:
        with _open(path) as font:
            return frozenset(map(chr, font.getBestCmap() or ()))
    except Exception as error:  # fontTools lets through whatever a damaged table raises
        raise EvsiError(f"{path!s} is not a font ({error}). Give a .ttf or an .otf file.") from None


def _beyond_ours(text: str) -> frozenset[str]:
    others = frozenset(text) - letters(FILES[400])
    return frozenset(c for c in others if unicodedata.category(c) not in ("Cc", "Cf", "Zs"))


@cache
def _is_installed(letter: str) -> bool:
    for path in _installed_files():
        with suppress(EvsiError):
            if letter in letters(path):
                return True
    return False


@cache
def _installed_files() -> list[Path]:
    """The fonts in the folders where Linux, macOS and Windows keep them."""
    folders = (
        *("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts"),
        *("/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts", "$XDG_DATA_HOME/fonts"),
        *("$WINDIR/Fonts", "$LOCALAPPDATA/Microsoft/Windows/Fonts"),
    )
    paths = (Path(os.path.expanduser(os.path.expandvars(each))) for each in folders)  # noqa: PTH111
    found = (file for folder in paths for file in folder.rglob("*"))
    # A "last resort" font has a box for every letter.
    return [f for f in found if f.suffix.lower() in ENDINGS and "lastresort" not in f.name.lower()]


@cache
def _widths() -> dict[str, float]:
    with _open(FILES[700]) as font:
        advances, size = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): advances[name][0] / size for code, name in font.getBestCmap().items()}


@lru_cache(maxsize=16)
def subset(path: Font, wanted: frozenset[str], features: str = "*") -> bytes:
    """The font cut down to those letters and layout features, compressed for the web."""
    from fontTools.subset import Options, Subsetter

    font, options = _open(path), Options(layout_features=features.split())
    options.no_subset_tables = [*options.no_subset_tables, "name"]  # slow to prune, and small
    subsetter = Subsetter(options)
    subsetter.populate(text="".join(wanted))
    subsetter.subset(font)
    return _compressed(font)


def _open(font: Font) -> TTFont:
    file = io.BytesIO(font) if isinstance(font, bytes) else font
    return TTFont(file, fontNumber=0, recalcTimestamp=False, recalcBBoxes=False, lazy=True)


def _compressed(font: TTFont) -> bytes:
    out, font.flavor = io.BytesIO(), "woff"
    with font:
        font.save(out, reorderTables=None)  # which would compress it all a second time
    return out.getvalue()


def _rule(family: str, font: bytes, descriptor: str) -> str:
    source = f"url(data:font/woff;base64,{base64.b64encode(font).decode()}) format('woff')"
    return f"@font-face {{ font-family: '{family}'; {descriptor}; src: {source} }}"
