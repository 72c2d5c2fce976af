"""The limits on the size of a map, in any format."""

from registry.intake.reading.content import Content
from registry.intake.reading.limits import check_limit

MAX_BYTES = 100 * 2**20  # of each file, unpacked
MAX_POINTS = 2_000_000
MAX_FEATURES = 100_000
MAX_PROPERTIES = 4_000_000  # in all features together
MAX_NAMES = 5_000  # of properties
THIN = "Export only the property that holds the codes"
_SIMPLIFY = "Take a simplified version of the shapes: a map shows nothing finer than 100 m"


def bytes_of(content: Content) -> bytes:
    return content.read(MAX_BYTES, _SIMPLIFY)


def check_points(file: str, count: float) -> None:
    check_limit(file, count, MAX_POINTS, "points", _SIMPLIFY)


def check_features(file: str, count: int) -> None:
    remedy = "Dissolve them into one for each region, or split the file"
    check_limit(file, count, MAX_FEATURES, "features", remedy)
