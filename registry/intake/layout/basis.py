"""The day of the year on which a population was counted, as its file words it."""

import re

from registry.intake.parsing.text import words
from registry.intake.table import Table

_MIDYEAR = (
    r"\bmid ?year|milieu d annee|(average|mean) population|populations? (annuelles? )?moyenne"
    r"|moyenne des populations|\b1(er|st)? (july|juillet)|\bjuly 1\b|\b30(th)? jui?n|\bjune 30\b"
)
_JANUARY = r"\b1(er|st)? jan|\bjan(uary)? 1(st)?\b|\b(au|on|at|of) 0?1 0?1\b"
_DECEMBER = r"\b31(st)? dec|\bdec(ember)? 31|\b(au|on|at|of) 31 12\b|\byear end|fin d annee"
_OTHER_DATE = re.compile(  # that of the borders, or of the file itself
    r"\b(geographie|geography|limites|boundaries|update|mise? a jour|export|generat|extra[ci]t"
    r"|publie|published).*"
)


def infer_basis(table: Table) -> None:
    """A header counts for more than a title, and a title for more than a footnote."""
    for texts in (table.headings("population"), table.titles, table.footnotes):
        if _saying(_MIDYEAR, texts):
            break
        if _saying(_JANUARY, texts):
            table.fill("basis", "jan1")
            table.notes.append("Taken as figures for 1 January, as the file says.")
            return
        if said := _saying(_DECEMBER, texts):
            raise table.refusal(
                f'"{said}" suggests figures for 31 December, which start the following year',
                "Give --set basis=jan1 with that year, as in --recode year:2020=2021",
                table.headers.get("population", "population"),
            )
    table.notes.append("Taken as mid-year figures; for 1 January, give --set basis=jan1.")


def _saying(sign: str, texts: list[str]) -> str | None:
    return next((text for text in texts if re.search(sign, _OTHER_DATE.sub("", words(text)))), None)
