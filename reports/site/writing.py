"""Writing a whole site from one snapshot."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from registry.analysis.snapshot import Snapshot
from registry.engine import Progress
from reports.language import LANGUAGES, Language
from reports.pages import blaming
from reports.site import assets
from reports.site.edition import Edition
from reports.site.folder import replacing
from reports.site.pages import about, area, home, indicator, revisions
from reports.site.profiles import Profiles
from reports.theme import read_theme


def write(
    snap: Snapshot,
    out: Path,
    languages: str | Sequence[str] | None = None,
    theme: Path | None = None,
    progress: Progress | None = None,
) -> Path:
    """Writes the site and returns its home page. The first language is at the root."""
    look = read_theme(theme)
    codes = list(
        dict.fromkeys([languages] if isinstance(languages, str) else languages or LANGUAGES)
    )
    spoken = [Language(code, look.folder) for code in codes]
    folders = {code: "" if code == codes[0] else f"{code}/" for code in codes}
    snap.require_fresh()
    with replacing(out) as site, blaming(look):
        profiles = Profiles(snap.for_print())
        editions = [Edition(profiles, language, look, site, folders) for language in spoken]
        assets.write(editions, look)
        steps = [
            *(partial(indicator.write, topic=topic) for topic in profiles.topics),
            *(partial(area.write, region=region) for region in profiles.regions),
        ]
        for done, write_pages in enumerate(steps):
            if progress:
                progress("Writing pages", done, len(steps))
            for edition in editions:
                write_pages(edition)
        for edition in editions:
            home.write(edition)
            about.write_methods(edition)
            about.write_sources(edition)
        revisions.write(editions)
        for edition in editions:
            edition.downloads.describe(edition.name, edition.vintage, look.organisation)
    return out / "index.html"
