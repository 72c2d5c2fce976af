"""Layouts that need no mapping. Each reader says whether a file is its own, and if so tidies it."""

from registry.intake.publishers import eurostat, france, hmd, statcan, who, wonder
from registry.intake.reading.files import Document
from registry.intake.table import Table

_READERS = (
    who.read,  # whose header has all the names of the next ones
    hmd.read,
    hmd.read_causes,
    hmd.read_exposures,
    eurostat.read,
    wonder.read,
    statcan.read,
    france.read_pyramid,
    france.read_estimates,
    france.read_cepidc,
    france.refuse_life_tables,
)


def read_published(table: Table, document: Document) -> bool:
    """A mapping that describes the layout itself is taken at its word."""
    if table.mapping.header_rows or table.mapping.wide:
        return False
    return any(read(table, document) for read in _READERS)
