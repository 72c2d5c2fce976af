"""Looking at a file, with no registry."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from registry.domain.kinds import kind_named
from registry.intake import guessing
from registry.intake import mapping as mappings
from registry.intake.inspection import Reading
from registry.intake.reading.sources import source_of


def inspect(
    source: str | os.PathLike[str] | pd.DataFrame,
    *,
    kind: str | None = None,
    mapping: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    **options: Any,
) -> Reading:
    """How a file is understood, and what is still to be settled. `options` are a mapping's keys."""
    if mapping is None or isinstance(mapping, Mapping):
        given = mappings.Mapping().overridden(dict(mapping or {}))
    else:
        given = mappings.from_file(Path(mapping))
    return guessing.inspect(
        source_of(source), kind_named(kind) if kind else None, given.overridden(options)
    )
