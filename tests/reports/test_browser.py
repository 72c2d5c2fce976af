"""The HTML in headless Chromium, on a phone and on a desk."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.reports.reading import HOSTILE

pytestmark = pytest.mark.slow

# The texts of charts that leave their chart, or that cover another.
MISPLACED = """charts => [...document.querySelectorAll(charts)].flatMap(svg => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")]
        .map(t => [t.textContent, t.getBoundingClientRect()]);
    const cut = b => b.left < frame.left - 1 || b.right > frame.right + 1
        || b.top < frame.top - 2 || b.bottom > frame.bottom + 2;
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.2 * a.height;
    return texts.filter(([, box], i) => cut(box) || texts.slice(0, i).some(([, b]) => meet(box, b)))
        .map(([text]) => text);
})"""


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
    if path is None:
        reason = "needs Chromium on the PATH"
        pytest.fail(reason) if os.environ.get("CI") == "true" else pytest.skip(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a report with all its data tables. It must ask for nothing and raise no error."""
    file, requests, errors = tmp_path / "report.html", [], []
    page = browser.new_page(offline=True)
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)

    def visit(report, width):
        report.save(file)
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(file.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.evaluate(MISPLACED, "svg") == []
        return page

    yield visit
    page.close()
    assert (requests, errors) == ([file.as_uri()], [])


@pytest.mark.parametrize("width", [390, 1280])
@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_demo_fits_the_screen(visit, demo, language, width):
    page = visit(demo(language), width)
    assert page.get_attribute("html", "lang") == language
    assert page.locator("svg[role=img] > title").count() == page.locator("svg").count() > 30
    for table in page.locator(".summary .scroll, .topic-verdict .scroll").all():
        assert table.evaluate("box => box.scrollWidth <= box.clientWidth")
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(e => e.id)")
    assert len(set(ids)) == len(ids)
    assert {a.get_attribute("href")[1:] for a in page.locator("nav a").all()} <= set(ids)


@pytest.mark.parametrize("width", [390, 1280])
def test_names_stay_text(visit, hostile, width):
    page = visit(hostile, width)
    assert page.title() == hostile.title
    assert page.locator("script, img").count() == 0
    assert set(HOSTILE) <= set(page.locator("tbody th").all_text_contents())
    assert {"{{ 7*7 }}", "=1+1", "$x^2$"} <= set(page.locator("svg text").all_text_contents())
