"""Giving a handover to an empty registry, through its public methods."""

from random import Random

from tests.ragged.files import File, declarations, rows
from tests.ragged.handover import Handover
from tests.ragged.longhand import INFANT_YEARS


def load_at_once(registry, handover: Handover, mistakes: bool = True) -> None:
    """Computes only when every file is in. Without `mistakes`, nothing needs reverting."""
    registry.configure(
        {"life_table.a0": INFANT_YEARS, "life_table.periods": list(handover.periods)}
    )
    _declare(registry, handover)
    files = handover.files if mistakes else handover.standing
    loads = [(file, _load(registry, handover, file, compute=False)) for file in files]
    _revert_mistakes(registry, loads)
    registry.compute()


def load_one_by_one(registry, handover: Handover) -> None:
    """Computes after each file, and chooses the periods somewhere along the way."""
    registry.configure({"life_table.a0": INFANT_YEARS})
    _declare(registry, handover)
    moment, loads = Random(handover.seed).randrange(len(handover.files)), []
    for position, file in enumerate(handover.files):
        loads.append((file, _load(registry, handover, file, compute=True)))
        if position == moment:
            registry.configure({"life_table.periods": list(handover.periods)})
    _revert_mistakes(registry, loads)


def _declare(registry, handover: Handover) -> None:
    for kind, frame in declarations(handover.country.geography).items():
        registry.load(kind, frame, compute=False)


def _load(registry, handover: Handover, file: File, compute: bool) -> int | None:
    frame = rows(file, handover.country)
    options = {"compute": compute, **file.options()}
    try:
        summary = registry.load(file.kind, frame, **options)
    except Exception as refusal:  # of whichever checkout is judged
        if "give --first-age" not in str(refusal):
            raise
        summary = registry.load(file.kind, frame, first_age=file.bands[0], **options)
    return summary.loads[0].load_id


def _revert_mistakes(registry, loads: list[tuple[File, int | None]]) -> None:
    for file, load_id in loads:
        if file.mistaken and load_id is not None:
            registry.revert(load_id)
