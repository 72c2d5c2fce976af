"""The pages of methods and of sources."""

from registry.domain import flags
from registry.domain.kinds import BOUNDARIES
from registry.indicators.catalogue import family_of
from registry.store import boundaries, journal, schema, versions
from reports.content import Row, Table
from reports.site.edition import Edition
from reports.spreadsheets import as_text

MOST_FILES = 300  # on the page; the download has them all


def write(edition: Edition) -> None:
    _write_methods(edition)
    _write_sources(edition)


def _write_methods(edition: Edition) -> None:
    profiles, language, say = edition.profiles, edition.language, edition.say
    families = {family_of(topic.code): topic._replace(cause="") for topic in profiles.topics}
    shown = {topic.code for topic in profiles.topics}
    methods = [
        (
            edition.labels.section(topic),
            language.typeset(family.method),
            {
                language.indicator(each.code): edition.labels.meaning(each.code)
                for each in family.indicators
                if each.code in shown
            },
        )
        for family, topic in families.items()
    ]
    used = {"life_table.periods", *(key for family in families for key in family.settings)}
    settings: list[Row] = [
        [language.phrases.get(f"settings.{key}", key), key, _as_typed(value)]
        for key, value in profiles.snap.settings.by_key().items()
        if key in used or key.startswith("disclosure.")
    ]
    every_series = (s for own in profiles.figures.by_topic.values() for s in own.values())
    met = set().union(*{point.flags for series in every_series for point in series.values()})
    meanings: list[Row] = [[f, language.flag(f)] for f in flags.names(~0) if f in met]
    count = profiles.snap.settings.min_count
    edition.page(
        "methods",
        "methods.html",
        say("nav.methods"),
        methods=methods,
        modelled=any(topic.indicator.modelled for topic in profiles.topics),
        disclosure=say("methods.disclosure", count=count) if count > 1 else "",
        settings=Table(
            say("methods.settings"),
            [say(f"methods.{key}") for key in ("setting", "key", "value")],
            settings,
        ),
        flags=Table(say("about.flags"), [say("about.flag"), say("methods.meaning")], meanings),
    )


def _as_typed(value: object) -> str:
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def _write_sources(edition: Edition) -> None:
    """The files that still hold a fact or a boundary, the latest first."""
    snap, language, say = edition.profiles.snap, edition.language, edition.say
    holding = versions.slices(snap.as_of).with_only_columns(schema.slices.c.load_id).distinct()
    ids = {*snap.connection.scalars(holding)}
    ids |= {*boundaries.loads_behind(snap.connection, snap.as_of).values()}
    read = {
        BOUNDARIES,
        *(k for topic in edition.profiles.topics for k in family_of(topic.code).reads),
    }
    log = journal.loads(snap.connection)
    files = list(log[log.load_id.isin(ids) & log.kind.isin(read)][::-1].itertuples())
    rows: list[Row] = [
        [
            language.phrases.get(f"kinds.{load.kind}", load.kind),
            language.pair(load.source, load.file_name) if load.source else load.file_name,
            language.date(load.loaded_at.date()),
            load.sha256[:12],
        ]
        for load in files[:MOST_FILES]
    ]
    header = [say(f"methods.{key}") for key in ("data", "source", "loaded", "checksum")]
    note = say("about.latest_files", count=MOST_FILES) if len(files) > MOST_FILES else ""
    listed = (
        [
            load.kind,
            as_text(load.source),
            as_text(load.file_name),
            load.loaded_at.date(),
            load.sha256,
        ]
        for load in files
    )
    edition.page(
        "sources",
        "sources.html",
        say("nav.sources"),
        files=Table(say("about.files"), header, rows, note),
        download=edition.downloads.save("data/sources.csv", say("nav.sources"), "sources", listed),
    )
