"""Encodings, and quotes in notes."""

import re

import pytest

from registry.intake.reading import quotes
from tests.intake.formats.writing import CASES, cells, saved
from tests.intake.reading import PLACE, read, refusal

OFFER = re.compile(r"--encoding ([\w-]+) \((.*?)\)")


def test_the_first_encoding_offered_for_czech_names_reads_them():
    file = CASES.parent / "figures" / "regions-cp1250.csv"
    (encoding, sample), *others = OFFER.findall(str(refusal("regions", file)))
    names = read("regions", file, encoding=encoding).rows["name"].tolist()
    assert names == ["Středočeský", "Plzeňský", "Jihočeský"] == sample.split(", ")
    assert others


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", "Łódź Śląskie Świętokrzyskie"),
        ("iso8859-2", "Śląskie Małopolskie Łódź"),
        ("cp1254", "İstanbul Muğla Şanlıurfa"),
        ("cp1257", "Šiauliai Panevėžys Telšių"),
        ("cp1251", "Москва Самара Тверь"),
        ("koi8-r", "Москва Самара Тверь"),
        ("cp1253", "Αττική Κρήτη Θεσσαλία"),
        ("cp1256", "القاهرة الجيزة أسوان"),
        ("cp1255", "ירושלים חיפה הדרום"),
        ("cp850", "Isère Ariège Rhône"),
        ("mac-roman", "Isère Ariège Rhône"),
        ("cp932", "北海道 青森県 東京都"),
    ],
)
def test_the_right_encoding_is_among_those_offered_with_its_text(encoding, names):
    text = "region,name\n" + "".join(f"R{i},{name}\n" for i, name in enumerate(names.split()))
    file = saved("a.csv", text.encode(encoding))
    offered = {sample: name for name, sample in OFFER.findall(str(refusal("regions", file)))}
    chosen = offered[", ".join(names.split())]
    assert read("regions", file, encoding=chosen).rows["name"].tolist() == names.split()


@pytest.mark.parametrize("rows", [2, 300])
@pytest.mark.parametrize(
    ("line", "note"),
    [
        (
            '1,"The group "A+", as used here, is wider."',
            ["1", 'The group "A+", as used here, is wider.'],
        ),
        ('"Called "old" or "aged""', ['Called "old" or "aged"']),
        ('"Already ""doubled"", here"', ['Already "doubled", here']),
        ('1,"This quote is never closed, alas', ["1", "This quote is never closed, alas"]),
        ("Wider, than, the, table", ["Wider", "than", "the", "table"]),
        ('"a" ,"b"', ["a", "b"]),
    ],
)
def test_a_footnote_does_not_block_the_table(rows, line, note):
    found = cells(saved("a.csv", '"age","n"\n' + '"0-64",80\n' * rows + f"\n{line}\n"))
    assert (len(found), found[rows], found[-1]) == (rows + 3, ["0-64", "80"], note)


@pytest.mark.parametrize("age", ["65+", "65 years of age and over"])
def test_an_open_quote_before_figures_is_refused(age):
    error = refusal("deaths", f'age,deaths\n0-64,1\n"{age},2\n', set=PLACE)
    assert "row 3: a quote is never closed" in str(error)


def test_the_notes_of_a_long_file_are_mended_too():
    data = b'"A "long" title"\n' + b'"0-64",80\n' * 120_000 + b'1,"The group "A+", here"\n'
    mended = data.replace(b'"long"', b'""long""').replace(b'"A+"', b'""A+""')
    assert quotes.mended(data, ",") == mended
