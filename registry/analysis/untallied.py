"""Files of coded deaths that were loaded before avoidable deaths were tallied."""

import shlex
import tomllib
from collections.abc import Iterator

from registry.analysis.holdings import Holdings
from registry.analysis.snapshot import Snapshot
from registry.domain.avoidable import TALLIED
from registry.domain.derive import is_cause
from registry.store import journal

_HAD_CODES = "ICD codes into"  # in the notes of such a load


def files_to_load_again(snap: Snapshot, held: Holdings) -> Iterator[str]:
    """Their codes were grouped into causes and not kept. Oldest first, as they must be loaded."""
    slices = held.slices
    untallied = slices[(slices.kind == "deaths") & (slices.basis != TALLIED) & is_cause(slices)]
    if not len(untallied):
        return
    loads = journal.loads(snap.connection).sort_values("load_id")
    loads = loads[loads.load_id.isin(untallied.load_id) & loads.notes.str.contains(_HAD_CODES)]
    for load in loads.itertuples():
        mapping = tomllib.loads(load.mapping)
        if mapping.get("icd") != "icd9":
            year = mapping.get("set", {}).get("year")  # which --like does not repeat
            command = f"evsi load deaths {shlex.quote(load.file_name)} --like {load.load_id}"
            yield (
                f"For avoidable mortality, load {load.file_name} again, if it has ICD-10 codes: "
                f"`{command}{f' --set year={year}' if year else ''}`."
            )
