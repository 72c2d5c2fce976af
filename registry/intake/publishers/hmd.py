"""The Human Mortality Database and the Human Cause-of-Death Database."""

import re

from registry.domain import frames
from registry.intake.layout.wide import melt
from registry.intake.parsing.terms import is_sex
from registry.intake.parsing.text import fold
from registry.intake.publishers.common import (
    let_user_name_region,
    recognise,
    require_kind,
    supply,
    take_body,
)
from registry.intake.reading.files import Document
from registry.intake.table import Table

_COHORT = r"cohort|\bc(mx|exposures)|ltcoh"
# From a sign in the title or the file's name to what the file holds, its kinds and its basis.
_CONTENTS: dict[str, tuple[str, list[str], str | None]] = {
    _COHORT: ("cohort data", [], None),
    r"death rates|\bmx_": ("death rates", [], None),
    r"deaths": ("deaths", ["deaths"], None),
    r"exposure": ("exposures", ["population"], "exposure"),
    r"population size|\bpopulation5?\.": ("population", ["population"], "jan1"),
    r"": ("a table whose title and name do not say what,", [], None),
}
_SEXES = {"female": r"females|fltper", "male": r"\bmales|mltper", "all": r"total|bltper"}
_SHORT_LIST = (
    "all infectious neoplasms blood endocrine mental nervous heart cerebrovascular "
    "other_circulatory acute_respiratory other_respiratory digestive skin_musculoskeletal "
    "genitourinary perinatal_congenital external"
)


def read(table: Table, document: Document) -> bool:
    sheet, name = document.sheets[0], document.inner_name
    title = " ".join(filter(None, next(iter(sheet.head.values()), [])))
    about = fold(f"{title} {name}")
    if not re.search(r"last modified|\dx\d|\bpopulation5?\.txt", about):
        return False
    if take_body(table, sheet, "year", "age", "lx", "qx"):
        _life_table(table, about)
    elif take_body(table, sheet, "year", "age", "female", "male"):
        _counts(table, about)
    else:
        return False
    table.rename({column: "region" for column in table.columns if fold(column) == "popname"})
    country = re.match(r"([A-Z][A-Z_]{2,})[.]", name) or re.match(r"(?!Year\b)([^,]+),", title)
    if country and "region" not in map(fold, table.columns):
        supply(table, region=country[1])
    recognise(table, "Human Mortality Database")
    return True


def _life_table(table: Table, about: str) -> None:
    if re.search(_COHORT, about):
        require_kind(table, "a cohort life table from the HMD", [])
    require_kind(table, "a life table from the HMD", ["life-table"])
    supply(table, sex=next((sex for sex, sign in _SEXES.items() if re.search(sign, about)), None))


def _counts(table: Table, about: str) -> None:
    what, kinds, basis = next(found for sign, found in _CONTENTS.items() if re.search(sign, about))
    require_kind(table, f"{what} from the HMD", kinds)
    melt(table, [name for name in table.columns if is_sex(name)], ["sex"])
    supply(table, basis=basis)
    if basis == "jan1":
        _join_territories(table)


def _join_territories(table: Table) -> None:
    """`1914-` is the stock that ends 1913, on the old territory; `1914+` starts 1914."""
    year, age = table.column("year"), table.column("age")
    old = table.where(year, lambda text: text.endswith("-"))
    table.recode(year, lambda text: text.rstrip("+-"))
    if old.any():
        before, table.rows = table.rows[old], table.rows[~old].reset_index(drop=True)
        at = frames.find(table.rows, before, [year, age, "sex"])
        stocks = before.population.astype(str).iloc[at].where(at >= 0, "").to_numpy()
        table.rows["previous_territory"] = stocks
        table.recode("previous_territory", str)
        table.note("Where the territory changed, a year ends with the next year's - stock.")


def read_exposures(table: Table, document: Document) -> bool:
    """The cause-of-death database's own: laid out as its deaths are, with no cause."""
    if not take_body(table, document.sheets[0], "country", "year", "sex", "agf"):
        return False
    across = [column for column in table.columns if re.fullmatch(r"[a-z]\d+p?", column)]
    require_kind(table, "exposures", ["population"])
    _ages_across(table, across)
    supply(table, basis="exposure")
    recognise(table, "Human Cause-of-Death Database")
    return True


def _ages_across(table: Table, across: list[str]) -> None:
    """A letter and the band's first age, with `p` if it is open."""
    starts = sorted({int(column[1:].rstrip("p")) for column in across})

    def band(header: str) -> str:
        if header == "total" or header.endswith("p"):
            return header if header == "total" else header[1:]
        start = int(header[1:])
        return f"{start}-{next((s for s in starts if s > start), start + 5) - 1}"

    melt(table, [*across, *(["total"] if "total" in table.columns else [])], ["age"])
    table.recode("age", band)
    table.recode("sex", lambda code: {"1": "male", "2": "female", "3": "all"}.get(code, code))
    table.rename({table.column("country"): "region"})
    let_user_name_region(table)


def read_causes(table: Table, document: Document) -> bool:
    if not take_body(table, document.sheets[0], "country", "year", "sex", "list", "cause"):
        return False
    across = [column for column in table.columns if re.fullmatch(r"d\d+p?", column)]
    require_kind(
        table, "deaths by cause" if across else "rates by cause", ["deaths"] if across else []
    )
    _ages_across(table, across)
    codes = table.distinct("cause")
    names = {str(number): name for number, name in enumerate(_SHORT_LIST.split())}
    short = table.distinct("list") == ["short"] and set(codes) <= set(names)
    whole = len(codes) >= len(names) and any(not code.strip("SIL0") for code in codes)
    table.recode("cause", lambda c: names[c] if short else c if c.strip("SIL0") else "all")
    recognise(table, "Human Cause-of-Death Database", complete=whole, cause_total="check")
    return True
