"""HTML to PDF. Both engines would read files and URLs; here they read embedded data alone."""

import io
import re
import warnings
import zlib
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from typing import Any

from registry.domain.errors import EvsiError, listed
from reports import fonts


class FontWarning(UserWarning):
    """Some letters are missing from a PDF."""


# For speed, a draft paints only the headings, and drops what cannot move them. The annex's first
# table can: its heading stays with it.
_DRAFT = """
body { visibility: hidden }
h2 { visibility: visible }
svg *, .annex > div ~ div ~ div .table { display: none }
"""


def _plutoprint(html: str) -> bytes:
    """The PDF, after a draft of its headings has found the page numbers for the contents."""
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
    """Each anchor's page number, read from the PDF as plutoprint's Cairo writes it."""
    packed = re.findall(rb"/Type /ObjStm.*?stream\n(.*?)endstream", pdf, re.S)
    objects = b"".join([pdf, *map(zlib.decompress, packed)]).decode("latin-1")
    tree = "".join(re.findall(r"/Kids \[(.*?)\]", objects))
    pages = {page: number for number, page in enumerate(re.findall(r"\d+ 0 R", tree), 1)}
    found = re.findall(r"\(([\w-]+)\) \[(\d+ 0 R) /XYZ", objects)
    return {anchor: pages[page] for anchor, page in found if page in pages}


def _weasyprint(html: str, **options: Any) -> bytes:
    try:
        import weasyprint
    except OSError as error:
        raise EvsiError(
            f"WeasyPrint cannot start: {error}. Install Pango, or write the report as HTML."
        ) from None

    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    return bytes(weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(**options))


ENGINES: dict[str, Callable[[str], bytes]] = {"plutoprint": _plutoprint, "weasyprint": _weasyprint}


def to_pdf(html: str, further: Sequence[fonts.Font] = (), *, accessible: bool = False) -> bytes:
    """The PDF, by the fastest engine installed or, if `accessible`, by the one that tags."""
    html = _without_boxes(html, further)
    if accessible:
        if not find_spec("weasyprint"):
            raise EvsiError('An accessible PDF needs `pip install "evsi-registry[accessible]"`.')
        return _weasyprint(html, pdf_variant="pdf/ua-1", finisher=_scope_headings)
    for name, engine in ENGINES.items():
        if find_spec(name):
            return engine(html)
    raise EvsiError("No PDF engine is installed. Run `pip install weasyprint`, or write HTML.")


def _scope_headings(_: object, pdf: Any) -> None:
    """Marks each table heading as a column's or a row's: PDF/UA wants it, WeasyPrint omits it."""
    found: list[Any] = [each for each in pdf.objects if isinstance(each, dict) and "S" in each]
    tags = {each.reference: each for each in found}
    for tag in tags.values():
        if tag["S"] == "/TH":
            part = tags[tags[tag["P"]]["P"]]
            tag["A"]["Scope"] = "/Column" if part["S"] == "/THead" else "/Row"


def _without_boxes(html: str, further: Sequence[fonts.Font]) -> str:
    if not (missing := fonts.undrawable(html, further)):
        return html
    letters = f"[{re.escape(''.join(missing))}]"
    words = re.compile(f"{letters}+(?: {letters}+)*")
    examples = listed(list(dict.fromkeys(f'"{word}"' for word in words.findall(html))))
    warnings.warn(
        f"No font here can draw {examples}: the PDF has an ellipsis instead, and each such "
        f"region's code. Install a font for {', '.join(fonts.scripts(missing))}, such as one of "
        "the Noto family, or put it in your theme's fonts folder.",
        FontWarning,
        stacklevel=2,
    )
    return words.sub("…", html)
