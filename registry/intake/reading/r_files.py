"""R's data frames, in RDS and RData files. Nothing in them is run."""

import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from registry.domain.errors import EvsiError
from registry.intake.reading import limits
from registry.intake.reading.content import Content
from registry.intake.reading.encodings import Decoder
from registry.intake.reading.limits import check_limit, check_size, optional_library, refusal
from registry.intake.reading.sheet import as_text, chosen_names
from registry.intake.reading.stream import Stream, typed_batches

SIGNATURE = re.compile(rb"RD[XAB][23]\r?\n|[XB]\n\0{0,3}[\2\3]|A\r?\n[23]\r?\n\d{6}\r?\n")
_MAX_TEXTS = 8_000_000  # the parser makes several objects of each
_TEXT_MARKS = (b"\0\4\0\x09", b"\0\0\x80\x09", b"\0\0\x40\x09")  # ASCII, UTF-8 and Latin-1
_LATIN_1 = 4


def streams(content: Content, patterns: list[str], decoder: Decoder) -> list[Stream]:
    file = content.file
    parser = optional_library(file, "rdata", "R files", "r").parser
    data = content.read(limits.MAX_PARSED_BYTES)
    remedy = "Make factors of its text columns, or save it as Parquet or CSV"
    check_limit(file, sum(map(data.count, _TEXT_MARKS)), _MAX_TEXTS, "cells of text", remedy)
    expanders = {
        name: partial(_expanded, file, name, how) for name, how in parser.DEFAULT_ALTREP_MAP.items()
    }
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = parser.parse_data(data, altrep_constructor_dict=expanders)
        decoder = replace(decoder, declared=parsed.extra.encoding)
        objects = _pairs(parsed.object) if data.startswith(b"RD") else {"": parsed.object}
        tables = dict(_data_frames(objects, decoder))
        if not tables:
            raise refusal(file, "it holds no data frame", "In R, save as.data.frame() of the table")
        names = chosen_names(file, list(tables), patterns)
        return [_stream(file, name, tables[name], decoder) for name in names]
    except (EvsiError, MemoryError):
        raise
    except Exception:  # the parser has no error of its own, and its messages may quote the data
        problem = "it is an R file that cannot be read"
        raise refusal(file, problem, "Save the data frame alone, with saveRDS()") from None


def _expanded(file: str, name: bytes, expand: Any, state: Any) -> Any:
    """A compact vector in full, within the limit on rows. R saves `1:n` as three numbers."""
    if name.startswith(b"compact"):
        check_size(file, int(state.value[0]))
    return expand(state)


def _pairs(node: Any) -> dict[str, Any]:
    """A linked list, which is how R keeps attributes and the objects of a workspace."""
    found = {}
    while node is not None and node.info.type.name == "LIST":
        symbol = node.tag.referenced_object or node.tag
        found[symbol.value.value.decode(errors="replace")], node = node.value
    return found


def _texts(vector: Any, decoder: Decoder) -> list[str]:
    if vector is None:
        return []
    cells = [(cell.value or b"", bool(cell.info.gp & _LATIN_1)) for cell in vector.value]
    decoded = {cell: cell[0].decode("cp1252", "replace") for cell in set(cells) if cell[1]}
    others = [cell for cell in dict.fromkeys(cells) if cell not in decoded]
    decoded |= zip(others, decoder.texts(data for data, _ in others), strict=True)
    return [decoded[cell] for cell in cells]


def _data_frames(objects: dict[str, Any], decoder: Decoder) -> Iterator[tuple[str, Any]]:
    """Each data frame and its name. One in a list is named as in R: `list$frame`."""
    for name, node in objects.items():
        attributes = _pairs(node.attributes)
        if "data.frame" in _texts(attributes.get("class"), decoder):
            yield name, node
        elif node.info.type.name == "VEC":
            inner = _texts(attributes.get("names"), decoder) or range(1, len(node.value) + 1)
            paths = (f"{name}${each}".removeprefix("$") for each in inner)
            yield from _data_frames(dict(zip(paths, node.value, strict=True)), decoder)


def _stream(file: str, name: str, table: Any, decoder: Decoder) -> Stream:
    attributes = _pairs(table.attributes)
    header, vectors = _texts(attributes.get("names"), decoder), list(table.value)
    if not vectors:
        raise refusal(file, "the data frame is empty: it has no columns", "Check how it was made")
    if attributes["row.names"].info.type.name == "STR":  # they may be the ages, or the regions
        row_names = _texts(attributes["row.names"], decoder)
        if not all(re.fullmatch(r"\d+(\.\d+)*", text) for text in row_names):
            header, vectors = ["row names", *header], [attributes["row.names"], *vectors]
    labels, descriptions = {}, {}
    for column, vector in zip(header, vectors, strict=True):  # as the package haven keeps them
        given = _pairs(vector.attributes)
        if "labels" in given and (texts := _pairs(given["labels"].attributes).get("names")):
            codes = map(as_text, _values(given["labels"], decoder).tolist())
            labels[column] = dict(zip(codes, _texts(texts, decoder), strict=True))
        if "label" in given and given["label"].info.type.name == "STR":
            descriptions[column] = " ".join(_texts(given["label"], decoder))

    def batches(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        try:
            columns = [_values(vectors[i], decoder) for i in positions]
        except (ValueError, TypeError, LookupError, OverflowError, AttributeError):
            columns = [pd.Series(dtype=str), pd.Series([""])]
        if len(set(map(len, columns))) > 1:
            problem = "a column of the data frame is not a plain vector"
            raise refusal(file, problem, "Give one value a cell")
        return typed_batches(file, positions, [pd.concat(columns, axis=1)])

    return Stream(name, header, batches, labels=labels, descriptions=descriptions)


def _values(vector: Any, decoder: Decoder) -> pd.Series:
    attributes, kind = _pairs(vector.attributes), vector.info.type.name
    classes = _texts(attributes.get("class"), decoder)
    if kind == "STR":
        return pd.Series(_texts(vector, decoder), dtype=object)
    if kind not in ("INT", "REAL", "LGL"):  # such as the outlines of a map
        return pd.Series([""] * len(vector.value))
    if "integer64" in classes:
        whole = pd.Series(vector.value.view(np.int64), dtype="Int64")
        return whole.mask(whole == np.iinfo(np.int64).min)
    values = pd.Series(np.ma.filled(np.ma.asarray(vector.value, float), np.nan))
    if kind == "LGL":
        return values.map({0: "FALSE", 1: "TRUE"})
    if "factor" in classes:
        return values.map(dict(enumerate(_texts(attributes["levels"], decoder), 1)))
    if "Date" in classes:
        return pd.to_datetime(values // 1 * 86_400, unit="s", errors="coerce")
    if "POSIXct" in classes:  # with no zone, R shows it in the machine's; the file cannot tell
        zone = next(iter(_texts(attributes.get("tzone"), decoder)), "")
        times = pd.to_datetime(values // 1, unit="s", utc=True, errors="coerce")
        return times.dt.tz_convert(zone).dt.tz_localize(None) if zone else times
    if "difftime" in classes and (unit := _texts(attributes["units"], decoder)[0]) != "days":
        return values.map(lambda value: f"{as_text(value)} {unit}", na_action="ignore")
    return values
