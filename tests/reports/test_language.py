"""Words, numbers, dates and typography."""

import re
from datetime import date

import pytest

from registry.domain.errors import EvsiError
from registry.domain.flags import Flag
from reports.language import MARKS, Language, alphabetical
from tests.reports.reading import html_text

EN, FR = Language("en"), Language("fr")


def test_both_languages_have_the_same_phrases_and_blanks():
    def blanks(language):
        return {key: set(re.findall(r"{\w+}", text)) for key, text in language.phrases.items()}

    assert blanks(EN) == blanks(FR)


def test_every_flag_and_mark_is_explained():
    assert {f"flags.{flag.name.lower()}" for flag in Flag} <= set(EN.phrases)
    assert {f"marks.{flag}" for flag in MARKS} <= set(EN.phrases)


@pytest.mark.parametrize(
    ("value", "signed", "english", "french"),
    [
        (12345.67, False, "12,345.7", "12\u202f345,7"),
        (-0.26, False, "−0.3", "−0,3"),
        (-0.04, True, "0.0", "0,0"),
        (1.5, True, "+1.5", "+1,5"),
        (float("nan"), False, ":", ":"),
    ],
)
def test_numbers(value, signed, english, french):
    assert [each.number(value, signed=signed) for each in (EN, FR)] == [english, french]


def test_french_is_singular_under_two():
    assert [FR.years(value) for value in (1.94, 1.96)] == ["1,9\u00a0an", "2,0\u00a0ans"]


def test_names_sort_without_regard_to_case_accents_or_hyphens():
    names = ["Eure", "Èze", "fen", "Sainte-Anne", "Saint-Pierre", "Zeta"]
    assert sorted(names, key=alphabetical) == names != sorted(names)


def test_a_long_listing_counts_what_it_leaves_out():
    assert [EN.some(list(each), 3) for each in ("abc", "abcd")] == [
        "a, b and c",
        "a, b and 2 others",
    ]


def test_dates():
    assert EN.date(date(2024, 8, 1)) == "1 August 2024"
    assert [FR.date(date(2024, 8, day)) for day in (1, 11)] == ["1er août 2024", "11 août 2024"]


def test_a_french_report_is_french_throughout(demo):
    page = demo("fr").html()
    assert not re.search(r"\b(the|and|of|years|Women)\b|\d\.\d|'", html_text(page))
    assert not any(re.search(r" [:;?%»]|« ", point) for point in demo("fr").main_points)


def test_an_unknown_language_is_refused():
    with pytest.raises(EvsiError, match="Use one of: en, fr"):
        Language("de")
