"""JSON-stat: a dataset of version 2, or a bundle of version 1."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from registry.domain.errors import Caution, listed
from registry.intake.mapping import Mapping
from registry.intake.reading import encodings, limits
from registry.intake.reading.content import Content
from registry.intake.reading.cubes import Dimension, cell_count, long_sheet
from registry.intake.reading.encodings import Decoder
from registry.intake.reading.limits import check_limit, refusal
from registry.intake.reading.sheet import Sheet, as_text, chosen_names, column_of

SIGNATURE = re.compile(rb'\s*(\{\s*"|\[\s*[{\[])')
_MAX_CONTAINERS = 2_000_000
_FLAGS = {"p": "p", "e": "e", "b": "b", "u": "u", "d": "d", "c": "c", "provisional": "p"}
_FLAGS["a"] = ""  # SDMX's normal value
# The standard has no multiplier. Some publishers give a power of ten, some a factor or a word.
_SCALES = dict.fromkeys(["3", "1000", "thousands"], "in thousands")
_SCALES |= dict.fromkeys(["6", "1000000", "millions"], "in millions")
_SCALES |= dict.fromkeys(["", "0", "1", "units"], "")


def read(content: Content, mapping: Mapping, decoder: Decoder) -> list[Sheet]:
    file, data = content.file, content.read(limits.MAX_PARSED_BYTES)
    if b'"dimension"' not in data and not encodings.marked(data):
        raise _other_json(file, data)
    remedy = "Download fewer years or regions"
    check_limit(file, data.count(b","), limits.MAX_CUBE_CELLS, "values", remedy)
    check_limit(file, data.count(b"[") + data.count(b"{"), _MAX_CONTAINERS, "objects", remedy)
    try:
        top = json.loads(replace(decoder, named=encodings.marked(data) or decoder.named).text(data))
    except (ValueError, RecursionError) as error:
        problem = f"it is not valid JSON ({getattr(error, 'msg', 'too deep or too long')})"
        raise refusal(file, problem, "Download it again", getattr(error, "lineno", None)) from None
    try:
        if not (datasets := _datasets(top)):
            raise _other_json(file, data)
        names = chosen_names(file, list(datasets), mapping.sheets)
        return [_sheet(file, name, datasets[name], mapping, decoder.notes) for name in names]
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        problem = f"its JSON-stat is not in order ({type(error).__name__}: {str(error)[:80]})"
        raise refusal(file, problem, "Download it again") from None


def _other_json(file: str, data: bytes) -> Exception:
    if b'"FeatureCollection"' in data[:2000]:
        return refusal(file, "it is GeoJSON, not a table", "Load it as the kind boundaries")
    if b'"collection"' in data[:2000]:
        problem = "it is a JSON-stat collection of links, with no figures"
        return refusal(file, problem, "Download the dataset that it links to")
    return refusal(file, "it is JSON, but not JSON-stat", "Download it as JSON-stat or CSV")


def _datasets(top: Any) -> dict[str, Any]:
    """By name: a lone dataset, those of a bundle, or those that a collection embeds."""
    found = {"": top}
    if isinstance(top, dict) and top.get("class") == "collection":
        items = enumerate(top["link"]["item"], 1)
        found = {f"{number} {item.get('label', '')}".strip(): item for number, item in items}
    elif isinstance(top, dict) and "value" not in top:
        found = top
    tables = {name: each for name, each in found.items() if isinstance(each, dict)}
    return {name: each for name, each in tables.items() if {"dimension", "value"} <= set(each)}


def _sheet(
    file: str, name: str, dataset: dict[str, Any], mapping: Mapping, notes: list[str]
) -> Sheet:
    described = dataset["dimension"]
    layout = dataset if "size" in dataset else described
    ids, places = layout["id"], (layout.get("role") or {}).get("geo") or []
    cells = cell_count(file, [int(size) for size in layout["size"]])
    dimensions = [_dimension(each, described[each], each in places) for each in ids]
    if [len(each.labels) for each in dimensions] != layout["size"] or not (cells and dimensions):
        raise ValueError("the categories do not fit the sizes")
    values, status = _spread(dataset["value"], cells), _spread(dataset.get("status") or {}, cells)
    if dataset.get("source") == "ESTAT":
        return _eurostat(dataset, dimensions, values, status)
    figures = {"value": values}
    flags = [_FLAGS.get(text.lower(), "") for text in status.categories]
    if any(flags):
        figures["flags"] = column_of(flags, status.codes)
    if others := [t for t in status[values != ""].unique() if t and t.lower() not in _FLAGS]:
        notes.append(Caution(f"some values have a status that is not read: {listed(others)}."))
    titles = [dataset.get("label") or ""]
    for each in (described[each] for each in ids):  # where PxWeb puts "31 December"
        titles += ((each.get("extension") or {}).get("refperiod") or {}).values()
        titles += (_unit(unit, notes) for unit in (each["category"].get("unit") or {}).values())
    return long_sheet(name, dimensions, figures, list(map(str, titles)), mapping.rename)


def _unit(unit: Any, notes: list[str]) -> str:
    """A title such as `Units: persons, in thousands`, which the checks of scale will read."""
    given = unit if isinstance(unit, dict) else {"label": unit}
    multiplier = as_text(given.get("multiplier")).lower()
    if (scale := _SCALES.get(multiplier)) is None:
        notes.append(Caution(f"the file's multiplier {multiplier} is not applied: see --multiply."))
    said = [given.get("label") or given.get("base") or given.get("symbol"), scale]
    return f"Units: {', '.join(map(str, filter(None, said)))}" if any(said) else ""


def _dimension(name: str, described: dict[str, Any], is_place: bool) -> Dimension:
    category = described["category"]
    labels = category.get("label") or {}
    index = category.get("index") or list(labels)
    if isinstance(index, dict) and sorted(index.values()) != list(range(len(index))):
        raise ValueError(f"the index of {name} has gaps")
    codes = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
    return Dimension(
        str(described.get("label") or name),
        [str(labels.get(code) or code) for code in codes],
        [str(code) for code in codes],
        is_place,
    )


def _spread(given: Any, cells: int) -> pd.Categorical:
    """A text for each cell: from a list, from an object keyed by position, or one for all."""
    if isinstance(given, dict):
        at, items = np.array([int(key) for key in given], np.int64), list(given.values())
        if at.min(initial=0) < 0:
            raise ValueError("a position is negative")
    else:
        at, items = np.arange(cells), [given] if isinstance(given, str) else given
        if len(items) != cells and not (len(items) == 1 and isinstance(items[0], str)):
            raise ValueError(f"{len(items):,} values for {cells:,} cells")
    found, distinct = pd.factorize(np.fromiter(items, object, len(items)))
    codes = np.full(cells, -1, np.int32)
    codes[at] = found
    return column_of([*distinct.tolist(), ""], codes)


def _eurostat(
    dataset: dict[str, Any],
    dimensions: list[Dimension],
    values: pd.Categorical,
    status: pd.Categorical,
) -> Sheet:
    """The dataset laid out as SDMX-CSV, whose codes and flags the publisher's reader knows."""
    flow = f"ESTAT:{(dataset.get('extension') or {}).get('id', '')}"
    coded = [Dimension("DATAFLOW", [flow])]
    for name, each in zip(dataset["id"], dimensions, strict=True):
        texts = [f"{c}:{t}" for c, t in zip(each.codes, each.labels, strict=True)]
        coded.append(
            Dimension("TIME_PERIOD", each.codes) if name == "time" else Dimension(name, texts)
        )
    marks = [text.partition("|") for text in status.categories]  # flags|confidentiality
    figures = {
        "OBS_VALUE": values,
        "OBS_FLAG": column_of([flags for flags, _, _ in marks], status.codes),
        "CONF_STATUS": column_of([secrecy for _, _, secrecy in marks], status.codes),
    }
    return long_sheet("", coded, figures, [], {})
