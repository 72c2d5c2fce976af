"""The pages of methods and of sources."""

from registry.domain.kinds import BOUNDARIES
from registry.estimates.family import Family
from registry.indicators.catalogue import family_of
from registry.store import boundaries
from reports import provenance
from reports.language import EVERY_FLAG
from reports.site.downloads import joined
from reports.site.edition import Edition
from reports.site.labels import Labels
from reports.tables import Row, Table

MOST_FILES = 300  # on the page; the download has them all


def write_methods(edition: Edition) -> None:
    profiles, language, say = edition.profiles, edition.language, edition.say
    families = {family_of(topic.code): topic._replace(cause="") for topic in profiles.topics}
    labels, shown = edition.labels, {topic.code for topic in profiles.topics}
    methods = [
        (labels.section(topic), language.typeset(family.method), _meanings(labels, family, shown))
        for family, topic in families.items()
    ]
    every_series = (s for own in profiles.figures.by_topic.values() for s in own.values())
    met = set().union(*{point.flags for series in every_series for point in series.values()})
    meanings: list[Row] = [[f, language.flag(f)] for f in EVERY_FLAG if f in met]
    edition.page(
        "methods",
        "methods.html",
        say("nav.methods"),
        methods=methods,
        modelled=any(topic.indicator.modelled for topic in profiles.topics),
        disclosure=provenance.disclosure(language, profiles.snap),
        settings=provenance.settings_table(language, profiles.snap, families),
        flags=Table(say("about.flags"), [say("about.flag"), say("methods.meaning")], meanings),
    )


def _meanings(labels: Labels, family: Family, shown: set[str]) -> dict[str, str]:
    return {labels.language.indicator(c): labels.meaning(c) for c in family.codes if c in shown}


def write_sources(edition: Edition) -> None:
    """Lists the files that still hold a fact or a boundary, the latest first."""
    snap, language, say = edition.profiles.snap, edition.language, edition.say
    outlines = boundaries.loads_behind(snap.connection, snap.as_of).values()
    read = {kind for topic in edition.profiles.topics for kind in family_of(topic.code).reads}
    files = provenance.loads(snap, {*provenance.holding(snap), *outlines})
    files = files[files.kind.isin({BOUNDARIES, *read})][::-1]
    note = say("about.latest_files", count=MOST_FILES) if len(files) > MOST_FILES else ""
    listed = (
        joined(f.kind, f.source, f.file_name, f.loaded_at.date(), f.sha256)
        for f in files.itertuples()
    )
    edition.page(
        "sources",
        "sources.html",
        say("nav.sources"),
        files=provenance.files_table(language, say("about.files"), files[:MOST_FILES], note),
        download=edition.downloads.save("data/sources.csv", say("nav.sources"), "sources", listed),
    )
