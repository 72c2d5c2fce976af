"""Looking at a file, with no registry."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from evsi.location import PathLike
from registry.domain.kinds import kind_named
from registry.intake import mapping as mappings
from registry.intake.asking import guessing
from registry.intake.asking.reading import Reading
from registry.intake.reading.sources import source_of


def inspect(
    source: PathLike | pd.DataFrame,
    *,
    kind: str | None = None,
    mapping: PathLike | Mapping[str, Any] | None = None,
    **options: Any,
) -> Reading:
    """How a file is understood, and what is still to be settled. `options` are a mapping's keys."""
    chosen = merged(mapping, options)
    return guessing.inspect(source_of(source), kind_named(kind) if kind else None, chosen)


def merged(*given: PathLike | Mapping[str, Any] | None) -> mappings.Mapping:
    """One mapping from TOML files and dicts, of which the later override the earlier."""
    found = mappings.Mapping()
    for each in (each for each in given if each is not None):
        keys = each if isinstance(each, Mapping) else mappings.from_file(Path(each)).given()
        found = found.overridden(dict(keys))
    return found
