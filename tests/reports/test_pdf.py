"""The PDF, by both engines."""

import io
import re
import shutil
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import combinations

import pypdf
import pytest

import evsi
from reports.pdf import ENGINES
from tests.commands import run
from tests.reports.reading import HOSTILE, load_regions, pdf_pages, plain, report_of

MARGIN = 17 / 25.4 * 72


@pytest.fixture(params=ENGINES)
def engine(request):
    pytest.importorskip(request.param)
    return ENGINES[request.param]


@pytest.fixture(scope="module", params=[3, pytest.param(100, marks=pytest.mark.slow)])
def regions(request, tmp_path_factory, empty_file):
    names = [
        f"District{n:03}" + " upon the Long River" * (n % 9 == 1) for n in range(request.param)
    ]
    with evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("regions"))) as registry:
        load_regions(registry, names)
        return names, report_of(registry, "P")


def misplaced_words(content):
    """Those outside the margins, and those that cover another, as Poppler finds them."""
    if not shutil.which("pdftotext"):
        pytest.skip("needs Poppler's pdftotext")
    found = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=content, capture_output=True)
    pages = found.stdout.decode().split("<page ")[1:]
    assert pages
    for page in pages:
        pattern = r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<'
        words = [(*map(float, box), text) for *box, text in re.findall(pattern, page)]
        for left, top, right, bottom, text in words:
            if left < MARGIN - 1 or right > 596 - MARGIN + 1 or top < MARGIN - 4 or bottom > 830:
                yield text
        for a, b in combinations(words, 2):
            if min(a[2], b[2]) - max(a[0], b[0]) > 1 and min(a[3], b[3]) - max(a[1], b[1]) > 3:
                yield f"{a[4]} on {b[4]}"


def assert_contents_lead_to_sections(content, report):
    """Each entry gives, and links to, the page on which its heading is printed."""
    pdf = pypdf.PdfReader(io.BytesIO(content))
    found = subprocess.run(["pdftotext", "-layout", "-", "-"], input=content, capture_output=True)
    texts = [plain(page) for page in found.stdout.decode().split("\f")]
    links = {link["/Dest"] for page in pdf.pages for link in page.annotations or ()}
    titles = [*(section.title for section in report.sections), report.language.say("report.annex")]
    for number, title in enumerate(titles, 1):
        heading = plain(f"{number} {title}")
        page = max(n for n, text in enumerate(texts, 1) if heading in text)
        assert f"{heading} {page} " in " ".join(texts[:2])
        assert (anchor := f"section-{number}") in links
        assert pdf.get_destination_page_number(pdf.named_destinations[anchor]) + 1 == page


def test_every_region_is_drawn_and_tabulated_on_numbered_pages(engine, regions):
    names, report = regions
    content = engine(report.html(paged=True))
    texts = [plain(page.extract_text()) for page in pdf_pages(content)]
    assert all(f"{number} / {len(texts)}" in text for number, text in enumerate(texts, 1))
    annex = max(n for n, text in enumerate(texts) if "Data behind the figures" in text)
    for part in (texts[1 : annex + 1], texts[annex:]):
        assert set(re.findall(r"District\d+", " ".join(part))) == {name[:11] for name in names}
    tabulated = [text for text in texts[annex:] if "District" in text][1:]
    assert len(tabulated) >= len(names) // 100
    assert all(re.search("Region (Women|Both sexes)", text) for text in tabulated)
    assert list(misplaced_words(content)) == []
    assert_contents_lead_to_sections(content, report)


def test_the_french_demo_has_nothing_cut_or_overlapping(demo, demo_pdf):
    content = demo_pdf("fr")
    assert list(misplaced_words(content)) == []
    assert_contents_lead_to_sections(content, demo("fr"))


@pytest.mark.parametrize("language", ["en", "fr"])
def test_no_page_of_the_demo_but_the_last_is_a_third_empty(demo_pdf, language):
    if not shutil.which("pdftotext"):
        pytest.skip("needs Poppler's pdftotext")
    command = ["pdftotext", "-bbox", "-", "-"]
    found = subprocess.run(command, input=demo_pdf(language), capture_output=True)
    foot = 842 - 20 / 25.4 * 72
    for page in found.stdout.decode().split("<page ")[1:-1]:
        bottom = max(y for y in map(float, re.findall(r'yMax="(.*?)"', page)) if y < foot + 2)
        assert (foot - bottom) / (foot - MARGIN) < 1 / 3


@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_heading_stays_with_its_first_figure_or_table(demo, demo_pdf, language):
    report, pdf = demo(language), pypdf.PdfReader(io.BytesIO(demo_pdf(language)))
    for number, section in enumerate(report.sections, 1):
        if section.topic != "methods":  # which opens with a page of text
            page = pdf.get_destination_page_number(pdf.named_destinations[f"section-{number}"])
            text = "".join(pdf.pages[page].extract_text().split())
            after = text.partition("".join(f"{number}{section.title}".split()))[2]
            assert re.search(r"(Figure|Table|Tableau)\d", after), section.title


@pytest.mark.slow
def test_an_accessible_pdf_is_tagged_and_describes_each_chart(lite):
    pytest.importorskip("weasyprint")
    load_regions(lite, ["Wold", "Fen"])
    run("report", "--region", "P", "--out", "p.pdf", "--lang", "fr", "--accessible")
    pdf, report = pypdf.PdfReader("p.pdf"), report_of(lite, "P", "fr")

    def tags(element):
        yield element
        children = element.get("/K", [])
        for child in children if isinstance(children, list) else [children]:
            if isinstance(child := child.get_object(), dict) and "/S" in child:
                yield from tags(child)

    root, found = pdf.root_object, list(tags(pdf.root_object["/StructTreeRoot"]))
    assert root["/MarkInfo"]["/Marked"] and root["/Lang"] == "fr"
    assert b"pdfuaid" in root["/Metadata"].get_data() and pdf.metadata.title == report.title
    described = [text for figure in report.numbered.values() for text in figure.descriptions]
    assert [tag["/Alt"] for tag in found if tag.get("/S") == "/Figure"] == described
    assert {tag["/A"]["/Scope"] for tag in found if tag.get("/S") == "/TH"} == {"/Row", "/Column"}
    assert {"/H1", "/H2", "/Table", "/TH"} <= {tag.get("/S") for tag in found}


@pytest.mark.slow
def test_names_stay_text(engine, hostile):
    content = engine(hostile.html(paged=True))
    text = plain(" ".join(page.extract_text() for page in pdf_pages(content)))
    assert all(name in text for name in HOSTILE)
    assert list(misplaced_words(content)) == []


def test_nothing_is_fetched_from_a_server_or_a_file(engine, tmp_path):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    sheet = tmp_path / "private.css"
    sheet.write_text('p::after { content: " from a file" }')
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        url = f"http://127.0.0.1:{server.server_port}"
        try:
            content = engine(
                f'<link rel="stylesheet" href="{sheet.as_uri()}">'
                f'<style>@import "{url}/a.css";</style>'
                f'<p>Text<img src="{url}/a.png" alt=""></p>'
            )
        finally:
            server.shutdown()
    assert plain(pdf_pages(content)[0].extract_text()) == "Text"
    assert asked == []
