"""No name or date of birth is stored or shown. All figures are invented."""

from tests.intake.reading import PLACE, refusal, written
from tests.intake.records.counting import deaths, refused, warnings


def test_one_date_among_the_causes():
    said = refused("dob,dod,cause\n1940-03-12,2020-01-05,C34\n1941-03-12,2020-02-05,1941-03-12")
    assert "holds dates" in said
    assert "1941" not in said


def test_no_sample_of_text_under_sum():
    file = written("name,age\nDvořák Jiří Šťastný,80", encoding="cp1250")
    said = str(refusal("deaths", file, sum="name", set=PLACE | {"deaths": "1"}))
    assert "cp1250" in said
    assert "Dvo" not in said


def test_a_first_record_is_no_header():
    assert "1940" not in refused("NOM,F,12 mars 1940,3 avril 2020\nAUTRE,F,4 mai 1941,3 mai 2020")


def test_only_codes_are_shown_of_a_column_that_may_mark_stillbirths():
    text = "year,age,fetal\n2020,0,1\n2020,0,2020-03-17\n2020,0,Stillborn"
    said = warnings(deaths(text))
    assert "Stillborn" in said and "03-17" not in said
