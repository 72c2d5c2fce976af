"""What a zipped workbook's XML says and its reader does not: extents, and percentages.

The reader fills the whole grid from A1, so a sheet is measured here first.
"""

import io
import posixpath
import re
import struct
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat

from registry.intake.reading import limits
from registry.intake.reading.content import BLOCK, unpacking
from registry.intake.reading.limits import check_limit, check_unpacked, refusal

Place = tuple[int, int]  # a row and a column, from 0
_FILLED = rb"<(?:\w+:)?c(?: [^>/]*+)?>"  # a cell that is only formatted closes itself
_REFERENCED = re.compile(rb"<(?:\w+:)?c (?:[^>/]*? )??r=[\"']([A-Z]{1,7})(\d{1,9})[^>/]*+>")
_ROW = re.compile(rb"<(?:\w+:)?row\b(?:[^>]*? r=[\"'](\d{1,9}))?")
_BUILT_IN_PERCENTAGES = {"9", "10"}
_SPARSE_CELLS = 5_000_000  # a larger sheet must have one cell in twenty filled


@dataclass
class Extent:
    rows: int = 0
    columns: int = 0
    filled: int = 0
    percentages: list[Place] = field(default_factory=list)

    def reach(self, rows: int, columns: int, filled: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)
        self.filled += filled

    def check(self, file: str, sheet: str, *, finished: bool) -> None:
        cells = self.rows * self.columns
        sparse = finished and cells > max(_SPARSE_CELLS, 20 * self.filled)
        if sparse or cells > limits.MAX_WORKBOOK_CELLS:
            limit = f"over {limits.MAX_WORKBOOK_CELLS:,} cells, the limit"
            problem = (
                f"the sheet {sheet} reaches row {self.rows:,} and column {self.columns:,}: "
                f"{'nearly all of it is empty' if sparse else limit}"
            )
            raise refusal(file, problem, "Delete stray cells, or save it as CSV")


class Parts:
    def __init__(self, file: str, data: bytes) -> None:
        self.file, self.archive = file, zipfile.ZipFile(io.BytesIO(data))
        self.names = {name.lower(): name for name in self.archive.namelist()}
        size = sum(entry.file_size for entry in self.archive.infolist())
        check_unpacked(file, size, min(limits.MAX_WORKBOOK_BYTES, limits.MAX_UNPACKED_BYTES))
        if {"word/document.xml", "ppt/presentation.xml"} & set(self.names):
            problem = "it is a Word or PowerPoint document, which is not read"
            raise refusal(file, problem, "Copy its table to a spreadsheet")
        # An OpenDocument file is read whole as it is opened; Excel's, a sheet at a time.
        self.extents = self._open_document() if "content.xml" in self.names else {}
        self._check_binary_sheets()
        self.sheet_parts, self.percent_styles = self._sheet_parts(), self._percent_styles()

    def survey(self, sheet: str) -> list[Place]:
        """Refuses a sheet that is too large. Returns the cells that it shows as percentages."""
        if sheet in self.sheet_parts:
            return self._excel(sheet).percentages
        return self.extents.get(sheet, Extent()).percentages

    def _blocks(self, part: str) -> Iterator[bytes]:
        """The bytes of a part, in blocks that each end with a row."""
        rest = b""
        with unpacking(self.file), self.archive.open(self.names[part]) as stream:
            while block := stream.read(BLOCK):
                data = rest + block
                end = data.rfind(b"row>") + 4 if b"row>" in data else data.rfind(b">") + 1
                yield data[: end or None]
                rest = data[end:] if end else b""
        yield rest

    def _elements(self, part: str, path: str) -> list[dict[str, str]]:
        """The attributes, without namespaces, of some elements of a small part."""
        if part not in self.names:
            return []
        size = self.archive.getinfo(self.names[part]).file_size
        check_unpacked(self.file, size, limits.MAX_PARSED_BYTES // 4)
        try:
            found = ElementTree.fromstring(b"".join(self._blocks(part))).iterfind(path)
        except (ElementTree.ParseError, LookupError, ValueError) as error:
            raise self._damaged(error) from None
        return [{key.rpartition("}")[2]: text for key, text in each.items()} for each in found]

    def _damaged(self, error: Exception) -> Exception:
        return refusal(self.file, f"the workbook cannot be read ({error})", "Save it again as xlsx")

    def _sheet_parts(self) -> dict[str, str]:
        links = self._elements("xl/_rels/workbook.xml.rels", "*")
        targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
        parts = {
            sheet.get("name", ""): targets.get(sheet.get("id"), "").replace("/xl/xl/", "/xl/")
            for sheet in self._elements("xl/workbook.xml", "{*}sheets/*")
        }
        return {name: p[1:].lower() for name, p in parts.items() if p[1:].lower() in self.names}

    def _percent_styles(self) -> list[bytes]:
        formats = _BUILT_IN_PERCENTAGES | {
            each.get("numFmtId")
            for each in self._elements("xl/styles.xml", "{*}numFmts/*")
            if "%" in re.sub(r'"[^"]*"|[\\_*].', "", each.get("formatCode", ""))  # not as a label
        }
        styles = self._elements("xl/styles.xml", "{*}cellXfs/*")
        return [b"%d" % i for i, style in enumerate(styles) if style.get("numFmtId") in formats]

    def _excel(self, sheet: str) -> Extent:
        extent, row = Extent(), 0
        styled = re.compile(
            rb"<[\w:]*c [^>/]*?\bs=[\"'](?:%b)[\"'][^>/]*+>" % b"|".join(self.percent_styles)
        )
        for block in self._blocks(self.sheet_parts[sheet]):
            if cells := _REFERENCED.findall(block):
                letters, numbers = map(set, zip(*cells, strict=True))
                extent.reach(max(map(int, numbers)), max(map(_column_number, letters)), len(cells))
            else:  # references are optional: a cell then follows the one before
                _, *pieces = _ROW.split(block)
                for number, piece in zip(pieces[::2], pieces[1::2], strict=True):
                    row, filled = int(number or row + 1), len(re.findall(_FILLED, piece))
                    extent.reach(row if filled else 0, filled, filled)
            extent.check(self.file, sheet, finished=False)
            if self.percent_styles:
                shown = _REFERENCED.findall(b"".join(styled.findall(block)))
                extent.percentages += [(int(n) - 1, _column_number(at) - 1) for at, n in shown]
        extent.check(self.file, sheet, finished=True)
        return extent

    def _check_binary_sheets(self) -> None:
        """An xlsb sheet declares its range in one of its first records."""
        for part in (name for name in self.names if re.search(r"sheets/[^/]*\.bin$", name)):
            if found := re.search(rb"\x94\x01\x10(.{16})", next(self._blocks(part))[:999], re.S):
                _, last_row, _, last_column = struct.unpack("<4I", found[1])
                Extent(last_row + 1, last_column + 1).check(self.file, part, finished=False)

    def _open_document(self) -> dict[str, Extent]:
        extents: dict[str, Extent] = defaultdict(Extent)
        sheet, row, height, column = "", 0, 0, 0

        def start(tag: str, given: dict[str, str]) -> None:
            nonlocal sheet, row, height, column
            if tag == "table:table":
                sheet, row, height = given.get("table:name", ""), 0, 0
            elif tag == "table:table-row":
                row, column = row + height, 0
                height = int(given.get("table:number-rows-repeated", 1))
            elif tag.endswith("table-cell"):
                width = int(given.get("table:number-columns-repeated", 1))
                column += width
                if kind := given.get("office:value-type"):
                    extent = extents[sheet]
                    extent.reach(row + height, column, height * width)
                    extent.check(self.file, sheet, finished=False)
                    if kind == "percentage":
                        rows, columns = range(row, row + height), range(column - width, column)
                        extent.percentages += [(i, j) for i in rows for j in columns]

        parser = expat.ParserCreate()
        parser.StartElementHandler = start
        try:
            for block in self._blocks("content.xml"):
                parser.Parse(block)
        except (expat.ExpatError, LookupError, ValueError) as error:
            raise self._damaged(error) from None
        for name, extent in extents.items():
            extent.check(self.file, name, finished=True)
        cells = sum(extent.rows * extent.columns for extent in extents.values())
        check_limit(self.file, cells, limits.MAX_WORKBOOK_CELLS, "cells")
        return extents


@cache
def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**i for i, letter in enumerate(reversed(letters)))
