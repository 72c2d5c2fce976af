"""Short ways to put a file through the intake. The data written here are invented."""

from functools import cache
from pathlib import Path
from textwrap import dedent

import pandas as pd
import pytest

from registry.domain.classifications import Classifications, Entry
from registry.domain.errors import InputError
from registry.domain.kinds import KINDS, band_label
from registry.intake.mapping import Mapping
from registry.intake.prepare import prepare
from registry.intake.table import ORIGIN

INVENTED = Path(__file__).parent / "invented"  # a clean file of each kind
CASES = Path(__file__).parents[1] / "cases" / "files"
NOTHING_KNOWN = Classifications()
PLACE = {"region": "R1", "year": "2020", "sex": "female"}


def written(text, name="table.csv", encoding="utf-8"):
    Path(name).write_bytes(dedent(text).lstrip("\n").encode(encoding))
    return Path(name)


def read(kind, source, classifications=NOTHING_KNOWN, /, **options):
    """The prepared table of a file, a DataFrame, or the text of a CSV file."""
    source = written(source) if isinstance(source, str) else source
    return prepare(KINDS[kind], source, Mapping().overridden(options), classifications).table


def refusal(kind, source, classifications=NOTHING_KNOWN, /, **options):
    with pytest.raises(InputError) as raised:
        read(kind, source, classifications, **options)
    return raised.value


def located(error):
    return [(fault.row, fault.column) for fault in error.faults]


def figures(table, *keys, column=None):
    """The values by these keys, with `age` as a label. A missing value is None."""
    rows = table.rows.assign(age=list(map(band_label, table.rows.age, table.rows.age_to)))
    values = rows.set_index(list(keys))[column or table.kind.value]
    assert values.index.is_unique
    return {key: None if pd.isna(value) else value for key, value in values.items()}


def content(table):
    """What would be stored, whatever the file looked like."""
    rows = table.rows
    wanted = {*table.kind.columns, "age_to", "event_age", "event_year"}
    if table.kind.name == "panel":
        wanted.remove("age")
    return rows[sorted(wanted & set(rows.columns))].to_csv(index=False)


def declared(source):
    """The classifications that a file of causes declares."""
    rows = read("causes", source).rows.drop(columns=ORIGIN).to_dict("records")
    return Classifications(causes={row.pop("cause"): Entry(**row) for row in rows})


@cache
def shipped_causes():
    return declared(Path("icd10"))
