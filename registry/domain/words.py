"""Text that a reader meets, in each of the registry's languages."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Words:
    en: str
    fr: str

    def __post_init__(self) -> None:
        if not (self.en.strip() and self.fr.strip()):
            raise ValueError(f"{self} lacks a language")

    def of(self, language: str) -> str:
        return {"en": self.en, "fr": self.fr}[language]

    def followed_by(self, en: str, fr: str) -> "Words":
        return Words(self.en + en, self.fr + fr)
