"""Three sites in headless Chromium, on a phone and on a desk."""

import shutil
from functools import cache

import pytest
from axe_playwright_python.sync_playwright import Axe

import evsi
from tests import shared
from tests.reports.reading import HOSTILE
from tests.reports.site.countries import load_france, load_row
from tests.reports.site.reading import check_links
from tests.reports.test_browser import MISPLACED, browser  # noqa: F401

pytestmark = pytest.mark.slow

WIDTHS = (390, 1280)
AXE = {"resultTypes": ["violations"], "preload": False}  # to preload, it would fetch the styles
LISTS = ["areas.html", "indicators.html", "methods.html", "sources.html", "revisions.html"]
LIFE = "indicators/life_expectancy.age-0"
# Each site's language, and a page of each kind that its data make different.
SITES = {
    "demo": ("en", ["index.html", "areas/D03.html", f"{LIFE}/DEMO.all.html", *LISTS]),
    "argentina": ("fr", ["index.html", "areas/02.html", f"{LIFE}/AR.male.html"]),
    "france": ("fr", ["index.html", "areas/75.html", f"{LIFE}/FR.level-2.all.html"]),
}


@pytest.fixture(scope="module")
def site_of(request, tmp_path_factory, empty_file):
    @cache
    def site_of(name):
        folder = tmp_path_factory.mktemp(name)
        if name == "demo":
            registry = evsi.open(request.getfixturevalue("demo_db"))
        elif name == "france":
            registry = load_france(evsi.open(shutil.copy(empty_file, folder / "evsi.db")))
        else:
            request.getfixturevalue(name).backup(folder / "evsi.db")
            registry = evsi.open(folder / "evsi.db")
            registry.load("boundaries", shared.path("data/maps/argentina_provinces.geojson"))
        return registry.site(folder / "site", language=SITES[name][0]).parent

    return site_of


@pytest.fixture
def page(browser):  # noqa: F811
    """It must ask for nothing but files that exist, and raise no error."""
    page, faults = browser.new_page(offline=True), []
    page.on("request", lambda asked: asked.url.startswith("file:") or faults.append(asked.url))
    page.on("requestfailed", lambda asked: faults.append(asked.url))
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    yield page
    page.close()
    assert faults == []


def check(page, file, *, axe=WIDTHS):
    page.goto(file.as_uri())
    page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    page.evaluate("document.fonts.ready")
    for width in WIDTHS:
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width, file
        assert page.evaluate(MISPLACED, ".trend > svg") == [], file
        found = Axe().run(page, options=AXE).response["violations"] if width in axe else []
        assert [(each["id"], each["nodes"][0]["html"]) for each in found] == [], (file, width)


@pytest.mark.parametrize("name", SITES)
def test_each_kind_of_page_fits_and_is_accessible(page, site_of, name):
    site = site_of(name)
    check_links(site)
    for address in SITES[name][1]:
        check(page, site / address, axe=WIDTHS[:1] if address in LISTS else WIDTHS)


def test_marks_do_not_cover_an_interval(page, site_of):
    page.goto(
        (site_of("demo") / "indicators/life_expectancy_modelled.age-0/D12.male.html").as_uri()
    )
    gaps = page.locator("td.own sup").evaluate_all(
        """marks => marks.map(each => each.nextElementSibling.getBoundingClientRect().left
            - each.getBoundingClientRect().left - each.scrollWidth)"""
    )
    assert min(gaps) > 0


def test_an_area_is_found_by_keyboard(page, site_of):
    page.goto((site_of("france") / "areas/75.html").as_uri())
    page.keyboard.press("Tab")
    assert page.locator(":focus").get_attribute("href") == "#main"
    for key in ("Tab", "Tab", *"cote"):
        page.keyboard.press(key)
    page.wait_for_selector(".found a")
    assert page.locator(".found a").first.text_content() == "Côte-d'Or Bourgogne-Franche-Comté"
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.wait_for_url("**/areas/21.html")


def test_an_area_is_found_without_script(browser, site_of):  # noqa: F811
    with browser.new_page(java_script_enabled=False) as page:
        page.goto((site_of("france") / "index.html").as_uri())
        assert not page.locator(".search").is_visible()
        page.locator(".map a[href$='/63.html']").click()
        assert page.locator("h1").inner_text() == "Puy-de-Dôme"


def test_names_stay_text(page, lite):
    load_row(lite, [*HOSTILE, "W" * 120], whole="M" * 80)
    site = lite.site("site", language="en").parent.resolve()
    for address in ("index.html", "areas/R6.html", f"{LIFE}/P.all.html", "areas.html"):
        check(page, site / address, axe=())
    page.fill(".search input", "img")
    assert page.wait_for_selector(".found a").text_content().startswith(HOSTILE[4])
    assert page.locator("img").count() == 0
