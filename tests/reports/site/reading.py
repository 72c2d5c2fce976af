"""A written site, read back."""

from html.parser import HTMLParser
from urllib.parse import unquote

import pandas as pd

from tests.reports.reading import plain


class Page(HTMLParser):
    """Its text, the rows of its tables, its tags, and all that it links to or loads."""

    def __init__(self, path):
        super().__init__()
        self.texts, self.rows, self.links, self.tags, self.ids = [], [], [], [], []
        self.in_cell = False
        self.feed(path.read_text("utf-8"))
        self.text = plain(" ".join(self.texts))
        self.rows = [[plain(cell) for cell in row] for row in self.rows]

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]
        self.ids += [value for name, value in attributes if name == "id"]
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag):
        self.in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.texts.append(data)
        if self.in_cell:
            self.rows[-1][-1] += data


def check_links(site):
    """Every link leads to a file of the site, and every page and download can be reached."""
    site = site.resolve()
    pages = {path: Page(path) for path in site.rglob("*.html")}
    reached, resolved = set(), {}
    for path, page in pages.items():
        assert len(set(page.ids)) == len(page.ids), path
        for link in set(page.links) - {"data:,"}:
            name, _, anchor = link.partition("#")
            if name and (path.parent, name) not in resolved:
                resolved[path.parent, name] = (path.parent / unquote(name)).resolve(strict=True)
            target = resolved[path.parent, name] if name else path
            assert target.is_relative_to(site), (path, link)
            assert not anchor or anchor in pages[target].ids, (path, link)
            reached |= {target} - {path}
    assert {*pages, *site.rglob("*.csv")} <= reached


def contents(site):
    files = (path for path in site.rglob("*") if path.is_file())
    return {path.relative_to(site).as_posix(): path.read_bytes() for path in files}


def download(path):
    return pd.read_csv(path, dtype={"region": str}, keep_default_na=False, na_values={"value": ""})
