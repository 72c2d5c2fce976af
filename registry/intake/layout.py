"""Finding the table in a sheet: its header, its rows, and what its columns are."""

import re
from collections.abc import Sequence
from fnmatch import fnmatch

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.intake.parsing.terms import is_sex, is_total
from registry.intake.parsing.text import fold, vocabulary, words
from registry.intake.reading.sheet import Sheet
from registry.intake.table import ROW, SHEET, VALUE_HEADER, Table

JOINT = " | "  # between the levels of a header that spans several rows

_HEADERS = vocabulary(
    region="region code,code region,geo,area,area code,country,pays,departement,dep,province,"
    "territoire,code geo,codgeo,zone",
    year="annee,an,time,period,periode,calendar year,annee de deces",
    sex="sexe,gender,genre",
    age="ages,age group,agegroup,age band,age class,groupe d'age,groupe d'ages,classe d'age,"
    "tranche d'age,age years,age ans,age revolu,groupe age,classe age,tranche age",
    subgroup="sub group,sous groupe",
    population="pop,populations,exposure,exposures,habitants,effectif",
    deaths="death,number of deaths,deces,nombre de deces,nb deces,effectif de deces",
    days="hospital days,bed days,journees,jours,journees d'hospitalisation,jours d'hospitalisation",
    cause="causes,cause code,code cause,cause of death,cause de deces,cause initiale de deces,"
    "icd,icd code,cim,diagnosis,diagnostic",
    survivors="survivants",
    person_years="annees vecues,personnes annees",
    measure="mesure",
    state="etat,health state,etat de sante",
    prevalence="prevalence percent,taux de prevalence,prevalence en",
    n="sample size,taille d'echantillon,echantillon",
    se="standard error,erreur type",
    institution_share="part en institution,share institutions",
    basis="base",
    weight="weights,poids,ponderation",
    stratum="strata,strate",
    cluster="psu,grappe",
    person="personne,individu,person id,id,identifiant",
    wave="vague",
    flags="flag",
    name="nom,label,libelle",
    name_fr="nom fr,nom francais,libelle fr",
    icd10="icd 10,cim10,cim 10",
    icd9="icd 9,cim9,cim 9",
    unspecified="non precisee,mal definie",
    break_years="ruptures,annees de rupture",
)
_NOTE = re.compile(
    r"[#*(©]|(sources?|notes?|nb|champ|lecture|footnotes?|generated|exported|last update)\b"
)


def tidy_name(table: Table, header: str) -> str | None:
    """The kind's column that a header stands for."""
    renamed = {words(old): new for old, new in table.mapping.rename.items()}
    name = renamed.get(words(header)) or _HEADERS.get(
        words(header), words(header).replace(" ", "_")
    )
    if name in ("icd10", "icd9") and not table.kind.is_classification:
        name = "cause"
    if name == "code" and table.kind.is_classification:
        name = table.kind.required[0]
    return name if name in table.kind.columns else None


def read_ordinary(table: Table, sheets: list[Sheet]) -> None:
    """The rows of the sheet whose header names the kind's columns, or of all the chosen sheets."""
    found = [(sheet, *_header(table, sheet)) for sheet in sheets]
    best = max(score for _, _, score in found)
    if not table.mapping.sheets:
        found = [each for each in found if each[2] == best]
    if best == 0 and not table.mapping.header_rows:
        raise table.refusal(
            f"no row is a header for {table.kind.name}",
            f"Name the columns {', '.join(table.kind.required)}, or rename them in a mapping",
            table.kind.required[0],
        )
    if len(found) > 1 and not table.mapping.sheets:
        names = listed([sheet.name for sheet, _, _ in found])
        raise table.refusal(f"several sheets hold a table ({names})", 'Choose with --sheet, or "*"')
    parts = [body(table, sheet, header_rows) for sheet, header_rows, _ in found]
    if any(set(part.columns) != set(parts[0].columns) for part in parts):
        raise table.refusal(
            "the sheets have different columns", "Load them one by one with --sheet"
        )
    table.rows = frames.concat(parts)
    _to_long(table)


def _header(table: Table, sheet: Sheet) -> tuple[list[int], int]:
    if table.mapping.header_rows:
        return table.mapping.header_rows, 0
    scores = {
        number: len({tidy_name(table, cell) for cell in cells if cell} - {None})
        for number, cells in sheet.head.items()
    }
    number = max(scores, key=lambda row: scores[row], default=1)
    return [number], scores.get(number, 0)


def headers(sheet: Sheet, header_rows: Sequence[int]) -> list[str]:
    """A merged cell of an upper header row spans the columns to its right."""
    *upper, last = (sheet.cells.loc[number].tolist() for number in header_rows)
    spans = [pd.Series(row).replace("", None).ffill().fillna("") for row in upper]
    return [
        JOINT.join(
            filter(None, [*((span[i] for span in spans) if own else (r[i] for r in upper)), own])
        )
        for i, own in enumerate(last)
    ]


def body(table: Table, sheet: Sheet, header_rows: Sequence[int]) -> pd.DataFrame:
    """The rows under a header, without empty rows, notes and repeats of the header."""
    if not set(header_rows) <= set(sheet.cells.index):
        raise table.refusal("it has no such header row", "Correct header_rows in the mapping")
    table.header_row, names = header_rows[-1], headers(sheet, header_rows)
    cells = sheet.cells.loc[table.header_row + 1 :]
    filled = np.zeros(len(cells), np.int16)
    repeats = np.ones(len(cells), bool)
    for column, own in zip(cells.columns, sheet.cells.loc[table.header_row], strict=True):
        filled += (cells[column] != "").to_numpy()
        repeats &= (cells[column] == own).to_numpy()
    notes = _notes(table, cells, filled)
    if notes.any():
        table.notes.append(f"Read as notes, not data: row {listed(list(cells.index[notes]))}.")
    if not (wanted := (filled > 0) & ~repeats & ~notes).all():
        cells = cells[wanted]

    rows = pd.DataFrame({ROW: cells.index.to_numpy(np.int32)})
    rows[SHEET], rows[VALUE_HEADER] = (frames.constant(t, len(rows)) for t in (sheet.name, ""))
    last_named = max((i for i, name in enumerate(names) if name), default=0)
    columns = {}
    for position, name in enumerate(names):
        column = _used(cells[position].array)
        if name in columns and not column.equals(columns[name]):
            raise table.refusal("two columns have this name", "Remove or rename one", name)
        if name:
            columns[name.lstrip("_") or f"column {position + 1}"] = column
        elif position > last_named:
            remedy = "Name the column, or put quotes around a value that has a delimiter in it"
            table.reject(rows[column != ""], str(position + 1), "a cell has no header", remedy)
        elif (column != "").any():
            columns[f"column {position + 1}"] = column
    table.stop_if_faulty()
    return pd.concat([rows, pd.DataFrame(columns, copy=False)], axis=1)


def _used(column: pd.Categorical) -> pd.Categorical:
    used = np.bincount(column.codes, minlength=len(column.categories)) > 0
    codes = (np.cumsum(used) - 1).astype(column.codes.dtype)[column.codes]
    return pd.Categorical.from_codes(codes, column.categories[used])


def _notes(table: Table, cells: pd.DataFrame, filled: np.ndarray) -> np.ndarray:
    """Comment lines anywhere; at the foot, also lone texts, sources and a grand total."""
    first = cells[0].cat
    commented = np.array([text.startswith("#") for text in first.categories], bool)[first.codes]
    notes = commented & (filled < max(filled.max(initial=0), 2))
    for position in range(len(cells) - 1, -1, -1):
        texts = [text for text in cells.iloc[position] if text]
        short = len(texts) < min(filled.max(), len(table.kind.required))
        lone = len(texts) == 1 and (" " in texts[0] or not table.kind.is_classification)
        if texts and not (lone or (short and (_NOTE.match(fold(texts[0])) or is_total(texts[0])))):
            break
        notes[position] = bool(texts)
    return notes


def _to_long(table: Table) -> None:
    """As the mapping says; failing that, sexes or years across, if the value has no column."""
    spare = [name for name in table.columns if tidy_name(table, name) is None]
    named = {tidy_name(table, name) for name in table.columns}
    if wide := table.mapping.wide:
        melt(table, [c for c in spare if any(fnmatch(c, p) for p in wide.columns)], wide.names)
    elif table.kind.value and table.kind.value not in named:
        for dimension, test in (("sex", is_sex), ("year", re.compile(r"[12]\d{3}").fullmatch)):
            if dimension not in named and len(across := list(filter(test, spare))) > 1:
                melt(table, across, [dimension])
                table.notes.append(f"Read {listed(across)} as {table.kind.value} by {dimension}.")
                return


def melt(table: Table, across: Sequence[str], dimensions: Sequence[str], value: str = "") -> None:
    """One row for each cell of the columns `across`, whose headers are values of `dimensions`."""
    if not across:
        raise table.refusal("no column is left to turn into rows", "Check [wide] in the mapping")
    kept, parts = table.rows.drop(columns=list(across)), []
    for header in across:
        levels = header.split(JOINT, len(dimensions) - 1)
        if len(levels) != len(dimensions):
            remedy = "List the columns to take under wide.columns"
            raise table.refusal(f"the header does not give {listed(dimensions)}", remedy, header)
        texts = dict(zip(dimensions, levels, strict=True)) | {VALUE_HEADER: header}
        constants = {name: frames.constant(text, len(kept)) for name, text in texts.items()}
        parts.append(kept.assign(**constants, **{value or table.kind.value: table.rows[header]}))
    table.rows = frames.concat(parts)
