"""Text files as UTF-8: whole or in blocks of lines, once their lines are counted."""

import codecs
import io
from collections.abc import Iterator
from dataclasses import dataclass

from registry.intake.reading import encodings
from registry.intake.reading import sheet as limits
from registry.intake.reading.content import Content
from registry.intake.reading.sheet import check_limit, refusal


@dataclass(frozen=True)
class Text:
    content: Content
    encoding: str | None  # named by the user, or proved by its first bytes
    lines: int
    notes: list[str]
    private: bool = False  # whether its text must stay out of messages

    def whole(self) -> bytes:
        held = io.BytesIO()  # unlike a join, it does not hold everything twice
        held.writelines(self._transcoded())
        data = held.getvalue()
        if not (self.encoding or _is_utf8(data)):
            encodings.require_western(self.content.file, data, self.private, lines=True)
            data = self._western(data)
        return data.rstrip(b"\x1a")

    def blocks(self) -> Iterator[bytes]:
        """Whole lines. Odd letters are let through: they may be in columns that are not read."""
        rest = b""
        for block in self._transcoded():
            data = rest + block
            end = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -1)) + 1
            if end:
                yield self._western(data[:end]) if not _is_utf8(data[:end]) else data[:end]
            rest = data[end:]
        if rest := rest.rstrip(b"\x1a"):
            yield rest if _is_utf8(rest) else self._western(rest)

    def _western(self, data: bytes) -> bytes:
        if encodings.WESTERN_NOTE not in self.notes:
            self.notes.append(encodings.WESTERN_NOTE)
        return data.decode("cp1252", "replace").encode()

    def _transcoded(self) -> Iterator[bytes]:
        file, blocks = self.content.file, self.content.blocks()
        if self.encoding:
            blocks = (text.encode() for text in codecs.iterdecode(blocks, self.encoding))
        try:
            for block in blocks:
                if b"\0" in block:
                    remedy = "Save it as CSV or xlsx"
                    raise refusal(file, "it is not a table in a known format", remedy)
                yield block
        except UnicodeError:
            raise encodings.not_in(file, str(self.encoding)) from None


def text_of(
    content: Content, encoding: str | None, notes: list[str], private: bool = False
) -> Text:
    encoding = encodings.marked(content.head) or encoding
    if encoding:
        encodings.checked(content.file, encoding)
    elif b"\0" in content.head:
        raise refusal(content.file, "it is not a table in a known format", "Save it as CSV or xlsx")
    return Text(content, encoding, _count_lines(content), notes, private)


def _count_lines(content: Content) -> int:
    """Without holding them. They may end in LF, CR or both."""
    feeds = returns = unended = 0
    for block in content.blocks(2**20):
        feeds += block.count(b"\n")
        returns += block.count(b"\r") if b"\r" in block else 0
        check_limit(content.file, max(feeds, returns), limits.MAX_ROWS, "rows")
        end = max(block.rfind(b"\n"), block.rfind(b"\r"))
        unended = len(block) - end - 1 if end >= 0 else unended + len(block)
        remedy = "Check that it is a table, with a line for each row"
        check_limit(content.file, unended, limits.MAX_LINE_BYTES, "bytes in a line", remedy)
    return max(feeds, returns)


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeError:
        return False
