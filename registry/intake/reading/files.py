"""Opening a source: its checksum, its unpacking, and the reader that its content calls for."""

import gzip
import hashlib
import io
import os
import zipfile
import zlib
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import PurePosixPath

import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.intake.mapping import Mapping
from registry.intake.reading import delimited, typed
from registry.intake.reading import sheet as limits
from registry.intake.reading.sheet import Sheet, refusal
from registry.intake.reading.sources import Database, Source

_GZIP, _ZIP, _OLD_EXCEL = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}


@dataclass(frozen=True)
class Document:
    file: str
    inner_name: str  # inside an archive; else the file's own
    sha256: str
    sheets: list[Sheet]
    notes: list[str]


def open_source(source: Source, mapping: Mapping) -> Document:
    if isinstance(source, Database):
        raise refusal(str(source), "databases are not read yet", "Export the table as CSV")
    if isinstance(source, pd.DataFrame):
        if source.empty:
            raise refusal("DataFrame", "it is empty", "Check how it was made")
        sheet = typed.from_frame("DataFrame", source)
        checksum = hashlib.sha256(frames.hashes(sheet.cells).tobytes()).hexdigest()
        return Document("DataFrame", "DataFrame", checksum, [sheet], [])
    file = os.fsencode(source.name).decode(errors="backslashreplace")  # it may not be UTF-8
    try:
        if source.stat().st_size > limits.MAX_FILE_BYTES:
            raise refusal(
                file, f"it is over {limits.MAX_FILE_BYTES:,} bytes, the limit", "Split it"
            )
        data = source.read_bytes()
        checksum = hashlib.sha256(data).hexdigest()
        name, data = _unpacked(file, data, mapping.member)
        notes: list[str] = []
        return Document(file, name, checksum, _sheets(file, name, data, mapping, notes), notes)
    except (gzip.BadGzipFile, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise refusal(file, f"it cannot be unpacked ({error})", "Download it again") from None
    except OSError as error:
        raise refusal(
            str(source), f"it cannot be read ({error.strerror})", "Check the path"
        ) from None


def _sheets(file: str, name: str, data: bytes, mapping: Mapping, notes: list[str]) -> list[Sheet]:
    suffix = PurePosixPath(name).suffix.lower()
    if not data or data.isspace():
        raise refusal(file, "it is empty", "Check the download")
    if suffix in typed.STATISTICAL:
        return [typed.from_statistical(file, data, suffix)]
    if data[:200].lstrip().lower().startswith((b"<!doctype", b"<html", b"<?xml")):
        remedy = "Download it again, or open it in a spreadsheet and save it as xlsx"
        raise refusal(file, "it is a web page or XML, not a table", remedy)
    if not data.startswith((_ZIP, _OLD_EXCEL)):
        return [delimited.read(file, data, mapping.encoding, mapping.delimiter, notes)]
    sheets = typed.from_workbook(file, data)
    wanted = [s for s in sheets if any(fnmatch(s.name, p) for p in mapping.sheets or ["*"])]
    if not wanted:
        names = listed([sheet.name for sheet in sheets]) or "none with content"
        raise refusal(file, "it has no such sheet", f"Choose among its sheets: {names}")
    return wanted


def _unpacked(file: str, data: bytes, member: str | None) -> tuple[str, bytes]:
    name = file
    for _ in range(3):
        if data.startswith(_GZIP):
            size = 0
            with gzip.open(io.BytesIO(data)) as stream:  # measured first, so that it is never held
                while block := stream.read(2**24):
                    _check_unpacked(file, size := size + len(block))
            name, data = name.removesuffix(".gz"), gzip.decompress(data)
        elif data.startswith(_ZIP):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                _check_unpacked(file, sum(entry.file_size for entry in archive.infolist()))
                if _WORKBOOK_PARTS & set(archive.namelist()):
                    break
                chosen = _member(file, archive.namelist(), member)
                name, data = PurePosixPath(chosen).name, archive.read(chosen)
    return name, data


def _check_unpacked(file: str, size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        problem = f"it unpacks to over {limits.MAX_UNPACKED_BYTES:,} bytes, the limit"
        raise refusal(file, problem, "Split it by year")


def _member(file: str, names: list[str], pattern: str | None) -> str:
    noise = ("*/", "__macosx/*", "*.ds_store", "*metadata*", "*readme*", "*lisezmoi*", "*.pdf")
    if pattern:
        found = [name for name in names if fnmatch(name, pattern)]
    else:
        found = [name for name in names if not any(fnmatch(name.lower(), n) for n in noise)]
    if len(found) != 1:
        problem = f"the archive holds {len(found)} tables, not one ({listed(names)})"
        raise refusal(file, problem, 'Name one with `member = "..."` in a mapping, or unzip it')
    return found[0]
