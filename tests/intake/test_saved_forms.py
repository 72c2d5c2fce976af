"""A clean file of each kind, saved as people and programs save it, gives the same rows."""

import csv
import gzip
import io
import re
import zipfile
from functools import cache, partial
from pathlib import Path
from unicodedata import normalize

import pandas as pd
import pyreadstat
import pytest
import xlsxwriter
import xlwt

from registry.domain.kinds import KINDS
from tests.intake.reading import INVENTED, content, figures, read, refusal

FIGURES = {"population", "deaths", "days", "survivors", "prevalence", "n", "weight"}
FRENCH = {
    **{"region": "Code région", "year": "Année", "sex": "SEXE", "age": "Âge", "name": "Libellé"},
    **{"deaths": "Nombre de décès", "days": "Journées", "survivors": "Survivants"},
    **{"measure": "Mesure", "state": "État", "weight": "Poids", "wave": "Vague"},
    **{"female": "Femmes", "male": "Hommes", "dead": "Décédé", "unknown": "Ne sait pas"},
    **{"1-4": "1 à 4 ans", "85+": "85 ans et plus", "true": "VRAI", "false": "FAUX"},
}


def rows_of(kind):
    return list(csv.reader(io.StringIO((INVENTED / f"{kind}.csv").read_text("utf-8"))))


@cache
def clean(kind):
    return content(read(kind, INVENTED / f"{kind}.csv"))


def with_figures(rows, change):
    header, *body = rows
    changed = (
        [change(cell) if name in FIGURES else cell for name, cell in zip(header, row, strict=True)]
        for row in body
    )
    return [header, *changed]


def french_number(text):
    whole, point, fraction = text.partition(".")
    return f"{int(whole):,}".replace(",", "\xa0") + "," * bool(point) + fraction


def text(rows, encoding="utf-8", name="table.csv", **dialect):
    with Path(name).open("w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    return Path(name)


def french(rows):
    translated = [[FRENCH.get(c, c) for c in row] for row in with_figures(rows, french_number)]
    return text(translated, "cp1252", delimiter=";")


def decorated(rows):
    blank = [""] * len(rows[0])
    notes = [blank, ["Source : données inventées, 2020"], ["Champ : tout le pays"]]
    return [["Tableau 1 - Résultats"], blank, *rows[:3], blank, *rows[3:], *notes]


def workbook(rows, name):
    book = xlwt.Workbook() if name.endswith("xls") else xlsxwriter.Workbook(name)
    add = book.add_sheet if name.endswith("xls") else book.add_worksheet
    add("Lisez-moi").write(0, 0, "Données inventées")
    sheet = add("Données")
    for i, row in enumerate(decorated(with_figures(rows, float))):
        for j, cell in enumerate(row):
            sheet.write(i, j, int(cell) if re.fullmatch(r"[1-9]\d*", str(cell)) else cell)
    book.save(name) if name.endswith("xls") else book.close()
    return Path(name)


def frame(rows):
    header, *body = with_figures(rows, float)
    return pd.DataFrame(body, columns=header)


def ods(rows):
    frame(rows).to_excel("table.ods", index=False)
    return Path("table.ods")


def gzipped(rows):
    Path("table.csv.gz").write_bytes(gzip.compress(text(rows).read_bytes()))
    return Path("table.csv.gz")


def zipped(rows):
    with zipfile.ZipFile("table.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(workbook(rows, "table.xlsx"))
        archive.writestr("readme.txt", "Invented")
    return Path("table.zip")


FORMS = {
    "byte-order mark": partial(text, encoding="utf-8-sig"),
    "Excel's Unicode text": partial(text, encoding="utf-16", name="table.txt", delimiter="\t"),
    "UTF-16 with no mark": partial(text, encoding="utf-16-be"),
    "old Mac lines, all quoted": partial(text, lineterminator="\r", quoting=csv.QUOTE_ALL),
    "French Windows": french,
    "title, blanks and notes": lambda rows: text(decorated(rows), delimiter=";"),
    "long notes with commas": lambda rows: text(
        [*rows, *[["Note, one"], ["Note the second"]] * 40], delimiter=";"
    ),
    "accents apart": lambda rows: text([[normalize("NFD", cell) for cell in row] for row in rows]),
    "padded": lambda rows: text([[f" {c} " for c in [*row, ""]] for row in rows], delimiter="|"),
    "columns reversed": lambda rows: text([row[::-1] for row in rows]),
    "two files joined": lambda rows: text([*rows[:3], rows[0], *rows[3:]]),
    "xlsx": partial(workbook, name="table.xlsx"),
    "xls": partial(workbook, name="table.xls"),
    "ods": ods,
    "gzip": gzipped,
    "zip": zipped,
    "DataFrame": frame,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", [name for name in KINDS if name != "boundaries"])
def test_same_rows(kind, form):
    assert content(read(kind, FORMS[form](rows_of(kind)))) == clean(kind)


@pytest.mark.parametrize("kind", [name for name in KINDS if not KINDS[name].is_classification])
def test_the_order_of_rows_does_not_matter(kind):
    header, *body = rows_of(kind)
    assert content(read(kind, text([header, *body[::-1]]))) == clean(kind)


def test_the_clean_file_is_read_as_written():
    own = pd.read_csv(INVENTED / "deaths.csv", dtype={"region": str})
    keys = ["region", "sex", "age"]
    table = read("deaths", INVENTED / "deaths.csv")
    assert figures(table, *keys) == own.set_index(keys).deaths.to_dict()


def test_a_long_column_of_fractions():
    rows = [[f"R{i}", 2020, "male", "0+", f"{i}.{i:04}1"] for i in range(3000)]
    table = read("deaths", text([["region", "year", "sex", "age", "deaths"], *rows, ["A note"]]))
    assert figures(table, "region") == {row[0]: float(row[-1]) for row in rows}


@pytest.mark.parametrize("suffix", ["sav", "zsav", "por", "dta", "xpt"])
@pytest.mark.parametrize("kind", ["survey", "panel"])
def test_statistical_packages(kind, suffix):
    name = f"table.{suffix}"
    others = {"zsav": partial(pyreadstat.write_sav, compress=True), "xpt": pyreadstat.write_xport}
    rows = frame(rows_of(kind)).astype({"year": float, "age": float})
    (others.get(suffix) or getattr(pyreadstat, f"write_{suffix}"))(rows, name)
    assert content(read(kind, Path(name))) == clean(kind)


def test_spss_codes_give_way_to_their_labels_and_declared_blanks_are_unknown():
    labels = {
        "sexe": {1: "Femme", 2: "Homme"},
        "age": {1: "15-64 ans", 2: "65 ans et plus"},
        "etat": {1: "Pas limité", 2: "Limité"},
    }
    rows = pd.DataFrame({"sexe": [1, 2, 2], "age": [2, 1, 2], "etat": [1, 2, 9]}, dtype=float)
    pyreadstat.write_sav(rows, "a.sav", variable_value_labels=labels, missing_ranges={"etat": [9]})
    table = read(
        "survey",
        Path("a.sav"),
        set={"region": "R", "year": 2020, "measure": "gali"},
        recode={"state": {"Pas limité": "healthy", "2": "limited"}},
    )
    assert figures(table, "sex", "age", column="state") == {
        ("female", "65+"): "healthy",
        ("male", "15-64"): "limited",
        ("male", "65+"): "unknown",
    }


def test_another_code_page_is_asked_for_and_not_guessed():
    file = text([["region", "name"], ["A", "Москва"]], "cp1251")
    assert "--encoding" in str(refusal("regions", file))
    assert list(read("regions", file, encoding="cp1251").rows["name"]) == ["Москва"]
