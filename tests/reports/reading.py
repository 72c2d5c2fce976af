"""Reports of invented registries, and ways to read them back."""

import html
import io
import re

import pandas as pd
import pypdf

from registry.analysis.snapshot import snapshot
from reports.report import build
from reports.sections.outline import chosen
from reports.tables import Cell
from tests import made_up

SEXES = ["female", "male"]
HOSTILE = [
    "<script>document.title='hacked'</script>",
    "{{ 7*7 }}",
    "=1+1",
    "$x^2$",
    '"></style><img src=x>',
    "{period}\\",
]


def report_of(registry, region="A", language="en", as_of=None, theme=None, **choice):
    with snapshot(registry.database, as_of) as snap:
        return build(snap, region, language, theme, chosen(**choice))


def load_years(registry, mortality, disability=None, *, compute=True):
    """Each maps a year to its level."""
    registry.configure({"life_table.a0": 0.1})
    registry.load("population", made_up.population("A", list(mortality)), compute=False)
    for kind, make, levels in (
        ("deaths", made_up.deaths, mortality),
        ("prevalence", made_up.prevalence, disability),
    ):
        if levels:
            table = pd.concat(make("A", year, scale=level) for year, level in levels.items())
            registry.load(kind, table, compute=False)
    if compute:
        registry.compute()


def load_regions(registry, names, years=(2019, 2020), parent="Whole", *, compute=True):
    """A parent `P` and its parts `R0`, `R1`..., each a little less healthy than the one before."""
    codes = [f"R{number}" for number in range(len(names))]
    regions = {
        "region": ["P", *codes],
        "name": [parent, *names],
        "parent": ["", *["P"] * len(codes)],
    }
    deaths = [
        made_up.deaths(code, year, SEXES, scale=1 + number / 200 - (year - years[0]) / 20)
        for number, code in enumerate(codes)
        for year in years
    ]
    registry.load("regions", pd.DataFrame(regions), compute=False)
    registry.load("population", made_up.population(codes, years, SEXES), compute=False)
    registry.load("deaths", pd.concat(deaths), compute=compute)
    return codes


def section(report, topic):
    (found,) = [each for each in report.sections if each.topic == topic]
    return found


def section_of(registry, topic, region="A"):
    """That section, with no other built."""
    return section(report_of(registry, region, sections=[topic], without=["methods"]), topic)


def first_page_of(registry, region="A"):
    return report_of(registry, region, sections=[], without=["methods"]).first_page


def topics(report):
    return [each.topic for each in report.sections]


def figure(report, title):
    (found,) = [each for each in report.figures if each.title == title]
    return found


def rows(table):
    """A table as text, without its intervals."""
    return [[each if isinstance(each, str) else each.text for each in row] for row in table.rows]


def cells(table, heading):
    (row,) = [row for row, text in zip(table.rows, rows(table), strict=True) if text[0] == heading]
    return [each for each in row if isinstance(each, Cell)]


def plain(text):
    return " ".join(text.split())


def html_text(page):
    return plain(html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", page, flags=re.S)))


def pdf_pages(content):
    return pypdf.PdfReader(io.BytesIO(content)).pages
