"""Cells known by their positions: in lines of text, and in the records of a dBase file."""

import struct
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, starmap, takewhile

import numpy as np
import pandas as pd

from registry.intake.mapping import Mapping
from registry.intake.reading.content import BLOCK, Content, unpacking
from registry.intake.reading.encodings import Decoder
from registry.intake.reading.limits import check_size, refusal
from registry.intake.reading.sheet import as_text, column_of, column_of_repeats
from registry.intake.reading.stream import Stream, batch_of
from registry.intake.reading.text import Text

# dBase's bytes for each code page. Writers put Windows-1252's by default, so those prove nothing.
_DECLARATIONS = (
    "cp437:01090b0d0f111518191b cp737:6a cp850:020a0e101214161a1d2537 cp852:1f22234064 "
    "cp857:6b cp860:24 cp861:67 cp863:1c cp865:081766 cp866:2665 cp874:507c cp932:137b cp936:4d7a "
    "cp949:4e79 cp950:4f78 cp1250:c8 cp1251:c9 cp1253:cb cp1254:ca cp1255:7d cp1256:7e cp1257:cc "
    "mac-roman:04 mac-cyrillic:96 mac-latin2:97 mac-greek:98"
)
_CODE_PAGES = {
    byte: page
    for page, declared in (each.split(":") for each in _DECLARATIONS.split())
    for byte in bytes.fromhex(declared)
}
_BINARY = {"I": "<i4", "B": "<f8", "Y": "<i8", "T": "<i4"}  # FoxPro's; a time starts with its day
_JULIAN_1970 = 2_440_588
_DELETED = ord("*")


def text_stream(text: Text, mapping: Mapping) -> Stream:
    """Positions count characters, from 1. Lines down to the last of `header_rows` are skipped."""
    file, spans = text.content.file, list(mapping.positions.values())
    for name, (first, last) in mapping.positions.items():
        if not 1 <= first <= last:
            remedy = "Give its first and last character, counted from 1, as in [5, 8]"
            raise refusal(file, f"[{first}, {last}] is no position for {name}", remedy)
    skipped = max(mapping.header_rows, default=0)

    def batches(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        row = 1
        for block in text.blocks():
            lines = [line.decode() for line in block.splitlines()]
            cut = (slice(spans[i][0] - 1, spans[i][1]) for i in positions)
            columns = (column_of_repeats(np.array([s[at] for s in lines], object)) for at in cut)
            yield batch_of(positions, columns, row).loc[skipped + 1 :]
            row += len(lines)

    return Stream("", list(mapping.positions), batches, text.lines, header_row=skipped)


def is_dbase(head: bytes) -> bool:
    """Whether it starts with dBase's version, date and first field: there is no signature."""
    versions = b"\x03\x04\x05\x30\x31\x32\x43\x63\x83\x8b\xcb\xf5\xfb"
    return len(head) > 64 and head[0] in versions and head[2] <= 12 and head[43] in b"CNFDLMIBYT+V"


def dbase_stream(content: Content, decoder: Decoder) -> Stream:
    file, head = content.file, content.head
    rows, start, size = struct.unpack_from("<IHH", head, 4)
    check_size(file, rows)
    decoder = replace(decoder, declared=_CODE_PAGES.get(head[29]))
    names, fields = _fields(file, head[32:start], size)

    def batches(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        with unpacking(file), content.open() as stream:
            stream.read(start)
            for done in range(0, rows, BLOCK // size):
                count = min(BLOCK // size, rows - done)
                if len(data := stream.read(count * size)) < count * size:
                    problem = f"it ends before the last of its {rows:,} records"
                    raise refusal(file, problem, "Download it again")
                records = np.frombuffer(data, np.uint8).reshape(count, size)
                wanted = (fields[i] for i in positions)
                columns = (_field(records[:, span], kind, decoder) for kind, span in wanted)
                yield batch_of(positions, columns, done + 2)[records[:, 0] != _DELETED]

    return Stream("", decoder.texts(names), batches, rows)


def _fields(file: str, header: bytes, size: int) -> tuple[list[bytes], list[tuple[str, slice]]]:
    """The names of the fields, and the type of each with its place in a record of `size` bytes."""
    entries = struct.iter_unpack("<11sc4xBB14x", header[: len(header) // 32 * 32])
    described = list(takewhile(lambda entry: entry[0][:1] != b"\r", entries))
    widths = [width for _, _, width, _ in described]
    if 1 + sum(widths) != size:  # a long text has its width's high byte in the count of decimals
        widths = [low + 256 * high if kind == b"C" else low for _, kind, low, high in described]
    if not widths or 1 + sum(widths) != size:
        raise refusal(file, "its dBase header does not fit its records", "Export it again")
    places = starmap(slice, pairwise(accumulate(widths, initial=1)))
    names = [name.partition(b"\0")[0] for name, *_ in described]
    return names, [(chr(entry[1][0]), at) for entry, at in zip(described, places, strict=True)]


def _field(cells: np.ndarray, kind: str, decoder: Decoder) -> pd.Categorical:
    if kind in _BINARY and cells.shape[1] == (4 if kind == "I" else 8):
        numbers = np.ascontiguousarray(cells).view(_BINARY[kind])[:, 0]
        codes, values = pd.factorize(numbers, use_na_sentinel=False)
        if kind == "T":
            days = (values.astype(np.int64) - _JULIAN_1970).astype("datetime64[D]")
            return column_of(np.where(values > 0, days.astype(str), "").tolist(), codes)
        return column_of((values / 10_000 if kind == "Y" else values).tolist(), codes)
    if kind not in "CNFDLV" or not cells.size:  # memos are in another file
        return column_of([""], np.zeros(len(cells), np.int64))
    codes, raw = pd.factorize(
        np.ascontiguousarray(cells).view(f"S{cells.shape[1]}")[:, 0].astype("O")
    )
    texts = decoder.texts(value.partition(b"\0")[0].strip() for value in raw)
    return column_of(map(_number, texts) if kind in "NF" else texts, codes)


def _number(text: str) -> str:
    try:
        return as_text(float(text)) if "." in text else text.strip("*")  # stars fill an empty one
    except ValueError:
        return text
