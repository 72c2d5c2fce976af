"""ICD codes, grouped through the ranges of the declared causes. The counts are invented."""

from pathlib import Path

import pytest

from tests.intake.reading import PLACE, declared, figures, located, read, refusal, written


@pytest.fixture(scope="module")
def chapters():
    return declared(Path("icd10"))


def deaths(counts):
    return "cause,age,deaths\n" + "".join(f"{code},85+,{n}\n" for code, n in counts.items())


@pytest.mark.parametrize(
    "codes",
    [
        "C33 C34 I21 I25 X70 R99",
        "C33 C34.1 I21.9 I25.1 X70.0 R99",
        "c33 c341 i219 i251 x700 r99",
        "162.0 162.9 410 414.0 E953.0 799.9",
        "1620 1629 410 4140 E953 7999",
    ],
)
def test_codes_of_either_revision_with_or_without_the_dot(chapters, codes):
    counts = dict(zip(codes.split(), [1, 2, 4, 8, 16, 32], strict=True))
    stored = figures(read("deaths", deaths(counts), chapters, set=PLACE), "cause")
    assert stored == {"lung_cancer": 3, "ischaemic_heart": 12, "suicide": 16, "ill_defined": 32}


@pytest.mark.parametrize("system", ["icd10", "icd9"])
def test_the_shipped_list_is_loaded_by_name_in_both_languages(lite, system):
    lite.load("causes", system)
    causes = lite.sql("select * from causes").set_index("cause")
    assert causes.loc["lung_cancer", ["parent", "icd10", "icd9"]].tolist() == [
        *("neoplasms", "C33-C34", "162")
    ]
    assert (causes.name_fr != "").all()
    assert list(causes.index[causes.unspecified.astype(bool)]) == ["ill_defined"]


def test_a_complete_file_counts_each_death_once(lite):
    lite.load("causes", "icd10")
    lite.load("population", written("age,population\n85+,10000"), set=PLACE)
    counts = {"C34": 100, "C25": 50, "X70": 20, "Y09": 10, "I21": 220}
    lite.load("deaths", written(deaths(counts)), set=PLACE, complete=True)
    # With one open band, life expectancy is the population over the deaths.
    assert lite.series("life_expectancy").value.item() == pytest.approx(10000 / 400)
    gains = lite.series("life_expectancy_gain").set_index("cause").value
    assert gains["neoplasms"] == pytest.approx(10000 / 250 - 25)
    assert gains["external"] == pytest.approx(10000 / 370 - 25)


def test_both_sexes_of_a_complete_file_follow_from_each(lite):
    text = "cause,age,F,M,Total\na,85+,100,100,200\nb,85+,100,200,{}"
    place = {"region": "R1", "year": 2020}
    lite.load("population", written("age,F,M\n85+,10000,10000"), set=place)
    for total, all_deaths in ((300, 500), (350, 550)):
        lite.load("deaths", written(text.format(total)), set=place, complete=True)
        gain = lite.series("life_expectancy_gain", sex="all", cause="a").value.item()
        assert gain == pytest.approx(20000 / total - 20000 / all_deaths)


def test_a_chapter_is_not_added_to_its_own_codes(chapters):
    counts = {"A00-Y89": 500, "C00-D48": 100, "C33-C34": 30, "C25": 5}
    stored = figures(read("deaths", deaths(counts), chapters, set=PLACE), "cause")
    assert stored == {"all": 500, "neoplasms": 100, "lung_cancer": 30}


@pytest.mark.parametrize(
    ("counts", "problem"),
    [
        ({"C18": 9, "C18.0": 4, "C18.9": 5}, "may be the total"),
        ({"410": 5, "42": 1}, "lost its leading zeros"),
        ({"410": 5, "I21": 1}, "ICD-9 or ICD-10"),
        ({"S00-T98": 5, "V01-Y89": 5}, "count some of the same"),
    ],
)
def test_doubtful_codes_are_refused(chapters, counts, problem):
    assert problem in str(refusal("deaths", deaths(counts), chapters, set=PLACE))


def test_a_code_outside_every_range_is_refused():
    known = declared("cause,name,icd10\ncancer,Cancer,C00-C97")
    error = refusal("deaths", deaths({"C34": 1, "I21": 2}), known, set=PLACE)
    assert located(error) == [(3, "cause")]


def test_many_codes_need_causes_to_group_them():
    text = deaths({f"C{number:02}": 1 for number in range(90)})
    assert "evsi load causes icd10" in str(refusal("deaths", text, set=PLACE))


def test_a_few_codes_that_stand_for_a_whole_cause_are_warned_of(chapters):
    table = read("deaths", deaths({"I21": 5, "C33": 1, "C34": 2}), chapters, set=PLACE)
    assert "no other codes: ischaemic_heart (I21)." in " ".join(table.notes)


def test_codes_loaded_before_their_causes_are_grouped_by_the_remedy_given(lite):
    file = written(deaths({"C33": 1, "C34": 2}))
    early = lite.load("deaths", file, set=PLACE)
    assert "evsi load causes icd10" in str(early)
    assert "evsi revert" in str(lite.load("causes", "icd10"))
    lite.revert(early.loads[0].load_id)
    lite.load("deaths", file, set=PLACE)
    assert lite.sql("select cause, deaths from deaths").values.tolist() == [["lung_cancer", 3]]
