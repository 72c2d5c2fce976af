"""Which encoding a text is in. Only UTF and Western European Windows text are recognised."""

import codecs
import re
from collections.abc import Iterable
from dataclasses import dataclass

from registry.domain.errors import InputError
from registry.intake.answers.catalogue import advice
from registry.intake.reading.limits import refusal

WESTERN_NOTE = "Read as Windows-1252 text; --encoding names another code page."
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = set("àâäáãåæçéèêëíîïñóôöõøœùúûüÿß\xa0’‘“”«»–—…°ºª€©§·")
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1258), 850, 852, 866, 932, 949)]
_CODE_PAGES += ["iso8859_2", "mac_roman", "koi8_r", "gb18030", "big5"]
_OFFERED = 5


def marked(head: bytes) -> str | None:
    """The encoding that the first bytes prove."""
    for mark, name in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return name
    even, odd = head[:400:2].count(0), head[1:400:2].count(0)
    if abs(even - odd) > len(head[:400]) // 3:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def checked(file: str, encoding: str) -> str:
    try:
        b"".decode(encoding), "a".encode(encoding)
    except (LookupError, ValueError):
        remedy = "Check --encoding: it takes names such as cp1250, latin1 or utf-8"
        raise refusal(file, f"{encoding} is not an encoding", remedy) from None
    return encoding


def not_in(file: str, encoding: str) -> InputError:
    return refusal(file, f"it is not {encoding} text", "Check --encoding")


@dataclass(frozen=True)
class Decoder:
    """For a file that does not say its encoding, or may be wrong about it."""

    file: str
    named: str | None  # by the user
    notes: list[str]
    declared: str | None = None  # by the file
    private: bool = False  # whether its text must stay out of messages

    def text(self, data: bytes) -> str:
        return self.texts([data])[0]

    def texts(self, values: Iterable[bytes]) -> list[str]:
        """The values decoded. A file may mix UTF-8 and a code page, which is seldom valid UTF-8."""
        values = list(values)
        encoding = self.named and checked(self.file, self.named)
        if encoding and len(bytes(range(256)).decode(encoding, "replace")) < 256:
            return self._decoded(values, encoding)  # several bytes a character: no such test
        found = [decoded(value, "utf-8") for value in values]
        if others := [value for value, text in zip(values, found, strict=True) if text is None]:
            legacy = iter(self._decoded(others, encoding or self._code_page(b"\n".join(others))))
            return [next(legacy) if text is None else text for text in found]
        return [text or "" for text in found]

    def _decoded(self, values: list[bytes], encoding: str) -> list[str]:
        try:
            return [value.decode(encoding) for value in values]
        except UnicodeError:
            raise not_in(self.file, encoding) from None

    def _code_page(self, data: bytes) -> str:
        if self.declared and decoded(data, self.declared) is not None:
            return self.declared
        require_western(self.file, data, self.private)
        return self.western()

    def western(self) -> str:
        """The Western European code page, whose use is noted once."""
        if WESTERN_NOTE not in self.notes:
            self.notes.append(WESTERN_NOTE)
        return "cp1252"


def decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except (ValueError, LookupError):
        return None


def require_western(file: str, data: bytes, private: bool = False, lines: bool = False) -> None:
    """Refuses what is not Western European text in Windows-1252, and shows what else it may be."""
    high = bytes(set(data.translate(None, bytes(range(128)))))
    odd = [b for b in high if bytes([b]).decode("cp1252", "replace").lower() not in _WESTERN]
    mixed = re.search(rb"[\xc2\xc3][\xa0-\xbf]", data)  # UTF-8, read as a code page
    if not (odd or mixed):
        return
    first = mixed.start() if mixed else min(map(data.index, odd))
    start = data.rfind(b"\n", 0, first) + 1
    readings = _readings(data[start : data.find(b"\n", start + 2**16) + 1 or None])
    offers = [f"--encoding {name}" + ("" if private else f" ({text})") for name, text in readings]
    raise refusal(
        file,
        "the encoding is ambiguous: it is neither UTF-8 nor Western European Windows text",
        advice("encoding", f"It may be {'; '.join(offers)}", ENCODING=[n for n, _ in readings]),
        data.count(b"\n", 0, first) + 1 if lines else None,
    )


def _readings(data: bytes) -> list[tuple[str, str]]:
    """The likeliest encodings, each with the same few words as it would read them."""
    from charset_normalizer import from_bytes  # only a refusal needs it

    words = [word for word in dict.fromkeys(re.split(rb'[\x00- ",;]', data)) if not word.isascii()]
    names: dict[str, str] = {}
    for match in from_bytes(b" ".join(words[:200]), threshold=1, cp_isolation=_CODE_PAGES):
        sample = b", ".join(words[:3]).decode(match.encoding, "replace")[:120]
        names.setdefault("".join(c if c.isprintable() else "?" for c in sample), match.encoding)
    return [(name.replace("_", "-"), sample) for sample, name in names.items()][:_OFFERED]
