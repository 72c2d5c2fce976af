"""A user's own templates, logo, colours and words."""

import base64

import pytest

import evsi
from tests.reports.reading import html_text, pdf_pages, plain, report_of

CSS = "@media print{#contents>b{font-style:italic}}"  # to Jinja, "{#" would open a comment
LOGO = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30" viewBox="0 0 90 30">'
    '<text y="20">Emblem</text></svg>'
)


@pytest.fixture
def themed(three_regions, tmp_path):
    def themed(files):
        for name, text in files.items():
            path = tmp_path / "theme" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")
        return report_of(three_regions, "P", theme=tmp_path / "theme", sections=["trends"])

    return themed


def test_a_theme_reaches_the_page_the_charts_and_the_pdf(themed):
    report = themed(
        {
            "theme.toml": 'organisation = "R&D Office"\n[colours]\nfemale = "#123456"',
            "logo.svg": LOGO,
            "theme.css": CSS,
            "translations/en.toml": '[report]\nmain_points = "In brief"',
            "report.html": '{% extends "default/report.html" %}'
            "{% block contents %}<p>Embargoed: {{ report.region }}</p>{% endblock %}",
        }
    )
    page, first = report.html(), pdf_pages(report.pdf())[0].extract_text()
    assert 'stroke="#123456"' in page and CSS in page
    assert base64.b64encode(LOGO.encode()).decode() in page
    for text in ("R&D Office", "In brief", "Embargoed: Whole"):
        assert text in html_text(page) and text in first
    assert "Emblem" in first


def test_the_names_that_the_manual_calls_stable_work(themed):
    blocks = ("header", "summary", "contents", "sections", "annex", "footer")
    variables = (
        "{{ report.title }}|{{ report.region }}|{{ report.period }}|{{ report.vintage[:10] }}|"
        "{{ report.main_points[0][:7] }}|{{ theme.organisation }}|{{ theme.logo[:5] }}|"
        "{{ language }}|{{ paged }}"
    )
    template = "".join(f"{{% block {b} %}}{b}: {variables}{{% endblock %}}" for b in blocks)
    colours = [
        "accent",
        "female",
        "male",
        "all",
        "healthy",
        "dead",
        "series1",
        "series2",
        "series3",
        "series4",
        "series5",
    ]
    page = themed(
        {
            "theme.toml": 'organisation = "Office"\n[colours]\n'
            + "".join(f'{name} = "#123456"\n' for name in colours),
            "logo.svg": LOGO,
            "translations/en.toml": '[report]\nkicker = "Health"\nkicker_life = "Life"\n'
            '[subgroups]\nq1 = "Poorest"',
            "report.html": '{% extends "default/report.html" %}' + template,
        }
    ).html()
    values = "Life: Whole, 2019–2020|Whole|2019–2020|Data as of|In 2020|Office|data:|en|False"
    assert all(f"{block}: {values}" in page for block in blocks)


def test_a_theme_written_for_the_first_release_still_works(themed):
    """It uses only what that release's manual calls stable, and replaces the summary."""
    report = themed(
        {
            "theme.toml": 'organisation = "Observatory"\n[colours]\naccent = "#ffcc00"',
            "theme.css": "body { font-family: serif }",
            "translations/en.toml": '[report]\nkicker_life = "Bulletin"\n[subgroups]\nq1 = "Poor"',
            "report.html": """{% extends "default/report.html" %}
{% block header %}{{ super() }}<p>{{ report.region }}: under embargo until 9:30.</p>{% endblock %}
{% block summary %}{% for point in report.main_points %}<p>{{ point }}</p>{% endfor %}{% endblock %}
{% block sections %}{{ super() }}{% endblock %}
{% block annex %}{% if paged %}{{ super() }}{% endif %}{% endblock %}""",
        }
    )
    printed = plain(" ".join(page.extract_text() for page in pdf_pages(report.pdf())))
    for text in (printed, html_text(report.html())):
        for part in ("Observatory", "Bulletin", "Whole: under embargo", "In 2020, life", "Trends"):
            assert part in text
    assert printed.count("Data behind the") == 2


def test_a_theme_may_keep_a_phrase_that_is_no_longer_printed(themed):
    phrases = "[report]\nkicker = 'Our figures'\nkicker_life = 'Our figures'\n[trend]\nall = 'Both'"
    assert themed({"translations/en.toml": phrases}).kicker == "Our figures"


def test_a_theme_s_template_cannot_reach_into_python(themed):
    with pytest.raises(evsi.EvsiError, match="SecurityError"):
        themed({"blocks.html": "{{ report.__class__.__name__ }}"}).html()


@pytest.mark.parametrize(
    ("name", "text", "told"),
    [
        ("theme.toml", "[colours]\nfemale = 'red;}'", 'like "#12436d"'),
        ("theme.toml", "[colours]\nwomen = '#123456'", '"women" is not a colour'),
        ("theme.toml", "organisation =", "Save it as TOML"),
        ("translations/en.toml", "[report]\nmain = 'x'", '"report.main" is not a phrase'),
        ("translations/en.toml", "[report]\nvintage = '{day}'", "It may use: date"),
        ("report.html", "\n{% block %}", "report.html, line 2"),
        ("report.html", "{{ report.regoin }}", "regoin"),
    ],
)
def test_a_faulty_theme_is_refused_with_a_remedy(themed, name, text, told):
    with pytest.raises(evsi.EvsiError, match=told):
        themed({name: text}).html()
