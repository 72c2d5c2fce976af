"""The unit of a file's figures: counts or thousands, proportions or percentages."""

import re

import numpy as np

from registry.intake.answers.catalogue import advice
from registry.intake.layout.grid import Cell, type_of
from registry.intake.layout.headers import ANY_FIGURE, figure_named
from registry.intake.parsing import lexicon
from registry.intake.parsing.text import fold, words
from registry.intake.parsing.units import PER_MANY, PERCENT, RATE, SCALED
from registry.intake.table import VALUE_HEADER, Table
from registry.methods.arrays import Bools, Floats

_NO_TEXT = ("age_to", "year_from")
_ENOUGH_TO_TELL = 3  # values, before their size says anything of their unit
_UNIT_COLUMN = re.compile(
    r"(unit|unite)s?( of measure| measure| de mesure)?|uom|metric( name)?"
    r"|unidad|einheit|section|heading( \d)?"
)
_POWER_COLUMN = re.compile("unit mult(iplier)?")  # SDMX's power of ten
_CAPTION_PERCENT = rf"(\b[ei]n |\(|: ?|^)({PERCENT})"  # not the 95% of an interval


def check_scale(table: Table) -> None:
    """Thousands or rates, taken for counts, would give a plausible file and absurd results."""
    kind = table.kind
    if "multiply" in table.mapping.model_fields_set:
        return
    labels, header = _labels(table, kind.value), table.headers.get(kind.value, kind.value)
    everything = [*labels, *table.titles, *table.footnotes]

    def refuse(said: str | None, wanted: str, code: str) -> None:
        if said:
            problem = f'"{said}" suggests that the figures are not plain {wanted}'
            hint = "Otherwise, load counts, not rates" if code == "rates" else ""
            raise table.refusal(problem, advice(code, hint, **_beside(table, said)), header)

    if kind.name == "prevalence" and not table.mapping.counts:
        refuse(_saying(PER_MANY, everything), "proportions or percentages", "per_thousand")
    elif kind.additive:
        spare = [table.texts(name) for name in table.spare_columns if name not in _NO_TEXT]
        everything += [texts[0] for texts in spare if len(texts) == 1 and texts[0].isalpha()]
        refuse(_saying(SCALED, everything), "counts", "thousands")
        for name in (name for name in table.columns if _POWER_COLUMN.fullmatch(words(name))):
            power = _saying("^[1-9]", table.distinct(name))
            refuse(power and f"{name} {power}", "counts", "thousands")
        # A title may speak of rates in other columns. It prevails where no header names a count.
        across = [text for text in table.texts(VALUE_HEADER) if text]
        unnamed = not any(figure_named(table, text) == kind.value for text in across or [header])
        unnamed &= bool(across) or table.by_content or words(header) in ANY_FIGURE
        rate = _saying(RATE, [*labels, *(table.titles if unnamed else [])])
        numeric = any(type_of(text) == Cell.NUMBER for texts in spare for text in texts[:5])
        if not (numeric or any(lexicon.mentions(text, "figures.count") for text in table.titles)):
            rate = rate or _saying(PER_MANY, table.titles)  # there is nothing else that it can mean
        refuse(rate, "counts", "rates")


def _beside(table: Table, unit: str) -> dict[str, object]:
    """The column that has this unit among others, and those others."""
    name = next(
        (n for n in table.spare_columns if n not in _NO_TEXT and unit in table.texts(n)[:20]), ""
    )
    return {"header": name, "VALUE": [t for t in table.distinct(name) if t != unit] if name else []}


def _labels(table: Table, column: str) -> list[str]:
    """The headings of a column and, for the kind's figure, the cells of any column of units."""
    units = [name for name in table.columns if _UNIT_COLUMN.fullmatch(words(name))]
    cells = (text for name in units for text in table.distinct(name))
    return [*table.headings(column), *(cells if column == table.kind.value else [])]


def _saying(sign: str, texts: list[str]) -> str | None:
    return next((text for text in texts if re.search(sign, fold(text))), None)


def are_percent(table: Table, column: str, values: Floats, signed: Bools, others_are: bool) -> bool:
    """Whether a column's values that have no % sign are percentages."""
    if table.mapping.counts:
        return False
    if table.mapping.percent is not None:
        return table.mapping.percent
    if column == table.kind.value and table.mapping.multiply != 1:
        return False
    unsigned = ~signed & (values > 0)
    above = unsigned & (values > 1)
    telling = column == "prevalence" and unsigned.sum() >= _ENOUGH_TO_TELL
    labelled = _saying(PERCENT, _labels(table, column))
    captions = [*table.titles, *table.footnotes] if column == "prevalence" else []
    if said := labelled or _saying(_CAPTION_PERCENT, captions):
        # A spreadsheet shows 0.12 as 12%, and its user may well have headed the column so.
        if unsigned.any() and not above.any() and not others_are:
            problem = f'"{said}" says percent, yet no value is above 1'
            header = table.headers.get(column, column)
            raise table.refusal(problem, advice("percent", small=True), header)
        return True
    if telling and (above == unsigned).all():
        table.note("Read the prevalences as percentages, since all are above 1.")
        return True
    if others_are or signed.any() or above.any():
        table.reject(
            above if above.any() else unsigned,
            column,
            lambda row: f'"{row[column]}" has no unit',
            advice(
                "percent",
                "Otherwise, correct the cell",
                small=not above.any(),
                large=(values > 100).any(),
            ),
            once_per=[VALUE_HEADER],
        )
        values[above] = np.nan
    return False
