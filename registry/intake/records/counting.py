"""From records to a table of counts."""

from registry.domain.errors import EvsiError
from registry.domain.kinds import Kind
from registry.intake.mapping import Mapping
from registry.intake.reading.sources import Source
from registry.intake.table import Table


def count_records(kind: Kind, source: Source, mapping: Mapping) -> tuple[Table, str]:
    """The counts as a tidy table of text, and the source's checksum."""
    raise EvsiError("Records are not counted yet. Nothing was loaded.")
