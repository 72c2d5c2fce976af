"""A static site: `profiles` is all that it can show, and `pages` says it in each `edition`."""

from reports.site.writing import write

__all__ = ["write"]
