"""What changes a registry. Each is one transaction: the change with its results, or nothing."""

from registry.operations.changing import compute, configure, create, release, revert
from registry.operations.loading import Summary, load

__all__ = ["Summary", "compute", "configure", "create", "load", "release", "revert"]
