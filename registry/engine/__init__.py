"""What is stale, and recomputing it."""

from registry.engine.recomputing import (
    Progress,
    has_work,
    mark_reclassified,
    mark_stale,
    recompute,
    require_fresh,
)

__all__ = ["Progress", "has_work", "mark_reclassified", "mark_stale", "recompute", "require_fresh"]
