"""What the pages say, against figures worked out by hand."""

import hashlib
import json
import shutil
from contextlib import chdir

import pandas as pd
import pytest

import evsi
from tests import made_up
from tests.commands import refusal, run
from tests.reports.cases import FIVE_YEARS
from tests.reports.reading import HOSTILE, SEXES, first_page_of, load_years
from tests.reports.site.countries import load_row
from tests.reports.site.reading import Page, check_links, contents, download

NAMES, SCALES = ["Ash", "Birch", "Cedar", "Date"], [0.8, 1.0, 1.2, 1.0]
LIFE = "indicators/life_expectancy.age-0"


def life(scale):
    return made_up.longhand(made_up.RATES * scale)


@pytest.fixture(scope="module")
def site(tmp_path_factory, empty_file):
    """Four areas, released; then Ash's deaths of 2020 turn out to be twice as many."""
    folder = tmp_path_factory.mktemp("row")
    with chdir(folder), evsi.open(shutil.copy(empty_file, folder / "evsi.db")) as registry:
        registry.configure({"life_table.a0": 0.1})
        load_row(registry, NAMES, scales=SCALES)
        registry.release("first")
        registry.load("deaths", made_up.deaths("R0", 2020, SEXES, scale=1.6))
        assert "index.html" in run("site", "--out", "then", "--as-of", "first", db="evsi.db")
        registry.site("now", language="fr")
    return folder / "then"


def test_links_lead_somewhere_in_both_languages(site):
    check_links(site)
    assert "Release “first”" in Page(site / "index.html").text
    assert "Espérance de vie à la naissance" in Page(site / "fr/index.html").text
    assert not (site.parent / "now/fr").exists()


def test_the_ranking(site):
    header, *rows = Page(site / LIFE / "P.female.html").rows[:6]
    found = [[rank, name, value.split()[0], verdict] for rank, name, value, verdict in rows]
    assert header[:3] == ["Rank", "Area", "Value"]
    assert found == [
        ["", "Whole", f"{life(1):.1f}", ""],
        ["1", "Ash", f"{life(0.8):.1f}", "Better"],
        ["2", "Birch", f"{life(1):.1f}", "Similar"],
        ["2", "Date", f"{life(1):.1f}", "Similar"],
        ["4", "Cedar", f"{life(1.2):.1f}", "Worse"],
    ]


def test_an_areas_summary_and_its_download_agree(site):
    row = Page(site / "areas/R2.html").rows[1]
    low, middle, high = (f"{life(scale):.1f}" for scale in (1.2, 1, 0.8))
    assert (row[:2], row[2].split()[0]) == (["Life expectancy at birth 2020", "Women"], low)
    assert row[3:] == [f"Whole {middle}", low, "", high, "Rank 4/4", "Worse"]
    saved = download(site / "data/areas/R2.summary.csv").iloc[0]
    figures = saved[["value", "parent_value", "lowest", "highest", "rank"]].astype(float)
    assert figures.tolist() == [*(round(life(scale), 2) for scale in (1.2, 1, 1.2, 0.8)), 4]
    assert (saved.region_name, saved.sex, saved.comparison) == ("Cedar", "female", "worse")


def test_a_revision_shows_as_a_change_and_on_its_page(site):
    def french(value):
        return f"{value:.1f}".replace(".", ",")

    now = site.parent / "now"
    fall = life(0.8) - life(1.6)
    assert f"−{french(fall)} depuis 2019" in Page(now / "areas/R0.html").text
    revised = ["Ash", "Femmes", "2020", french(life(0.8)), french(life(1.6))]
    assert ["Espérance de vie à la naissance", *revised] in Page(now / "revisions.html").rows
    assert "no earlier release" in Page(site / "revisions.html").text


def test_the_site_and_the_report_give_the_same_change(lite):
    load_years(lite, FIVE_YEARS, dict.fromkeys(FIVE_YEARS, 1))
    home = Page(lite.site("site", language="en")).text
    life, healthy = (each.figures[0] for each in first_page_of(lite).indicators)
    assert (life.change[:7], healthy.change) == ("Trend +", "No clear trend since 2016")
    for figure in (life, healthy):
        assert f"{figure.value.text} {figure.value.interval} {figure.change}" in home
    assert "a straight line fitted through the periods" in home


def test_the_data_package_describes_every_download(site):
    for root in (site, site / "fr", site.parent / "now"):
        resources = json.loads((root / "datapackage.json").read_bytes())["resources"]
        assert {root / each["path"] for each in resources} == {*(root / "data").rglob("*.csv")}
        assert len({each["name"] for each in resources}) == len(resources)
        for each in resources:
            content = (root / each["path"]).read_bytes()
            fields = json.loads((root / each["schema"]).read_bytes())["fields"]
            rows = download(root / each["path"])
            assert each["hash"] == f"sha256:{hashlib.sha256(content).hexdigest()}"
            assert (list(rows), type(rows.index)) == ([f["name"] for f in fields], pd.RangeIndex)


def test_hostile_names_and_codes_stay_text(lite, tmp_path):
    codes = ["../../up", "index", "Con", 'a"><b', "=A1", "é #?%20"]
    load_row(lite, HOSTILE, codes, whole=HOSTILE[4])
    lite.site("out/site", language="en")
    site = tmp_path / "out/site"
    check_links(site)
    assert [path.name for path in site.parent.iterdir() if path.suffix != ".evsi-lock"] == ["site"]
    assert all(name.isascii() and " " not in name for name in contents(site))
    for page in map(Page, site.rglob("*.html")):
        assert (page.tags.count("script"), page.tags.count("img")) == (1, 0)
    assert set(HOSTILE) <= {text.strip() for text in Page(site / "areas.html").texts}
    rows = download(site / "data/indicators/life_expectancy.age-0.csv")
    assert {"'=1+1", HOSTILE[0]} <= set(rows.region_name)
    assert "'=A1" in set(rows.region)


def test_one_region_with_no_boundary_has_no_map_and_no_line_crosses_a_break(lite, tmp_path):
    assert "No figure" in refusal("site", "--out", "site", db=lite.database.path)
    years = (2016, 2017, 2018, 2019)
    deaths = [made_up.deaths("A", y, scale=3 - y % 4 / 2, flags="b" * (y == 2018)) for y in years]
    lite.load("population", made_up.population("A", years), compute=False)
    lite.load("deaths", pd.concat(deaths), compute=False, confirm=[f"odd_year:{y}" for y in years])
    assert "evsi compute" in refusal("site", "--out", "site", db=lite.database.path)
    lite.compute()
    home = lite.site("site", language="en")
    check_links(tmp_path / "site")
    assert not any(b'class="map"' in each for each in contents(tmp_path / "site").values())
    assert f"+{life(1.5) - life(2):.1f} since 2018" in Page(home).text
    assert home.read_text("utf-8").split('class="line" d="')[1].split('"')[0].count("M") == 2


def test_a_theme_for_reports_dresses_the_site(site, tmp_path):
    files = {
        "theme.toml": 'organisation = "R&D"\n[colours]\naccent = "#aa0000"',
        "theme.css": "h1 > a { color: green }",
        "logo.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
        "report.html": '{% extends "default/report.html" %}',
        "translations/en.toml": '[report]\nkicker_life = "Our years"',
        "site/translations/en.toml": '[nav]\nareas = "Districts"',
        "site/page.html": '{% extends "default/site/page.html" %}{%block footer%}Fin{%endblock%}',
    }
    for name, text in files.items():
        (tmp_path / "theme" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "theme" / name).write_text(text)
    registry = evsi.open(site.parent / "evsi.db")
    page = Page(registry.site("site", language="en", theme="theme"))
    written = contents(tmp_path / "site")
    assert all(words in page.text for words in ("R&D", "Our years", "Districts", "Fin"))
    assert all(rule in written["assets/site.css"] for rule in (b"#aa0000", b"h1 > a {"))
    assert written["assets/logo.svg"] == files["logo.svg"].encode()

    (tmp_path / "theme/site/methods.html").write_text("{{ no_such_thing }}")
    with pytest.raises(evsi.EvsiError, match="no_such_thing"):
        registry.site("site", language="en", theme="theme")
    assert contents(tmp_path / "site") == written
