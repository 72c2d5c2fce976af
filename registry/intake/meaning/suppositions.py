"""What no cell can settle, and is taken for granted unless the user is there to ask."""

import numpy as np

from registry.domain.errors import listed
from registry.domain.kinds import ALL
from registry.intake.answers.catalogue import advice
from registry.intake.reading.encodings import WESTERN_NOTE
from registry.intake.table import Table

_CODE_PAGES = ["cp1250", "cp1254", "cp1257", "cp850", "cp852", "mac_roman"]


def of_texts(table: Table) -> None:
    """The code page of the names, and what a dash stands for."""
    codes = (table.texts(name) for name in ("region", "cause", "subgroup") if name in table.rows)
    accented = [text for texts in codes for text in texts if not text.isascii()]
    if accented and WESTERN_NOTE in table.notes:
        problem = f"it is taken as Western European text, with names such as {listed(accented, 6)}"
        table.suppose(problem, advice("encoding", ENCODING=_CODE_PAGES))
    counts = table.texts(table.kind.value) if table.kind.additive else []
    if blanks := [text for text in ("-", "–", "—", "") if text in counts]:
        remedy = advice("no_count", name=table.kind.value, texts={blanks[0]: "0"})
        table.suppose(f"counts that are {blanks[0] or 'empty'} are taken as not known", remedy)


def of_counts(table: Table) -> None:
    """The unit of counts that have decimals, and whether a list of causes is whole."""
    mapping, rows = table.mapping, table.rows[:1000]
    if not table.kind.additive or mapping.records:
        return
    unshared = rows[table.kind.value][rows["flags"] == 0]
    if "multiply" not in mapping.model_fields_set and np.mean([*(unshared % 1 > 0), 0]) > 0.5:
        table.suppose("its counts have decimals, and are taken as they are", advice("thousands"))
    causes = table.distinct("cause") if "cause" in rows else []
    adds_nothing = ALL in causes and not table.classifications.causes
    if len(causes) > 5 and not (mapping.complete or adds_nothing):
        problem = "its causes are taken as a selection, which adds up to no total or chapter"
        table.suppose(problem, advice("maybe_complete"))
