import hashlib
import shutil
import zipfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd
import pytest

import evsi
from evsi import EvsiError
from registry.indicators.catalogue import INDICATORS
from reports import exports
from tests import made_up
from tests.made_up import RATES, longhand

NAMES = ["=1+1", "+33 1", "-2+3", "@SUM(A1)", "{=1+1}", "<script>x</script>", "{{ 7*7 }}", "$x^2$"]
NAMES += ["https://example.org", 'Île, "la"']
CODES = [f"{i:02}" for i in range(1, len(NAMES) + 1)]


@pytest.fixture(scope="module")
def loaded(tmp_path_factory, empty_file):
    folder = tmp_path_factory.mktemp("loaded")
    with evsi.open(shutil.copy(empty_file, folder / "evsi.db")) as registry:
        registry.configure({"life_table.a0": 0.1})
        registry.load("regions", pd.DataFrame({"region": CODES, "name": NAMES}), compute=False)
        registry.load("population", made_up.population(CODES), compute=False)
        made_up.deaths(CODES, flags="p").to_csv(folder / "=deaths.csv", index=False)
        registry.load("deaths", folder / "=deaths.csv", source="=2+2")
    return folder


@pytest.fixture
def named(loaded, tmp_path):
    with evsi.open(shutil.copytree(loaded, tmp_path, dirs_exist_ok=True) / "evsi.db") as registry:
        yield registry


def test_names_stay_text_in_a_workbook(named):
    named.export("out.xlsx", indicator="life_expectancy", age=0)
    figures = pd.read_excel("out.xlsx", engine="calamine", dtype=object)
    assert (list(figures.region), list(figures.region_name)) == (CODES, NAMES)
    assert list(figures.value) == [round(longhand(RATES), 2)] * len(NAMES)
    with zipfile.ZipFile("out.xlsx") as book:
        sheets = b"".join(book.read(name) for name in book.namelist() if "worksheets/" in name)
    assert b"<f>" not in sheets and b"<f " not in sheets and b"hyperlink" not in sheets


def test_names_stay_text_in_csv(named):
    named.export("out.csv", indicator="life_expectancy", age=0)
    figures = pd.read_csv("out.csv", dtype={"region": str})
    assert list(figures.region) == CODES
    assert list(figures.region_name) == [*(f"'{name}" for name in NAMES[:4]), *NAMES[4:]]


def test_the_notes_give_release_flags_settings_and_sources(named):
    named.release("=final")
    named.configure({"life_table.a0": 0.3})
    named.export("out.xlsx", as_of="=final", language="fr", indicator="life_expectancy")
    sheets = pd.read_excel(
        "out.xlsx", sheet_name=None, engine="calamine", header=None, dtype=object
    )
    notes = dict(sheets["Notes"].to_numpy())
    assert (notes["Édition"], notes["life_table.a0"]) == ("=final", "0.1")
    assert notes["provisional"].startswith("Provisoire")
    checksum = hashlib.sha256(Path("=deaths.csv").read_bytes()).hexdigest()
    assert notes["=deaths.csv"] == f"=2+2, SHA-256 {checksum}"
    assert {"Espérance de vie", "Femmes", "années"} < set(sheets["Données"].iloc[1])


def test_a_rate_carries_its_standard_and_ages_and_a_model_its_mark(named, monkeypatch):
    named.configure({"rates.standard": "who2000", "rates.premature_age": 65})
    marked = replace(INDICATORS["life_expectancy"], modelled=True)
    monkeypatch.setitem(INDICATORS, "life_expectancy", marked)
    expected = {
        "crude_death_rate": ["", "", "false"],
        "life_expectancy": ["", "", "true"],
        "premature_death_rate": ["who2000", "64", "false"],
        "standardised_death_rate": ["who2000", "", "false"],
    }
    read_workbook = partial(pd.read_excel, engine="calamine")
    for name, read in {"out.csv": pd.read_csv, "out.xlsx": read_workbook}.items():
        named.export(name, indicator=list(expected), region="01", age=0)
        rows = read(name, dtype=str).fillna("").set_index("indicator")
        assert rows[["standard", "age_to", "modelled"]].T.to_dict("list") == expected
    notes = pd.read_excel("out.xlsx", "Notes", engine="calamine").to_csv()
    assert "ages 0 to 64; standard: " in notes and "Modelled: " in notes


def test_states_transitions_and_negative_numbers(demo_db):
    demo = evsi.open(demo_db)
    codes = ["transition_rate", "hospital_days_change"]
    demo.export("out.csv", language="fr", indicator=codes, region="DEMO", age=65)
    figures = pd.read_csv("out.csv")
    assert "Sans incapacité → Dépendant" in set(figures.state_name)
    assert "Maladies du cœur" in set(figures.cause_name) and figures.value.min() < 0


def test_refused_exports_leave_no_file(named, monkeypatch):
    monkeypatch.setattr(exports, "MOST_ROWS", 100)
    for name, options, reason in (
        ("out.pdf", {}, r"\.csv or an \.xlsx"),
        ("out.csv", {"language": "de"}, "not a language"),
        ("out.csv", {"year": 1999}, "There are figures for year 2020"),
        ("out.csv", {"colour": "red"}, "not a filter"),
        ("out.xlsx", {}, "do not fit"),
    ):
        with pytest.raises(EvsiError, match=reason):
            named.export(name, **options)
    named.load("deaths", made_up.deaths("01", scale=2), compute=False)
    with pytest.raises(EvsiError, match="evsi compute"):
        named.export("out.csv")
    assert not list(Path().glob("out.*"))
