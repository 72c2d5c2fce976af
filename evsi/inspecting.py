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
    chosen = mappings.Mapping().overridden(keys_of(mapping)).overridden(options)
    return guessing.inspect(source_of(source), kind_named(kind) if kind else None, chosen)


def keys_of(mapping: PathLike | Mapping[str, Any] | None) -> dict[str, Any]:
    """The keys of a mapping that is given as a TOML file, as a dict, or not at all."""
    if mapping is None or isinstance(mapping, Mapping):
        return dict(mapping or {})
    return mappings.from_file(Path(mapping)).given()
