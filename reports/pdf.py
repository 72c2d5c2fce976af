"""HTML to PDF. Both engines would read files and URLs; here they read embedded data alone."""

import io
import re
import zlib
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from registry.domain.errors import EvsiError

# For speed, a draft paints only the headings, and drops what cannot move them.
_DRAFT = """
body { visibility: hidden }
h2 { visibility: visible }
svg *, .annex .table { display: none }
"""


def _plutoprint(html: str) -> bytes:
    """It cannot count pages ahead, so a draft with headings alone finds those of the contents."""
    draft = _plutoprint_pass(html, _DRAFT)
    numbers = (
        f'nav a[href="#{anchor}"]::after {{ content: "{page}" !important }}'
        for anchor, page in _pages_of_anchors(draft).items()
    )
    return _plutoprint_pass(html, "\n".join(numbers))


def _plutoprint_pass(html: str, style: str) -> bytes:
    import plutoprint

    class Nothing(plutoprint.ResourceFetcher):
        def fetch_url(self, url: str) -> Any:
            return None  # data URLs are decoded without a fetcher

    book, out = plutoprint.Book(plutoprint.PAGE_SIZE_A4), io.BytesIO()
    book.custom_resource_fetcher = Nothing()
    # A link stays within the document only if the base has a path.
    book.load_html(html, user_style=style, base_url="evsi://report/")
    book.write_to_pdf_stream(out)
    return out.getvalue()


def _pages_of_anchors(pdf: bytes) -> dict[str, int]:
    """From the page tree and the named destinations, as plutoprint's Cairo writes them."""
    packed = re.findall(rb"/Type /ObjStm.*?stream\n(.*?)endstream", pdf, re.S)
    objects = b"".join([pdf, *map(zlib.decompress, packed)]).decode("latin-1")
    tree = "".join(re.findall(r"/Kids \[(.*?)\]", objects))
    pages = {page: number for number, page in enumerate(re.findall(r"\d+ 0 R", tree), 1)}
    found = re.findall(r"\(([\w-]+)\) \[(\d+ 0 R) /XYZ", objects)
    return {anchor: pages[page] for anchor, page in found if page in pages}


def _weasyprint(html: str) -> bytes:
    try:
        import weasyprint
    except OSError as error:
        raise EvsiError(
            f"WeasyPrint cannot start: {error}. Install Pango, or write the report as HTML."
        ) from None

    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    return bytes(weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf())


ENGINES: dict[str, Callable[[str], bytes]] = {"plutoprint": _plutoprint, "weasyprint": _weasyprint}


def to_pdf(html: str) -> bytes:
    """With the fastest engine that is installed."""
    for name, engine in ENGINES.items():
        if find_spec(name):
            return engine(html)
    raise EvsiError("No PDF engine is installed. Run `pip install weasyprint`, or write HTML.")
