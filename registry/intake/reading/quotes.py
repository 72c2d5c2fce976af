"""Quotes that publishers leave unescaped in titles and footnotes."""

import re

from registry.intake.reading.content import SAMPLE

_WRAPPED = re.compile(rb'"(?=.*[,;])(?:[^"]|"")*+"')
_WORD = rb"[\w\x80-\xff]"


def unwrapped(data: bytes) -> bytes:
    """A CSV file that a spreadsheet took for one column, and so saved with each line in quotes."""
    lines = data[:SAMPLE].strip().splitlines()[:20]
    if not lines or not all(_WRAPPED.fullmatch(line) for line in lines if line):
        return data
    return re.sub(rb'(?m)^"(.*)"(?=\r*$)', rb"\1", data).replace(b'""', b'"')


def mended(data: bytes, delimiter: str) -> bytes:
    """The data with quotes inside a quoted text doubled, and a last note's quote closed."""
    if len(delimiter) > 1 or b'"' not in data:
        return data
    mark = re.escape(delimiter.encode())
    if len(data) <= 2 * SAMPLE:
        return _closed(_doubled(data, mark), mark)
    start, end = data.find(b"\n", SAMPLE // 8) + 1, data.rfind(b"\n", 0, -SAMPLE) + 1
    top, bottom = _doubled(data[:start], mark), _closed(_doubled(data[end:], mark), mark)
    if end < start or len(top) + len(bottom) == len(data) - (end - start):
        return data
    return b"".join([top, memoryview(data)[start:end], bottom])


def _doubled(data: bytes, mark: bytes) -> bytes:
    """`"The group "A+", as used here"`: an inner quote opens after a space and before a word."""
    plain = rb'[^"\r\n]*+'
    inner = rb'(?<=[ (\'=])"[^"\s' + mark + rb"]" + plain + rb'"' + plain
    cell = rb"(?<![^\r\n" + mark + rb'])"(' + plain + rb"(?:" + inner + rb')++)"'
    ended = re.compile(cell + rb"(?![^\r\n" + mark + rb"])")
    return ended.sub(lambda found: b'"' + found[1].replace(b'"', b'""') + b'"', data)


def _closed(data: bytes, mark: bytes) -> bytes:
    """The data with a last open quote closed, if a sentence follows: figures would be lost."""
    last = data.rfind(b'"')
    opens = last >= 0 and re.match(rb"[\r\n" + mark + rb"]", data[last - 1 : last] or b"\n")
    sentence = re.compile(rb"(?:" + _WORD + rb"++[,.:]? ){4}[^\r\n]*").match(data, last + 1)
    if not (opens and sentence and data.count(b'"') % 2):
        return data
    if re.search(mark + rb" *[\d.]+\s*$", sentence[0]):
        return data
    return data[: sentence.end()] + b'"' + data[sentence.end() :]
