"""What a rate cannot be read without: the ages that it covers, and its standard population."""

from collections.abc import Callable
from dataclasses import dataclass

from registry.domain.classifications import Classifications
from registry.domain.settings import Settings
from registry.domain.words import Words


@dataclass(frozen=True)
class Covered:
    """One figure's basis."""

    first_age: int
    last_age: int | None  # completed; None if there is no limit
    standard: str  # its code; empty if the figure is not standardised
    words: Words


@dataclass(frozen=True)
class Basis:
    """Declared once on an indicator, and printed by `explain`, exports and reports."""

    standardised: bool = False  # on `rates.standard`
    under: Callable[[Settings], int] | None = None  # the first age that it leaves out

    def of(self, settings: Settings, classifications: Classifications, first_age: int) -> Covered:
        """The basis of a figure whose `age` is `first_age`, under the settings of its moment."""
        first, last = int(first_age), self.under(settings) - 1 if self.under else None
        if last is not None:
            words = Words(f"ages {first} to {last}", f"de {first} à {last} ans")
        elif first:
            words = Words(f"ages {first} and over", f"{first} ans et plus")
        else:
            words = Words("all ages", "tous âges")
        if not self.standardised:
            return Covered(first, last, "", words)
        name = classifications.standard(settings.standard).name
        words = words.followed_by(f"; standard: {name.en}", f" ; référence : {name.fr}")
        return Covered(first, last, settings.standard, words)
