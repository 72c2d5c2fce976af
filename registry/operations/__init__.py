"""What changes a registry. Each is one transaction: the change with its results, or nothing."""

from registry.operations.changing import compute, configure, create, release, revert
from registry.operations.loading import Summary, inspect, load

__all__ = ["Summary", "compute", "configure", "create", "inspect", "load", "release", "revert"]
