"""The bytes of a file, out of any archive. They are measured before they are held."""

import bz2
import gzip
import hashlib
import io
import lzma
import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from registry.domain.errors import listed
from registry.intake.answers.catalogue import advice
from registry.intake.reading import limits
from registry.intake.reading.limits import check_limit, check_unpacked, refusal
from registry.intake.reading.sheet import is_named

ZIP = b"PK\x03\x04"
BLOCK = 2**22
SAMPLE = 2**19  # bytes, from which the format and the layout are judged
_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_DAMAGE = (OSError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError)
_OFFICE_PARTS = {"[Content_Types].xml", "content.xml"}
_NOISE = ["__macosx/*", "*.ds_store", "*metadata*", "*readme*", "*lisezmoi*", "*.pdf"]

Opener = Callable[[], AbstractContextManager[IO[bytes]]]


@dataclass(frozen=True)
class Content:
    file: str  # the name in messages
    name: str  # inside an archive; else the file's own
    open: Opener
    path: Path | None = None  # if the bytes lie on disk as they are

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @cached_property
    def head(self) -> bytes:
        return next(self.blocks(SAMPLE), b"")

    def blocks(self, size: int = BLOCK) -> Iterator[bytes]:
        total = 0
        with unpacking(self.file), self.open() as stream:
            while block := stream.read(size):
                check_unpacked(self.file, total := total + len(block), limits.MAX_UNPACKED_BYTES)
                yield block

    def read(self, limit: int, remedy: str = limits.SPLIT) -> bytes:
        held = io.BytesIO()
        for block in self.blocks():
            check_limit(self.file, held.tell() + held.write(block), limit, "bytes", remedy)
        return held.getvalue()

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """A plain path, for libraries. A copy lies in a folder that no one else reads."""
        with tempfile.TemporaryDirectory() as folder:
            if self.path and re.fullmatch(r"[\w .:/\\-]+", str(self.path.absolute()), re.ASCII):
                yield self.path.absolute()
            else:
                with (copy := Path(folder, "data")).open("wb") as stream:
                    stream.writelines(self.blocks())
                yield copy


@contextmanager
def unpacking(file: str) -> Iterator[None]:
    try:
        yield
    except NotImplementedError as error:
        raise refusal(file, f"it cannot be unpacked ({error})", "Unzip it first") from None
    except (*_DAMAGE, UnicodeDecodeError) as error:
        raise refusal(file, f"it cannot be unpacked ({error})", "Download it again") from None


def content_of(path: Path) -> tuple[Content, str]:
    """A file as it is, and its checksum."""
    file = os.fsencode(path.name).decode(errors="backslashreplace")  # it may not be UTF-8
    try:
        check_limit(file, path.stat().st_size, limits.MAX_FILE_BYTES, "bytes")
        if path.is_file():
            content = Content(file, file, lambda: path.open("rb"), path)
        else:  # a pipe can be read only once
            with path.open("rb") as pipe:
                data = Content(file, file, lambda: pipe).read(limits.MAX_FILE_BYTES)
            content = Content(file, file, partial(io.BytesIO, data))
        with content.open() as stream:
            checksum = hashlib.file_digest(stream, "sha256").hexdigest()  # type: ignore[arg-type]
    except OSError as error:
        shown = re.sub(r":.*@", ":***@", str(path))  # it may be a URL with a password
        raise refusal(shown, f"it cannot be read ({error.strerror})", "Check the path") from None
    return content, checksum


def unpacked(content: Content, member: str | None) -> Content:
    """What a file holds, inside any compression or zip."""
    for _ in range(3):
        for magic, decompress in _COMPRESSIONS.items():
            if re.match(magic, content.head):
                name = re.sub(r"\.(gz|bz2|xz)$", "", content.name)
                content = Content(content.file, name, partial(_inside, content.open, decompress))
        if (inside := members(content)) and _OFFICE_PARTS.isdisjoint(inside):
            content = inside[_member(content.file, list(inside), member)]
    if not content.head or (content.head.isspace() and len(content.head) < SAMPLE):
        raise refusal(content.file, "it is empty", "Check the download")
    return content


def members(outer: Content) -> dict[str, Content]:
    """The files of a zip by their paths in it, or nothing if it is no zip."""
    if not outer.head.startswith(ZIP):
        return {}
    if outer.path is None:  # a zip is read from its end, which a compressed stream is slow to reach
        outer = replace(outer, open=partial(io.BytesIO, outer.read(limits.MAX_WORKBOOK_BYTES)))
    with unpacking(outer.file), outer.open() as stream, zipfile.ZipFile(stream) as archive:
        entries = {entry.filename: partial(_entry, outer, entry) for entry in archive.infolist()}
    return {at: Content(outer.file, PurePosixPath(at).name, entries[at]) for at in entries}


@contextmanager
def _inside(outer: Opener, inner: Callable[[IO[bytes]], Any]) -> Iterator[IO[bytes]]:
    with outer() as packed, inner(packed) as stream:
        yield stream


@contextmanager
def _entry(outer: Content, entry: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    if entry.flag_bits & 1:
        raise refusal(outer.file, "the archive has a password", "Unzip it first")
    check_unpacked(outer.file, entry.file_size, limits.MAX_UNPACKED_BYTES)
    with outer.open() as packed, zipfile.ZipFile(packed) as archive, archive.open(entry) as stream:
        yield stream


def _member(file: str, names: list[str], pattern: str | None) -> str:
    if pattern:
        found = [name for name in names if is_named(name, [pattern])]
    else:
        found = [name for name in names if not is_named(name.lower(), ["*/", *_NOISE])]
    if len(found) != 1:
        problem = f"the archive holds {len(found)} tables, not one ({listed(names)})"
        raise refusal(file, problem, advice("member", MEMBER=found or names))
    return found[0]
