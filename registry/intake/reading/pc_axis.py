"""PC-Axis files: `KEYWORD[language]("subject")=values;` statements, the last of which is DATA."""

import math
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from registry.intake.mapping import Mapping
from registry.intake.reading import encodings, limits
from registry.intake.reading.content import Content
from registry.intake.reading.cubes import Dimension, cell_count, long_sheet
from registry.intake.reading.encodings import Decoder
from registry.intake.reading.limits import check_limit, refusal
from registry.intake.reading.sheet import Sheet, as_text, column_of

SIGNATURE = re.compile(rb"\s*(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGE|MATRIX|TITLE)\s*=\s*\"")
_STRAY = r'(?:[\s;]|"[^"]*+")*+'  # some end each paragraph of a note with a semicolon
_STATEMENT = re.compile(
    _STRAY + r'([\w.-]++)\s*+(?:\[([^\]]*+)\])?\s*+(?:\(((?:"[^"]*+"|[^")])*+)\))?\s*+='
)
_VALUES = re.compile(r'(?:"[^"]*+"|[^";])*+;')
_ITEM = re.compile(r'(?:"[^"]*+"\s*+)++|[^\s,"]++')  # texts with no comma between them are one
_TOKEN = re.compile(r'"[^"]*+"|[^\s,;"]++')
_UNDERSTOOD = ("en", "fr", "de", "es", "pt", "it", "nl", "sv")
_TITLES = ("TITLE", "DESCRIPTION", "CONTENTS", "REFPERIOD")

Keywords = dict[tuple[str, str], list[str]]  # by keyword and subject


def read(content: Content, mapping: Mapping, decoder: Decoder) -> Sheet:
    file, data = content.file, content.read(limits.MAX_PARSED_BYTES)
    if mark := encodings.marked(data):
        decoder = replace(decoder, named=mark)
    elif page := re.search(rb'CODEPAGE\s*=\s*"([\w-]+)"', content.head):
        decoder = replace(decoder, declared=page[1].decode())
    keywords, body = _statements(file, decoder.text(data))
    stub, heading = (keywords.get((name, ""), []) for name in ("STUB", "HEADING"))
    dimensions = [_dimension(file, name, keywords) for name in (*stub, *heading)]
    cells = cell_count(file, [len(each.labels) for each in dimensions])
    keyed = ("KEYS", *stub[:1]) in keywords
    values = _tokens(file, body, cells * (1 + len(stub)) if keyed else cells)
    if keyed:
        values = _placed(file, values, dimensions, keywords, len(stub))
    if not dimensions or len(values) != cells:
        problem = f"its DATA has {len(values):,} values, and its variables call for {cells:,}"
        raise refusal(file, problem, "Download it again")
    if (values == "-").any():
        decoder.notes.append("Read a dash as 0, which is what PC-Axis means by it.")

    def texts(*names: str) -> list[str]:
        return [" ".join(items) for (name, _), items in keywords.items() if name in names]

    # The general unit is only a default where each content has its own.
    units = {subject: " ".join(items) for (n, subject), items in keywords.items() if n == "UNITS"}
    named = [text for subject, text in units.items() if subject] or units.values()
    titles = [*texts(*_TITLES), *(f"Units: {text}" for text in named if text)]
    figures = {"value": column_of(map(_figure, values.categories), values.codes)}
    return long_sheet("", dimensions, figures, titles, mapping.rename)


def _statements(file: str, text: str) -> tuple[Keywords, str]:
    """The keywords, in the file's language or in English if only that is understood; and DATA."""
    languages: dict[str | None, Keywords] = {None: {}}
    at = 0
    while (start := _STATEMENT.match(text, at)) and start[1].upper() != "DATA":
        if not (values := _VALUES.match(text, start.end())):
            break
        items = [re.sub(r'"\s*"|"', "", item.strip()) for item in _ITEM.findall(values[0][:-1])]
        subject = (start[3] or "").strip().strip('"')
        languages.setdefault(start[2], {})[start[1].upper(), subject] = items
        at = values.end()
    if not start or start[1].upper() != "DATA":
        row = text.count("\n", 0, at) + 1
        problem = "the PC-Axis keywords stop before DATA"
        raise refusal(file, problem, "Check the quotes and semicolons, or download it again", row)
    keywords = languages[None]
    language = "".join(keywords.get(("LANGUAGE", ""), ["en"]))
    keyed = any(name == "KEYS" for name, _ in keywords)  # keys are in the file's own language
    english = languages.get("en", {})
    if language not in _UNDERSTOOD and not keyed and any(name == "VALUES" for name, _ in english):
        keywords = _untranslated(keywords, english) | english
    return keywords, text[start.end() :].rstrip("\x1a")


def _untranslated(own: Keywords, english: Keywords) -> Keywords:
    """The units, and the codes under their variables' English names: a file may give them once."""
    kept = {key: items for key, items in own.items() if key[0] == "UNITS"}
    for axis in (("STUB", ""), ("HEADING", "")):
        for name, translated in zip(own.get(axis, []), english.get(axis, []), strict=False):
            kept["CODES", translated] = own.get(("CODES", name), [])
    return kept


def _dimension(file: str, name: str, keywords: Keywords) -> Dimension:
    codes = keywords.get(("CODES", name), [])
    if not (labels := keywords.get(("VALUES", name), codes)):
        raise refusal(file, f"the variable {name} has no VALUES", "Download it again")
    return Dimension(name, labels, codes, ("MAP", name) in keywords)


def _tokens(file: str, body: str, most: int) -> pd.Categorical:
    """The values of DATA, read in pieces so that far more than `most` are never held."""
    token_codes: dict[str, int] = {}
    parts, at, count = [np.zeros(0, np.int32)], 0, 0
    while at < len(body):
        end = body.find("\n", at + 2**20) + 1 or len(body)
        if end - at > 2**22:  # all on one line, which only a file with no keys may be
            end = body.find(" ", at + 2**20) + 1 or len(body)
        check_limit(file, end - at, limits.MAX_LINE_BYTES, "bytes in a line", "Download it again")
        codes, texts = pd.factorize(np.array(_TOKEN.findall(body, at, end), object))
        numbers = [token_codes.setdefault(text.strip('"'), len(token_codes)) for text in texts]
        parts.append(np.array(numbers, np.int32)[codes])
        at, count = end, count + len(codes)
        if count > most + 2**20:
            problem = "its DATA has far more values than its variables call for"
            raise refusal(file, problem, "Download it again")
    return pd.Categorical.from_codes(
        np.concatenate(parts), pd.Index(list(token_codes), dtype=object)
    )


def _placed(
    file: str, tokens: pd.Categorical, dimensions: list[Dimension], keywords: Keywords, keys: int
) -> pd.Categorical:
    """A value for each cell, from rows that start with their KEYS. Absent rows are zeros."""
    sizes = [len(each.labels) for each in dimensions]
    width = math.prod(sizes[keys:])
    damaged = refusal(file, "its rows do not fit its KEYS", "Download it again")
    if len(tokens) % (keys + width):
        raise damaged
    rows, places = tokens.codes.reshape(-1, keys + width), []
    for i, each in enumerate(dimensions[:keys]):
        names = each.codes if keywords.get(("KEYS", each.name)) == ["CODES"] else each.labels
        position = {name: at for at, name in enumerate(names[: sizes[i]])}
        places.append(np.array([position.get(t, -1) for t in tokens.categories], int)[rows[:, i]])
    if any((place < 0).any() for place in places):
        raise damaged
    at = np.ravel_multi_index(places, sizes[:keys])
    if len(np.unique(at)) < len(at):
        raise damaged
    texts = tokens.categories.union(["0"], sort=False)
    codes = np.full((math.prod(sizes[:keys]), width), texts.get_loc("0"), np.int32)
    codes[at] = rows[:, keys:]
    return pd.Categorical.from_codes(codes.ravel(), texts)


def _figure(token: str) -> str:
    """A token as a cell's text. One to six dots are missing; the decimal mark is a point."""
    if re.fullmatch(r"-?\d*\.\d+", token):
        return as_text(float(token))
    return "0" if token == "-" else token if token.strip(".") else ".."
