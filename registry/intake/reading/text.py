"""Text files as UTF-8: whole or in blocks of lines, once their lines are counted."""

import codecs
import io
from collections.abc import Iterator
from dataclasses import dataclass, replace

from registry.intake.reading import encodings, limits
from registry.intake.reading.content import Content
from registry.intake.reading.encodings import Decoder
from registry.intake.reading.limits import check_limit, check_size, refusal

_NO_TABLE = "it is not a table in a known format", "Save it as CSV or xlsx"


@dataclass(frozen=True)
class Text:
    content: Content
    decoder: Decoder  # with the encoding that the user names, or that the first bytes prove
    lines: int

    def whole(self) -> bytes:
        held = io.BytesIO()  # unlike a join, it does not hold everything twice
        held.writelines(self._transcoded())
        data = held.getvalue()
        if not (self.decoder.named or _is_utf8(data)):
            encodings.require_western(self.content.file, data, self.decoder.private, lines=True)
            data = self._as_utf8(data)
        return data.rstrip(b"\x1a")

    def blocks(self) -> Iterator[bytes]:
        """Whole lines. Odd letters are let through: they may be in columns that are not read."""
        rest = b""
        for block in self._transcoded():
            data = rest + block
            end = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -1)) + 1
            if end:
                yield self._as_utf8(data[:end])
            rest = data[end:]
        if rest := rest.rstrip(b"\x1a"):
            yield self._as_utf8(rest)

    def _as_utf8(self, data: bytes) -> bytes:
        return data if _is_utf8(data) else data.decode(self.decoder.western(), "replace").encode()

    def _transcoded(self) -> Iterator[bytes]:
        file, blocks = self.content.file, self.content.blocks()
        if self.decoder.named:
            blocks = (text.encode() for text in codecs.iterdecode(blocks, self.decoder.named))
        try:
            for block in blocks:
                if b"\0" in block:
                    raise refusal(file, *_NO_TABLE)
                yield block
        except UnicodeError:
            raise encodings.not_in(file, str(self.decoder.named)) from None


def text_of(content: Content, decoder: Decoder) -> Text:
    if encoding := encodings.marked(content.head) or decoder.named:
        encodings.checked(content.file, encoding)
    elif b"\0" in content.head:
        raise refusal(content.file, *_NO_TABLE)
    return Text(content, replace(decoder, named=encoding), _count_lines(content))


def _count_lines(content: Content) -> int:
    """The number of lines, which may end in LF, CR or both. None is held."""
    feeds = returns = unended = 0
    for block in content.blocks(2**20):
        feeds += block.count(b"\n")
        returns += block.count(b"\r") if b"\r" in block else 0
        check_size(content.file, max(feeds, returns))
        end = max(block.rfind(b"\n"), block.rfind(b"\r"))
        unended = len(block) - end - 1 if end >= 0 else unended + len(block)
        remedy = "Check that it is a table, with a line for each row"
        check_limit(content.file, unended, limits.MAX_LINE_BYTES, "bytes in a line", remedy)
    return max(feeds, returns)


def _is_utf8(data: bytes) -> bool:
    return data.isascii() or encodings.decoded(data, "utf-8") is not None
