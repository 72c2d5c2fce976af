"""Opening a source with the reader that its content calls for."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import pandas as pd

from registry.domain import frames
from registry.intake.mapping import Mapping
from registry.intake.reading import (
    databases,
    delimited,
    encodings,
    fixed_width,
    json_stat,
    parquet,
    pc_axis,
    r_files,
    statistical,
    unread,
    workbooks,
)
from registry.intake.reading.content import ZIP, Content, content_of, unpacked
from registry.intake.reading.limits import refusal
from registry.intake.reading.sheet import Sheet
from registry.intake.reading.sources import Database, Source
from registry.intake.reading.stream import Stream, from_frame, from_sheet
from registry.intake.reading.text import Text, text_of


@dataclass(frozen=True)
class Document:
    file: str
    inner_name: str  # inside an archive; else the file's own
    sha256: str  # only a file has one before its rows are read
    tables: Sequence[Sheet | Stream]
    notes: list[str]

    @cached_property
    def sheets(self) -> list[Sheet]:
        return [t if isinstance(t, Sheet) else t.whole(self.file) for t in self.tables]

    def streams(self, header_rows: list[int]) -> list[Stream]:
        return [from_sheet(t, header_rows) if isinstance(t, Sheet) else t for t in self.tables]


def open_source(source: Source, mapping: Mapping) -> Document:
    """The source with all its rows read."""
    with opening(source, mapping) as opened:
        checksum = opened.sha256 or checksum_of(opened.sheets[0].cells)
        return replace(opened, sha256=checksum, tables=opened.sheets)


def checksum_of(rows: pd.DataFrame) -> str:
    return hashlib.sha256(frames.hashes(rows).tobytes()).hexdigest()


@contextmanager
def opening(source: Source, mapping: Mapping) -> Iterator[Document]:
    """The source, its streams not yet read. Even within the limits, memory may run out."""
    try:
        with ExitStack() as stack:
            opened = _opened(source, mapping)
            for stream in (table for table in opened.tables if isinstance(table, Stream)):
                stack.callback(stream.close)
            yield opened
    except MemoryError:
        name = source.name if isinstance(source, Path) else "The table"
        raise refusal(name, "there is not enough memory to read it", "Split it by year") from None


def _opened(source: Source, mapping: Mapping) -> Document:
    if isinstance(source, Database):
        return Document(str(source), "", "", [databases.server_stream(source, mapping)], [])
    if isinstance(source, pd.DataFrame):
        if source.empty:
            raise refusal("DataFrame", "it is empty", "Check how it was made")
        if mapping.query:
            raise refusal("DataFrame", "it is not a database", "Leave out the query")
        return Document("DataFrame", "DataFrame", "", [from_frame("DataFrame", source)], [])
    if mapping.query and not source.exists():  # not shown: it may have a password in it
        remedy = "Give an SQLite file, or a URL such as postgresql://user@host/name"
        raise refusal("The database", "it is neither a file nor a URL", remedy)
    packed, checksum = content_of(source)
    content = unpacked(packed, mapping.member)
    notes: list[str] = []
    return Document(content.file, content.name, checksum, _tables(content, mapping, notes), notes)


def _tables(content: Content, mapping: Mapping, notes: list[str]) -> Sequence[Sheet | Stream]:
    head = content.head
    private = mapping.records or bool(mapping.sum)
    decoder = encodings.Decoder(content.file, mapping.encoding, notes, private=private)
    if head.startswith(databases.SQLITE):
        return databases.file_streams(content, mapping)
    if mapping.query:
        raise refusal(content.file, "it is not a database", "Leave out --query")
    if head.startswith((ZIP, workbooks.OLD_EXCEL)):
        return workbooks.read(content, mapping.sheets, notes)
    if head.startswith(parquet.SIGNATURE) and not head[4:5].isalnum():
        return [parquet.stream(content, notes)]
    if statistical.format_of(content):
        return [statistical.stream(content, decoder)]
    if r_files.SIGNATURE.match(head):
        return r_files.streams(content, mapping.sheets, decoder)
    mark = encodings.marked(head)
    start = head[:1000].decode(mark, "ignore").encode() if mark else head[:1000]
    unread.refuse_known(content, start)
    if fixed_width.is_dbase(head):
        return [fixed_width.dbase_stream(content, decoder)]
    if pc_axis.SIGNATURE.match(start) or content.suffix == ".px":
        return [pc_axis.read(content, mapping, decoder)]
    if json_stat.SIGNATURE.match(start):
        return json_stat.read(content, mapping, decoder)
    return [_of_text(text_of(content, decoder), mapping)]


def _of_text(text: Text, mapping: Mapping) -> Sheet | Stream:
    """The table of a file that no signature has claimed."""
    if mapping.positions:
        return fixed_width.text_stream(text, mapping)
    if mapping.records:
        return delimited.stream(text, mapping)
    return delimited.read(text, mapping.delimiter)
