"""The files that pages share: styles, fonts, the logo, and the search for an area."""

import base64
import json
import shutil
import string
from collections.abc import Sequence

from reports import fonts
from reports.site.addresses import logo
from reports.site.edition import Edition, save
from reports.theme import Theme

_FEATURES = "ccmp kern liga locl mark mkmk tnum"  # those that the pages use
_USUAL_LETTERS = string.printable + "".join(map(chr, range(0xA0, 0x100))) + "Œœ‘’“”–—−…›\u202f"


def write(editions: Sequence[Edition], theme: Theme) -> None:
    first, folder = editions[0], editions[0].site / "assets"
    for name in ("site.css", "site.js"):
        save(folder / name, first.rendered(name, font=fonts.NAME))
    if theme.logo:
        (first.site / logo(theme)).write_bytes(base64.b64decode(theme.logo.partition(",")[2]))
    # Whole, the two weights would be half of what a page may weigh.
    names = (name for edition in editions for name in edition.labels.area.values())
    letters = frozenset(_USUAL_LETTERS).union(*names)
    for weight, path in fonts.FILES.items():
        (folder / f"font-{weight}.woff").write_bytes(fonts.subset(path, letters, _FEATURES))
    shutil.copyfile(fonts.LICENCE, folder / "font-licence.txt")
    for edition in editions:
        save(edition.folder / "areas.js", _search_index(edition))


def _search_index(edition: Edition) -> str:
    """The areas to search, as a script: a page opened from a folder may fetch no JSON."""
    labels, peers = edition.labels, edition.profiles.peers
    areas = [
        [
            labels.area[region],
            region,
            labels.area.get(peers[region].whole, "") if region in peers else "",
            edition.addresses.area(region),
        ]
        for region in labels.by_name(edition.profiles.regions)
    ]
    return f"window.evsiAreas = {json.dumps(areas, separators=(',', ':'))};\n"
