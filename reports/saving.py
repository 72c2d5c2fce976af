"""Files that are safe to hand over: whole or absent, with plain names, and with no formula."""

import hashlib
import re
import secrets
import shutil
from collections import Counter
from collections.abc import Collection
from functools import lru_cache
from pathlib import Path

from registry.domain.errors import EvsiError


def save(path: Path, content: bytes) -> None:
    """Writes the file whole. If that fails, any earlier file of that name is left as it was."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            path.write_bytes(content)
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        remedy = "Close it, make room or choose another path."
        raise EvsiError(f"{path} cannot be written: {error.strerror}. {remedy}") from None


def _replace(path: Path, content: bytes) -> None:
    """Replaces an ordinary file in one step, or raises the system's own error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        with partial.open("xb") as file:
            if path.exists():
                shutil.copymode(path, partial)
            file.write(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def file_stems(regions: Collection[str]) -> dict[str, str]:
    """File names that are safe on every system, and distinct even where case is ignored."""
    uses = Counter(region.lower() for region in regions)

    def stem(code: str) -> str:
        reserved = re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", code.lower())  # on Windows
        is_plain = re.fullmatch(r"\w[\w-]{0,59}", code, re.ASCII)
        if is_plain and uses[code.lower()] == 1 and not reserved:
            return code
        # No plain code has a "+", so a digest cannot collide with one.
        legible = re.sub(r"\W+", "_", code, flags=re.ASCII)[:40]
        return f"{legible}+{hashlib.sha256(code.encode()).hexdigest()[:10]}"

    return {region: stem(region) for region in regions}


@lru_cache(maxsize=100_000)
def as_text(cell: str) -> str:
    """A CSV file's cell, with a quote before it if a spreadsheet would take it for a formula."""
    return "'" + cell if re.match(r"\s*[=+\-@]|[\t\r]", cell) else cell
