"""HTML to PDF. Both engines would read files and URLs; here they read embedded data alone."""

import io
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from registry.domain.errors import EvsiError


def _plutoprint(html: str) -> bytes:
    import plutoprint

    class Nothing(plutoprint.ResourceFetcher):
        def fetch_url(self, url: str) -> Any:
            return None  # data URLs are decoded without a fetcher

    book, out = plutoprint.Book(plutoprint.PAGE_SIZE_A4), io.BytesIO()
    book.custom_resource_fetcher = Nothing()
    book.load_html(html, base_url="about:report")  # links within the document need a base
    book.write_to_pdf_stream(out)
    return out.getvalue()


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
