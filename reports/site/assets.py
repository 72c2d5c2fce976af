"""The files that pages share: styles, fonts, the logo, and the search for an area."""

import base64
import json
import shutil
from collections.abc import Sequence

from reports import fonts
from reports.language import by_name
from reports.site.addresses import logo
from reports.site.edition import Edition
from reports.site.folder import write_new
from reports.theme import Theme


def write(editions: Sequence[Edition], theme: Theme) -> None:
    first, folder = editions[0], editions[0].site / "assets"
    for name in ("site.css", "site.js"):
        write_new(folder / name, first.rendered(name, font=fonts.NAME))
    if theme.logo:
        (first.site / logo(theme)).write_bytes(base64.b64decode(theme.logo.partition(",")[2]))
    names = "".join(name for edition in editions for name in edition.labels.area.values())
    for weight in fonts.FILES:
        (folder / f"font-{weight}.woff").write_bytes(fonts.for_site(weight, names))
    shutil.copyfile(fonts.LICENCE, folder / "font-licence.txt")
    for edition in editions:
        write_new(edition.folder / "areas.js", _search_index(edition))


def _search_index(edition: Edition) -> str:
    """The areas to search, as a script: a page opened from a folder may fetch no JSON."""
    names, whole_of = edition.labels.area, edition.profiles.whole_of
    areas = [
        [names[region], region, names.get(whole_of(region), ""), edition.addresses.area(region)]
        for region in by_name(names, names)
    ]
    return f"window.evsiAreas = {json.dumps(areas, separators=(',', ':'))};\n"
