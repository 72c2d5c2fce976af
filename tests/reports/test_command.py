"""`evsi report`."""

import shutil
from pathlib import Path

import pytest

import evsi
from reports.saving import file_stems
from tests import made_up
from tests.commands import refusal, run
from tests.reports.reading import html_text, load_regions, pdf_pages


@pytest.fixture(scope="module")
def loaded(tmp_path_factory, empty_file):
    path = shutil.copy(empty_file, tmp_path_factory.mktemp("loaded") / "evsi.db")
    with evsi.open(path) as registry:
        load_regions(registry, ["Wold", "Fen"], years=(2020,))
    return path


@pytest.fixture(autouse=True)
def lite(loaded, tmp_path):
    with evsi.open(shutil.copy(loaded, tmp_path / "evsi.db")) as registry:
        yield registry


def test_one_region_in_each_format_and_language():
    run("report", "--region", "R0", "--out", "new/wold.html", "--lang", "fr")
    run("report", "--region", "R0", "--out", "wold.PDF")
    assert "L’essentiel" in html_text(Path("new/wold.html").read_text("utf-8"))
    assert "Main points" in pdf_pages(Path("wold.PDF").read_bytes())[0].extract_text()


@pytest.mark.slow
def test_every_region_as_of_a_release(lite):
    lite.release("first")
    lite.load("population", made_up.population("NEW"))
    lite.load("deaths", made_up.deaths("NEW"))
    run("report", "--all", "--out", "all", "--as-of", "first", "--format", "html")
    assert sorted(path.name for path in Path("all").iterdir()) == ["P.html", "R0.html", "R1.html"]
    assert "Release “first”" in Path("all/R1.html").read_text("utf-8")


def test_sections_can_be_chosen_and_left_out():
    def text(*options):
        run("report", "--region", "P", "--out", "p.pdf", *options)
        return " ".join(page.extract_text() for page in pdf_pages(Path("p.pdf").read_bytes()))

    parts = ("Regions", "Gaps between groups", "Methods and sources", "Data behind the figures")
    only, without = text("--sections", "gaps"), text("--without", "gaps,annex")
    assert [part in only for part in parts] == [False, True, True, True]
    assert [part in without for part in parts] == [True, False, True, False]
    assert "Wold" not in only  # nor does a main point speak of a section left out


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("--region R9 --out r.html", "Regions: P, R0"),
        ("--region P --out r.docx", "Use .html or .pdf"),
        ("--region P --out r.html --lang de", "en, fr"),
        ("--region P --out r.html --as-of never", "neither a release nor a date"),
        ("--region P --out r.html --theme nowhere", "not a folder"),
        ("--region P --out evsi.db/r.html", "cannot be written"),
        ("--region P --out r.html --format pdf", "goes with --all"),
        ("--region P --out r.html --sections trend", "Use: trends, health"),
        ("--out r.html", "either --region CODE or --all"),
    ],
)
def test_refusals(arguments, told):
    assert told in refusal("report", *arguments.split())
    assert not list(Path().glob("r.*"))


def test_codes_become_safe_and_distinct_file_names():
    stems = file_stems(["01", "../up", "a/b", "a_b", "NUL", "ab", "AB"])
    assert (stems["01"], stems["a_b"]) == ("01", "a_b")
    assert len({stem.lower() for stem in stems.values()} - {"nul"}) == 7
    assert not any(set(stem) & set("./\\") for stem in stems.values())
