"""Maps as SVG. A `sheet` lays some regions out once; `draw` colours it by their figures."""

from reports.maps.atlas import Atlas, sheet
from reports.maps.drawing import Map, draw, note
from reports.maps.layout import Sheet

__all__ = ["Atlas", "Map", "Sheet", "draw", "note", "sheet"]
