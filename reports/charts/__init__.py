"""Charts for reports, the site and mail: `lines` and `rows` lay them out, a template draws them."""

from reports.charts.rendering import png, svgs

__all__ = ["png", "svgs"]
