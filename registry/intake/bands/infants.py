"""Ages in days, weeks or months, which add up to age 0."""

import numpy as np

from registry.domain import frames
from registry.domain.errors import listed
from registry.intake.bands.totals import add_up, allowance
from registry.intake.parsing.ages import YEAR, parse_age
from registry.intake.table import Table
from registry.intake.values.cells import INFANT_AGE, in_place

_SLACK = 3  # days: the first month may end on day 28, or on day 30


def add_up_infants(table: Table, key: list[str]) -> None:
    """Sums the finest parts of the first year as age 0, unless the file has age 0 as well."""
    if INFANT_AGE not in table.rows:
        return
    rows, value = table.rows, table.kind.value
    labels = [text for text in frames.distinct(rows[INFANT_AGE]) if text]
    chain = _chain({text: parse_age(text).days or (0, 0) for text in labels})
    part, chained = (rows[INFANT_AGE] != "").to_numpy(), rows[INFANT_AGE].isin(chain).to_numpy()
    series, _ = frames.groups(rows, key)
    whole = ((rows.age == 0) & (rows.age_to == 0)).to_numpy() & ~part
    has_whole = np.bincount(series, whole)[series] > 0
    count = np.bincount(series, chained)[series]
    enough = bool(chain) & ((count == len(chain)) | (table.mapping.complete & (count < len(chain))))
    table.reject(
        part & ~has_whole & ~(enough & table.kind.additive),
        "age",
        in_place(f"{listed(labels)} do not add up to the first year"),
        "Give each day of the first year once, or a row for age 0",
        once_per=key,
    )
    total = rows[value].to_numpy()
    parts = np.bincount(series, np.where(chained, np.nan_to_num(total), 0))[series]
    table.reject(
        whole & table.kind.additive & (parts > total + allowance(table, total, len(chain))),
        value,
        "the figure for age 0 is below the sum of its parts",
        "Correct the figures",
    )
    table.stop_if_faulty()
    table.leave_out(part & (has_whole | ~chained), "parts of the first year, beside their total")
    if (summed := (table.rows.pop(INFANT_AGE) != "").to_numpy()).any():
        table.rows["_apart"] = np.where(summed, -1, np.arange(len(summed)))
        add_up(table, [*key, "_apart"])
        table.rows.pop("_apart")
        table.note(f"Added up {listed(chain)} as age 0.")


def _chain(spans: dict[str, tuple[float, float]], start: float = 0) -> list[str]:
    """The most labels that follow each other from a day to the first birthday."""
    best: list[str] = []
    for label, (first, end) in spans.items():
        if abs(first - start) <= (_SLACK if start > 20 else 0.01) and end > start:
            later = {text: span for text, span in spans.items() if span[0] > first}
            rest = [] if end > YEAR - _SLACK else _chain(later, end)
            if (rest or end > YEAR - _SLACK) and len(rest) >= len(best):
                best = [label, *rest]
    return best
