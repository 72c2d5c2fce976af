"""What Eurostat's datasets hold, and what their codes mean."""

import re

from registry.domain import icd
from registry.domain.errors import listed
from registry.domain.kinds import ALL
from registry.intake.answers.catalogue import advice
from registry.intake.layout.subject import require_totals
from registry.intake.parsing.text import words
from registry.intake.publishers.common import (
    keep_only,
    let_user_name_region,
    recognise,
    require_kind,
    supply,
)
from registry.intake.publishers.eurostat_layouts import to_long
from registry.intake.reading.files import Document
from registry.intake.table import Table

_DATASETS = {
    r"demo_(r_)?(pjan|d2jan).*": "population",
    r"demo_(r_)?magec.*|hlth_cd_a(ro|nr).*": "deaths",
    r"hlth_co_hosday.*": "hospital-days",
    r"hlth_silc_(06|07|12)": "prevalence",
}
_REGIONAL_DAYS = {"hlth_co_hosdayt": ALL, "hlth_co_hosdaym": "male", "hlth_co_hosdayf": "female"}
_SUBGROUPS = ("quant_inc", "quantile", "isced11", "isced97", "wstatus")
_LIMITATIONS = {"some": "moderate", "mod": "moderate", "moderate": "moderate", "sev": "severe"}
_LIMITATIONS |= {"severe": "severe", "sm sev": "limited", "some or severe": "limited"}
_RESIDENTS = re.compile("TOT_RESID|All deaths of residents")
_NUMBER = ("nr", "number")
_CHAPTER_ENDS = {"E": "90", "H": "95", "K": "93", "P": "96", "T": "98"}
_NAMED_CAUSES = {"ACC": "V01-X59_Y85_Y86", "V_Y85": "V01-V99_Y85"}
_ALL_CAUSES = ("A-R_V-Y", "A-T_Z", "TOTAL")


def read(table: Table, document: Document) -> bool:
    dataset = to_long(table, document)
    if dataset is None:
        return False
    if "sex" not in table.columns:
        supply(table, sex=_REGIONAL_DAYS.get(dataset))
    kinds = _kinds(table, dataset)
    require_kind(table, _description(table, dataset), kinds)
    if len(kinds) > 1:
        table.warn(f"the file has lost its dataset's code. Check that it holds {table.kind.name}.")
    table.rename({"geo": "region", "value": table.kind.value})
    recognise(table, f"Eurostat {dataset}".strip(), partial_ages=True)
    if table.kind.name == "prevalence":
        _limitations(table)
    elif "unit" in table.columns:
        keep_only(table, "unit", _NUMBER, "units other than a number")
    if "resid" in table.columns and "resid" not in table.mapping.keep:
        _residents(table)
    if "icd10" in table.columns:
        _causes(table)
    if table.kind.name == "population":
        supply(table, basis="jan1")
    let_user_name_region(table)
    if "subgroup" not in (*table.mapping.set, *table.mapping.rename.values()):
        groups = (name for name in _SUBGROUPS if name in table.columns)
        table.rename({name: "subgroup" for name in groups if name not in table.mapping.sum})
    understood = (*table.kind.columns, "freq", "unit", "resid", "indic_he")
    require_totals(table, [name for name in table.columns if name not in understood])
    return True


def _residents(table: Table) -> None:
    if (residents := table.where("resid", _RESIDENTS.match)).any():
        table.leave_out(~residents, "deaths by place of occurrence, not of residence")
    else:
        found = listed(table.distinct("resid"))
        remedy = advice(
            "rows_apart", "Or download TOT_RESID", header="resid", VALUE=table.distinct("resid")
        )
        raise table.refusal(f"it has {found}, and not all deaths of residents", remedy, "resid")


def _description(table: Table, dataset: str) -> str:
    told = [
        f"{c} {listed(table.distinct(c), 3)}" for c in ("unit", "indic_he") if c in table.columns
    ]
    return f"Eurostat's {dataset or 'data'} ({'; '.join(told)})"


def _kinds(table: Table, dataset: str) -> list[str]:
    """The kinds that the file may be: by the dataset's code or, without it, by its dimensions."""
    if not {"age", "sex"} <= {*table.columns, *table.mapping.set}:
        return []
    if dataset:
        return [kind for pattern, kind in _DATASETS.items() if re.fullmatch(pattern, dataset)]
    if "lev_limit" in table.columns:
        return ["prevalence"]
    if "unit" not in table.columns or not table.where("unit", lambda u: words(u) in _NUMBER).any():
        return []
    if "indic_he" in table.columns:
        days = table.where("indic_he", lambda text: re.search("DAY$|days", text))
        return ["hospital-days"] if days.all() else []
    return ["deaths"] if "icd10" in table.columns else ["population", "deaths"]


def _limitations(table: Table) -> None:
    """`Some or severe` is the total of the two degrees, and `none` their complement."""
    table.rename({table.column("lev_limit"): "state"})
    table.recode("state", lambda level: _LIMITATIONS.get(words(level), ""))
    found = set(table.rows.state.unique())
    choices = (["moderate", "severe"], ["limited"], ["severe"])
    states = next((choice for choice in choices if found.issuperset(choice)), None)
    if states is None:
        raise table.refusal("it lacks severe limitations", "Download all levels", "lev_limit")
    keep_only(table, "state", states, "levels of limitation that follow from the others")
    supply(table, measure="gali_severe" if states == ["severe"] else "gali")
    table.assume(percent=True)


def _icd_range(text: str) -> str:
    """The ICD range of `A_B`, `C33_C34` or a label that ends `(A00-B99)`; "" if it has none."""
    if text.startswith(("All causes", *_ALL_CAUSES)) or words(text) == "total":
        return ALL
    if labelled := re.search(r"\(([A-Z]\d\d[-A-Z\d, .]*)\)$", text):
        text = "" if text.startswith("Other") else labelled[1]
    text = _NAMED_CAUSES.get(text, text)
    if letters := re.fullmatch(r"([A-Z])(?:_([A-Z]))?", text):
        last = letters[2] or letters[1]
        text = f"{letters[1]}00-{last}{_CHAPTER_ENDS.get(last, '99')}"
    return text if icd.parse(text, "icd10") else ""


def _causes(table: Table) -> None:
    table.rename({"icd10": "cause"})
    codes = table.distinct("cause")
    totals = sorted((code for code in codes if _icd_range(code) == ALL), key=len)
    unplaced = [code for code in codes if not _icd_range(code)] + totals[1:]
    table.leave_out(
        table.has("cause", *unplaced), f"causes with no ICD range ({listed(unplaced, 4)})"
    )
    table.recode("cause", _icd_range)
    table.assume(icd="icd10")
