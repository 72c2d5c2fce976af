"""The Human Mortality Database and the Human Cause-of-Death Database."""

import re

from registry.domain import frames
from registry.intake.layout import melt
from registry.intake.parsing.text import fold
from registry.intake.publishers.common import let_user_name_region, require_kind, supply, take_body
from registry.intake.reading.files import Document
from registry.intake.table import Table

_CONTENTS = (  # a pattern of the title or the file name, what it means, its kind and its basis
    (r"cohort|\bc(mx|exposures)|ltcoh", "cohort data", None, None),
    (r"death rates|\bmx_", "death rates", None, None),
    (r"deaths", "deaths", "deaths", None),
    (r"exposure", "exposures", "population", "exposure"),
    (r"population size|\bpopulation5?\.", "population", "population", "jan1"),
)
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
        require_kind(
            table, "an HMD life table", [] if re.search("cohort|ltcoh", about) else ["life-table"]
        )
        table.rename({"lx": "survivors", "Lx": "person_years"})
        sexes = {"female": r"females|fltper", "male": r"\bmales|mltper", "all": r"total|bltper"}
        supply(table, sex=next((s for s, sign in sexes.items() if re.search(sign, about)), None))
    elif take_body(table, sheet, "year", "age", "female", "male"):
        found = next((each for each in _CONTENTS if re.search(each[0], about)), None)
        _, what, kind, basis = found or (
            "",
            "a table whose title and name do not say what",
            None,
            None,
        )
        require_kind(table, f"{what} from the HMD", [kind] if kind else [])
        melt(table, [c for c in table.columns if fold(c) in ("female", "male", "total")], ["sex"])
        supply(table, basis=basis)
        if basis == "jan1":
            _join_territories(table)
    else:
        return False
    country = re.match(r"([A-Z][A-Z_]{2,})[.]", name) or re.match(r"(?!Year\b)([^,]+),", title)
    if not {"popname", "region"} & set(map(fold, table.columns)):
        supply(table, region=country[1] if country else None)
    table.rename({column: "region" for column in table.columns if fold(column) == "popname"})
    table.assume(source="Human Mortality Database", decimal="point")
    return True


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
        table.notes.append("Where the territory changed, a year ends with the next year's - stock.")


def read_causes(table: Table, document: Document) -> bool:
    if not take_body(table, document.sheets[0], "country", "year", "sex", "list", "cause"):
        return False
    across = [column for column in table.columns if re.fullmatch(r"d\d+p?", column)]
    require_kind(
        table, "deaths by cause" if across else "rates by cause", ["deaths"] * bool(across)
    )
    starts = sorted({int(column.strip("dp")) for column in across})

    def band(header: str) -> str:
        if header == "total" or header.endswith("p"):
            return header.removeprefix("d")
        start = int(header[1:])
        return f"{start}-{next((s for s in starts if s > start), start + 5) - 1}"

    melt(table, [*across, *(["total"] if "total" in table.columns else [])], ["age"])
    table.recode("age", band)
    table.recode("sex", lambda code: {"1": "male", "2": "female", "3": "all"}.get(code, code))
    names = dict(enumerate(_SHORT_LIST.split()))
    short = frames.distinct(table.rows["list"]) == ["short"] and {*table.rows.cause} <= {
        *map(str, names)
    }
    whole = len(frames.distinct(table.rows.cause)) >= len(names)
    table.recode("cause", lambda c: names[int(c)] if short else c if c.strip("SIL0") else "all")
    table.rename({"country": "region"})
    let_user_name_region(table)
    table.assume(
        source="Human Cause-of-Death Database", decimal="point", complete=whole, cause_total="check"
    )
    return True
