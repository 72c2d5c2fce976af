"""Any text gives a value or an error, and what people write gives the value that they mean."""

import math
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from registry.domain.errors import InputError
from registry.domain.flags import Flag
from registry.intake.parsing.ages import parse_age
from registry.intake.parsing.numbers import parse_number, plain_numbers
from registry.intake.parsing.terms import parse_sex
from registry.intake.parsing.text import CellError
from registry.intake.parsing.times import Time, parse_time
from tests.intake.reading import PLACE, read

PIECES = "0|1|5|85|234|999|-|+|,|.| |%|e|[|)|<|:|b|p|ans|et plus|moins de|Y_GE|F|m|²|٣|\xa0|\n|(|*"
TEXTS = st.text() | st.lists(st.sampled_from(PIECES.split("|")), max_size=6).map("".join)
DECIMALS = st.sampled_from([None, ".", ","])
many = settings(max_examples=500)


@pytest.mark.slow
@many
@given(TEXTS)
def test_any_text_is_a_possible_band_or_an_error(text):
    with suppress(CellError):
        band = parse_age(text)
        assert -3 <= band.age < 130
        assert math.isnan(band.age_to) or band.age <= band.age_to < 130


@many
@given(TEXTS, DECIMALS)
def test_any_text_is_a_finite_number_or_a_flagged_blank_or_an_error(text, decimal):
    with suppress(CellError):
        number = parse_number(text, decimal)
        assert math.isfinite(number.value) or number.flags & (Flag.MISSING | Flag.SUPPRESSED)


@many
@given(TEXTS)
def test_any_text_is_a_sex_or_an_error(text):
    with suppress(CellError):
        assert parse_sex(text) in ("female", "male", "all", "unknown")


@pytest.mark.slow
@many
@given(TEXTS | st.from_regex(r"[0-9]{1,6}[.,][0-9]{1,5}", fullmatch=True), DECIMALS)
def test_the_short_cut_for_numbers_agrees_with_the_parser(text, decimal):
    (quick,) = plain_numbers([text], decimal)
    assert math.isnan(quick) or quick == parse_number(text, decimal).value


@pytest.mark.slow
@given(st.sampled_from(["age", "sex", "deaths", "year"]), TEXTS)
def test_any_cell_is_loaded_or_refused_at_its_row(column, text):
    rows = pd.DataFrame([PLACE | {"age": "0+", "deaths": "7", "region": code} for code in "ABC"])
    rows.loc[1, column] = text
    try:
        assert {"A", "C"} <= set(read("deaths", rows).rows.region)
    except InputError as error:
        assert {fault.row for fault in error.faults} == {3}
        assert all(fault.column and fault.remedy for fault in error.faults)


@given(
    st.integers(0, 10**11),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("\u202f", ","), ("'", "."), ("", ",")]),
)
def test_a_number_survives_each_way_of_writing_it(hundredths, marks):
    text = f"{hundredths / 100:,.2f}".translate({ord(","): marks[0], ord("."): marks[1]})
    assert parse_number(text).value == hundredths / 100


@given(
    st.integers(0, 100),
    st.integers(1, 15),
    st.sampled_from(
        [
            "{a}-{b}",
            "{a:02}–{b:02}",
            "Y{a}-{b}",
            "{a} to {b} years",
            "De {a} à {b} ans",
            "[{a},{c})",
            "[{a};{c}[",
            "{a}_{b}",
            "entre {a} et {b} ans",
            "{a} à moins de {c} ans",
            "{a} TO <{c}",
        ]
    ),
)
def test_a_band_survives_each_way_of_writing_it(first, width, form):
    band = parse_age(form.format(a=first, b=first + width, c=first + width + 1))
    assert (band.age, band.age_to) == (first, first + width)


@pytest.mark.parametrize(
    "text",
    [
        "85+",
        "85 ans et plus",
        "85 ANS OU PLUS",
        "Y_GE85",
        "85 and over",
        "≥ 85",
        "[85,Inf)",
        "85 ans et + (1)",
    ],
)
def test_open_bands(text):
    assert parse_age(text).age == 85
    assert math.isnan(parse_age(text).age_to)


@pytest.mark.parametrize("text", ["moins d'un an", "Moins d’1 an", "Y_LT1", "< 1 year", "0 an"])
def test_infants(text):
    assert (parse_age(text).age, parse_age(text).age_to) == (0, 0)


@pytest.mark.parametrize(
    ("text", "sex"),
    [("Femmes", "female"), ("H", "male"), ("M", "male"), ("ENSEMBLE", "all"), ("Women", "female")],
)
def test_sexes(text, sex):
    assert parse_sex(text) == sex


@pytest.mark.parametrize("text", ["123¹", "1.2m", "12-15", "1,23,4", "#DIV/0!", "inf", "1e999"])
def test_what_only_resembles_a_number_is_refused(text):
    with pytest.raises(CellError):
        parse_number(text)


def test_a_year_keeps_its_mark():
    assert parse_time("2023 (p)") == Time(2023, 2023, Flag.PROVISIONAL)


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("2013-2015", Time(2013, 2015)),
        ("2013–15", Time(2013, 2015)),
        ("2013 to 2015", Time(2013, 2015)),
        ("2020JJ00", Time(2020, 2020)),
        ("31.12.2018", Time(2018, 2018, day="dec31")),
        ("12/31/2018", Time(2018, 2018, day="dec31")),
        ("2019-06-30", Time(2019, 2019, day="midyear")),
        ("1 de enero de 2020", Time(2020, 2020, day="jan1")),
        ("01/07/2020", Time(2020, 2020, day="other")),
    ],
)
def test_periods_and_dates(text, time):
    assert parse_time(text) == time


@pytest.mark.parametrize("text", ["2019/20", "2019/2020", "2010-12", "2020Q1", "2015-2013"])
def test_what_may_be_no_calendar_year_is_refused(text):
    with pytest.raises(CellError):
        parse_time(text)


@pytest.mark.parametrize(("text", "more"), [(": @N", 0), (": @P", 0), (": b@C", Flag.BREAK)])
def test_eurostats_marks_of_confidentiality(text, more):
    assert parse_number(text).flags == Flag.SUPPRESSED | more
