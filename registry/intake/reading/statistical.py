"""SPSS, Stata and SAS files, with the labels of their variables and values."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import pandas as pd

from registry.intake.reading.content import Content
from registry.intake.reading.encodings import Decoder
from registry.intake.reading.limits import check_size, optional_library, refusal
from registry.intake.reading.sheet import as_text
from registry.intake.reading.stream import Stream, typed_batches

_SUFFIXES = {".sav": "sav", ".zsav": "sav", ".por": "por", ".dta": "dta", ".xpt": "xport"}
_SUFFIXES[".sas7bdat"] = "sas7bdat"
_SIGNATURES = {b"$FL2": "sav", b"$FL3": "sav", b"<stata_dta>": "dta", b"HEADER RECORD*": "xport"}
_BYTES = "ISO-8859-1"  # gives each byte a character, so that the text can be decoded afterwards
_BATCH_CELLS = 4_000_000


def format_of(content: Content) -> str | None:
    signed = (name for start, name in _SIGNATURES.items() if content.head.startswith(start))
    return next(signed, _SUFFIXES.get(content.suffix))


def stream(content: Content, decoder: Decoder) -> Stream:
    decoder.texts([])  # refuses an unknown encoding
    read = partial(_read, content, decoder)
    with content.on_disk() as path:
        _, about, raw = read(path, metadataonly=True)
    check_size(content.file, about.number_rows or 0)
    names = about.column_names

    def decoded(texts: Sequence[Any]) -> list[str]:
        """A label that nothing may use must not hold the file back."""
        texts = [as_text(text) for text in texts]
        return [_label(text, decoder.named) for text in texts] if raw else texts

    def frames(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        size = _BATCH_CELLS // max(len(positions), 8)
        # A name that is not ASCII is spelled otherwise if the reader falls back on bytes.
        wanted = {"usecols": [names[i] for i in positions]} if "".join(names).isascii() else {}
        with content.on_disk() as path:
            for start in count(0, size):
                frame, _, raw = read(path, row_offset=start, row_limit=size, **wanted)
                frame = frame[wanted["usecols"]] if wanted else frame.iloc[:, list(positions)]
                yield frame.apply(_cells, args=[decoder]) if raw and len(frame) else frame
                if len(frame) < size or start + size == about.number_rows:
                    return

    header = decoded(names)
    value_labels = (about.variable_value_labels.get(name, {}) for name in names)
    return Stream(
        "",
        header,
        lambda positions: typed_batches(content.file, positions, frames(positions)),
        about.number_rows or 0,
        labels={
            name: dict(zip(decoded(list(labels)), decoded(list(labels.values())), strict=True))
            for name, labels in zip(header, value_labels, strict=True)
            if labels
        },
        descriptions={
            name: label
            for name, label in zip(header, decoded(about.column_labels), strict=False)
            if label
        },
    )


def _label(raw: str, encoding: str | None) -> str:
    try:
        return raw.encode(_BYTES).decode()
    except UnicodeError:
        return raw.encode(_BYTES, "replace").decode(encoding or "cp1252", "replace")


def _read(content: Content, decoder: Decoder, path: Path, **options: Any) -> tuple[Any, Any, bool]:
    """The rows, the metadata, and whether their text is raw bytes still to be decoded.

    It is raw if the file's own encoding fails, or the user names another. A portable file has
    its own alphabet.
    """
    library = optional_library(content.file, "pyreadstat", "SPSS, Stata and SAS files", "surveys")
    errors = (library.ReadstatError, library.PyreadstatError)
    read = getattr(library, f"read_{(kind := format_of(content))}")
    for raw in [False] if kind == "por" else [True] if decoder.named else [False, True]:
        try:
            return *read(str(path), **options, **{"encoding": _BYTES} if raw else {}), raw
        except (*errors, ValueError, OverflowError, LookupError) as error:
            problem = f"it cannot be read ({error})"
    raise refusal(content.file, problem, "Export it again")


def _cells(column: pd.Series, decoder: Decoder) -> pd.Series:
    if not (texts := [text for text in column.unique() if isinstance(text, str)]):
        return column
    found = decoder.texts(text.encode(_BYTES) for text in texts)
    return column.map(dict(zip(texts, found, strict=True)))
