"""Storing one file of boundaries. No result rests on them."""

from collections.abc import Collection

import sqlalchemy as sa

from registry.domain.classifications import Classifications
from registry.domain.errors import Caution, listed
from registry.domain.kinds import BOUNDARIES
from registry.intake.mapping import Mapping
from registry.intake.reading.sources import Source
from registry.operations.storing import Loaded
from registry.store import boundaries, entries, journal, schema, versions


def store(connection: sa.Connection, revision: int, source: Source, mapping: Mapping) -> Loaded:
    from registry.intake.boundaries.outlines import prepare  # no other command needs shapely

    classifications, log = entries.classifications(connection), schema.load_log.c
    found = prepare(source, mapping, classifications.regions)
    behind = boundaries.loads_behind(connection)
    same = (log.sha256 == found.sha256) & (log.mapping == mapping.to_toml())
    same_file = set(connection.scalars(versions.standing_loads().where(same)))
    if all(behind.get(region) in same_file for region in found.regions):
        return Loaded(found.file, BOUNDARIES, None, len(found.regions), ())

    replaced = sum(region in behind for region in found.regions)
    notes = [*found.notes, f"{len(found.regions) - replaced:,} new, {replaced:,} replaced."]
    if holes := _holes(found.regions, {*behind, *found.regions}, classifications):
        notes.append(Caution(f"these have no boundary, and will be off the maps: {listed(holes)}."))
    load_id = journal.next_number(connection, log.load_id)
    loaded = Loaded(found.file, BOUNDARIES, load_id, len(found.regions), tuple(notes))
    journal.record_load(
        connection,
        load_id=load_id,
        revision=revision,
        kind=BOUNDARIES,
        file_name=found.file,
        sha256=found.sha256,
        source=mapping.source,
        mapping=mapping.to_toml(),
        complete=False,
        row_count=loaded.rows,
        notes="\n".join(notes),
        warnings="\n".join(loaded.warnings),
    )
    boundaries.store(connection, load_id, found.points)
    return loaded


def _holes(loaded: Collection[str], drawn: set[str], classifications: Classifications) -> list[str]:
    """The siblings of the loaded regions that nothing draws, not even their parts."""
    tree = classifications.region_tree
    parents = {tree.parents[region] for region in loaded if region in tree.parents}
    siblings = (child for parent in parents for child in tree.children[parent])
    present = (region for region in siblings if classifications.regions[region].last_year is None)
    return sorted(
        region for region in present if drawn.isdisjoint(classifications.geography.within(region))
    )
