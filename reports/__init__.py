"""Publications: content, then charts, then HTML, then PDF; exports. It only reads."""

from pathlib import Path

_PACKAGED = Path(__file__).parent / "templates"  # where the wheel puts them
TEMPLATES = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parent.parent / "templates"
