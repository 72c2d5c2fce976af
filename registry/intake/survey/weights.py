"""The sampling weight, and the columns that may be a part of the design that was overlooked."""

import re

import pandas as pd

from registry.domain.errors import listed
from registry.domain.kinds import DEAD, UNKNOWN
from registry.intake.parsing.text import words
from registry.intake.table import Table
from registry.intake.waves import PERSON

_WEIGHT = re.compile(r"weight.|.weight|wg?h?t|pond|poids|^(n|count|freq|effectif|nombre)$", re.I)
_BODY = re.compile(r"\b(height|taille|stature|bmi|imc|ht|kg|kilo\w*|lbs?|pounds|body|corporel)\b")
_BODY_LABEL = re.compile(r"\b(kg|kilo\w*|lbs?|pounds|body weight|corporel)\b")
# Besides the plain words, the names that NHANES, NHIS, MEPS, DHS, HRS and EU-SILC use.
_DESIGN = {
    "stratum": re.compile(
        r"strat(?!i[ov]|eg|or|eur)|stra$|ststr$|varstr|estrato|schicht|^(v02[23]|db050)$", re.I
    ),
    "cluster": re.compile(
        r"psu|clust|grappe|upm|conglom|secu$|varunit|^(up|v001|v021|db060)$", re.I
    ),
}


def check_weights(table: Table) -> None:
    """The report always says which column is the weight. Only an answer needs one."""
    rows = table.rows
    answered = ~rows.state.isin([DEAD, UNKNOWN])
    others = [n for n in _unused(table) if _WEIGHT.search(n) and not _BODY.search(words(n))]
    if "weight" in table.headers:
        unweighted = answered & rows.weight.isna()
        table.reject(unweighted, "weight", "the weight is missing", "Give every respondent one")
        if (rows.weight[answered] == 0).all():
            table.reject(rows[answered][:1], "weight", "every weight is 0", "Give the real ones")
        given = rows.weight[answered].dropna()
        if len(given):
            spread = f"from {given.min():,.6g} to {given.max():,.6g}"
            table.note(f"Weighted by the column {table.headers['weight']}, {spread}.")
            if "weight" not in {*table.mapping.rename.values(), *table.mapping.set}:
                _doubt(table, given, others)
    elif others:
        table.warn(
            f"everyone counts the same. If {others[0]} is a weight or a number of people, "
            f'give --rename "{others[0]}=weight".'
        )
    else:
        table.note("No column of weights: everyone counts the same.")
    if table.kind.name == "panel":
        rows["weight"] = rows.weight.fillna(rows.groupby(PERSON).weight.transform("first"))
    rows["weight"] = rows.weight.fillna(1.0)


def _unused(table: Table) -> list[str]:
    made = ("age_to", "event_age", "event_year")
    return [name for name in table.spare_columns if name not in made]


def _doubt(table: Table, weights: pd.Series, others: list[str]) -> None:
    """`weight` and `poids` also mean body weight. A column that the user named is not doubted."""
    header = table.headers["weight"]
    low, middle, high = weights.quantile([0.1, 0.5, 0.9])
    like_bodies = low >= 30 and 50 <= middle <= 220 and 1.2 < high / low < 2.5
    plain = words(header) in ("weight", "weights", "poids")
    beside = [name for name in _unused(table) if _BODY.search(words(name))]
    confirm = f'If it is the sampling weight, give --rename "{header}=weight"'
    label = table.descriptions.get(header, "")
    labelled = _BODY_LABEL.search(words(label))
    if labelled or (plain and like_bodies and (beside or (others and middle < 100))):
        right = f'"{others[0]}=weight"' if others else f'"{header}=body_weight"'
        evidence = f"its median is {middle:g}, and the file also has {listed([*beside, *others])}"
        evidence = f'its label is "{label}"' if labelled else evidence
        remedy = f"{confirm}; if not, --rename {right}"
        raise table.refusal(f"it looks like body weight: {evidence}", remedy, header)
    if others:
        problem = f"{header} is taken for the sampling weight, and not {listed(others)}"
        table.warn(f"{problem}. Choose with --rename HEADER=weight.")
    elif plain and ((beside and 10 <= middle <= 220) or (like_bodies and middle < 100)):
        table.warn(f"{header} may be body weight. {confirm}.")


def warn_of_unused_design(table: Table) -> None:
    """Taking clustered respondents as independent can halve a standard error."""
    for column, pattern in _DESIGN.items():
        found = [name for name in _unused(table) if pattern.search(name)]
        if found and column not in table.headers:
            remedy = f'If so, give --rename "{found[0]}={column}"'
            if column not in table.kind.columns:
                remedy = "A panel's people are taken as independent"
            problem = f"{listed(found)} may be the sample's {column}, which the intervals ignore"
            table.warn(f"{problem}. {remedy}.")
