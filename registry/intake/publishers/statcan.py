"""Statistics Canada's tables, in English and in French."""

import re

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.kinds import ALL
from registry.intake.layout.extras import leave_out_averages
from registry.intake.layout.subject import require_totals
from registry.intake.parsing.text import fold, vocabulary, words
from registry.intake.publishers.common import (
    header_with,
    let_user_name_region,
    recognise,
    require_kind,
    take_body,
)
from registry.intake.reading.files import Document
from registry.intake.table import VALUE_HEADER, Table

_COLUMNS = vocabulary(
    year="ref date,periode de reference",
    place="geo",
    dguid="dguid",
    age="age group,groupe d'age,age at time of death,age au moment du deces",
    sex="sexe,gender,genre",
    cause="cause of death icd 10,cause de deces cim 10,causes de deces cim 10",
    element="characteristics,caracteristiques",
    unit="uom,unite de mesure",
    power="scalar id,identificateur scalaire",
    value="valeur",
    status="statut",
    symbol="symbole",
)
_BOOKKEEPING = re.compile(r"uom id|identificateur d|scalar f|facteur|vect|coord|termin|decimal")
_CANADA = "A000011124"
_STATUS = {"x": "suppressed", "E": "unreliable", "p": "provisional"}


def read(table: Table, document: Document) -> bool:
    if header_with(document.sheets[0], "cube title", "product id") and table.kind.value:
        problem = "it is Statistics Canada's description of a table, with its labels and no figures"
        raise table.refusal(problem, "Load the other file of the download")
    if not take_body(table, document.sheets[0], "dguid", "geo"):
        return False
    table.drop(name for name in table.columns if _BOOKKEEPING.match(words(name)))
    table.rename({c: _COLUMNS[words(c)] for c in table.columns if words(c) in _COLUMNS})
    others = [name for name in table.columns if name not in _COLUMNS.values()]
    units = table.distinct("unit") if "unit" in table.rows else []
    what = f"a Statistics Canada table of {listed(others or units)} in {listed(units)}"
    require_kind(table, what, _kinds(table))
    require_totals(table, others)
    recognise(table, "Statistics Canada", partial_ages=True)
    leave_out_averages(table)
    table.recode("age", lambda text: re.sub(r"^[^,]*(death|décès), ", "", text))
    _flags(table)
    if table.kind.name == "life-table":
        _life_table(table)
    else:
        _counts(table)
    _regions(table)
    return True


def _flags(table: Table) -> None:
    flags = pd.Series("", table.rows.index)
    for name in {"status", "symbol"} & set(table.columns):
        flags += table.rows.pop(name).astype(str).map(_STATUS).fillna("").astype(str) + " "
    table.rows["flags"] = pd.Categorical(flags)


def _kinds(table: Table) -> list[str]:
    if not {"age", "sex", "value"} <= set(table.columns):
        return []
    elements = " ".join(table.distinct("element")) if "element" in table.rows else ""
    if "(lx)" in elements:
        return ["life-table"]
    if re.search("death|deces", fold(f"{table.headers['age']} {elements}")):
        return ["deaths"]
    plain = "unit" in table.rows and set(table.columns) <= set(_COLUMNS.values()) - {"element"}
    persons = plain and table.where("unit", lambda unit: fold(unit).startswith("person")).any()
    return ["population"] if persons else []


def _life_table(table: Table) -> None:
    years = table.rows[table.where("element", lambda text: "(Lx)" in text)]
    table.leave_out(
        ~table.where("element", lambda text: "(lx)" in text), "other columns of the table"
    )
    table.rename({"value": "survivors"})
    if len(years):
        at = frames.find(table.rows, years, ["year", "place", "sex", "age"])
        table.rows["person_years"] = pd.Categorical(
            years.value.astype(str).iloc[at].where(at >= 0, "")
        )


def _counts(table: Table) -> None:
    if "element" in table.rows:
        counts = table.where("element", lambda text: re.match("number|nombre", fold(text)))
        table.leave_out(~counts, "rates and percentages")
    if "cause" in table.rows:
        table.recode("cause", _cause)
    powers = table.distinct("power") if "power" in table.rows else ["0"]
    if len(powers) > 1 or not "".join(powers).isdigit():
        raise table.refusal(
            "its rows have different scales", "Download one", table.headers["power"]
        )
    table.assume(multiply=10 ** int(powers[0]))
    table.fill(VALUE_HEADER, table.headers["value"])
    table.rename({"value": table.kind.value})


def _cause(label: str) -> str:
    codes = re.search(r"\[([^\]]+)\]$", label)
    return ALL if fold(label).startswith("total") else codes[1] if codes else label


def _regions(table: Table) -> None:
    """The standard geographic code that ends the DGUID is the same in both languages."""
    dguids = table.rows.pop("dguid")
    codes = frames.recode(dguids, lambda dguid: "CA" if dguid.endswith(_CANADA) else dguid[9:])
    names = frames.recode(table.rows.pop("place"), lambda n: re.sub(r", (place|lieu) .*", "", n))
    table.rows["region"] = pd.Categorical(np.where(codes == "", names, codes))
    table.region_names = dict(zip(table.rows.region, names, strict=True))
    let_user_name_region(table)
