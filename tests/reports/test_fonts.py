"""Names in other scripts, and long ones. All data here are invented."""

import base64
import io
import shutil
import subprocess
from pathlib import Path

import pytest
from fontTools.ttLib import TTFont
from hypothesis import given
from hypothesis import strategies as st

import evsi
from reports import fonts
from reports.charts import labels
from reports.pdf import FontWarning
from tests.commands import invoke
from tests.reports.reading import html_text, load_regions, pdf_pages, report_of, section

CASE = Path(__file__).parents[1] / "cases" / "figures"
UNKNOWN = "\U0010fff0\U0010fff1"  # for private use: no installed font has them


@pytest.fixture(scope="module")
def names(tmp_path_factory, empty_file):
    with evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("names"))) as registry:
        for kind in ("regions", "population", "deaths"):
            registry.load(kind, CASE / f"names-{kind}.csv", compute=kind == "deaths")
        return report_of(registry, "P")


@pytest.fixture(scope="module")
def unknown(tmp_path_factory, empty_file):
    """A registry with a name that no font draws."""
    with evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("unknown"))) as registry:
        load_regions(registry, [UNKNOWN, "Fen"], years=(2020,))
        yield registry


@pytest.mark.filterwarnings("ignore::reports.pdf.FontWarning")
def test_dates_keep_their_order_after_an_arabic_name(names):
    if not shutil.which("pdftotext"):
        pytest.skip("needs Poppler's pdftotext")
    content = names.pdf()
    words = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=content, capture_output=True)
    assert words.stdout.decode().count(">2019–2020<") > len(pdf_pages(content))
    assert "2020–2019" not in words.stdout.decode()


def test_names_that_differ_at_the_end_keep_it_in_a_chart(names):
    chart = html_text(
        names.charts[names.figures.index(section(names, "regions").figures[0]) + 1][0]
    )
    assert "(partie nord)" in chart and "(partie sud)" in chart


@given(st.sets(st.text("ab ", min_size=1, max_size=6).map(lambda t: f"{t}x"), min_size=2))
def test_shortened_labels_fit_and_stay_distinct(endings):
    texts = {" ".join(f"{'Long name ' * 12}{ending}".split()) for ending in endings}
    fitted = labels.fitted(texts, 122, 3)
    assert len(set(fitted.values())) == len(texts)
    assert all(len(ls) <= 3 and labels.widest(ls) <= 122 for ls in fitted.values())


def test_arabic_hebrew_armenian_and_georgian_need_no_font_of_the_machine():
    rules = fonts.css("تש Աა")
    assert all(f"U+{ord(letter):X}" in rules for letter in "تשԱა")


def test_a_name_that_no_font_draws_gets_a_warning_and_its_code(unknown):
    unknown.backup("evsi.db")
    with pytest.warns(FontWarning, match="No font here can draw"):
        content = report_of(unknown, "P", sections=["regions"]).pdf()
    assert "… (R0)" in "".join(page.extract_text() for page in pdf_pages(content))
    result = invoke("report", "--region", "P", "--out", "p.pdf", "--sections", "regions")
    assert result.exit_code == 0 and "fonts folder" in result.stderr


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("place", ["fonts/own.ttf", "theme.css"])
def test_a_theme_s_font_draws_it(unknown, tmp_path, place):
    font, file = TTFont(fonts.FILES[400]), io.BytesIO()
    table = type(font["cmap"].tables[0]).newSubtable(12)
    table.platformID, table.platEncID, table.language = 3, 10, 0
    table.cmap = dict.fromkeys(map(ord, UNKNOWN), "A")
    font["cmap"].tables = [table]
    font.save(file)
    rule = b"@font-face { src: url(data:font/ttf;base64,%b) }" % base64.b64encode(file.getvalue())
    (tmp_path / "fonts").mkdir()
    (tmp_path / place).write_bytes(rule if place == "theme.css" else file.getvalue())
    report = report_of(unknown, "P", theme=tmp_path, sections=["regions"])
    assert report.pdf() and "U+10FFF0" in report.html() and "(R0)" not in report.html()


def test_the_pdf_uses_no_font_of_the_machine(demo_pdf):
    used = {
        font["/BaseFont"].partition("+")[2]
        for page in pdf_pages(demo_pdf("fr"))
        for font in (each.get_object() for each in page["/Resources"]["/Font"].values())
    }
    assert {name.partition("-")[0] for name in used} <= {"SourceSansPro", "Source"}


@pytest.mark.parametrize("weight", fonts.FILES)
def test_the_site_s_font_has_latin_letters_and_those_of_its_names(weight):
    ours = fonts.letters(fonts.FILES[weight])
    assert fonts.letters(fonts.for_site(weight, "Èze")) >= fonts.LATIN & ours
    assert fonts.letters(fonts.for_site(weight, "Łódź")) >= fonts.LATIN & ours | {"Ł", "ź"}
