"""ICD codes, grouped through the ranges of the declared causes. The counts are invented."""

import csv

import pandas as pd
import pytest

from tests import shared
from tests.intake.reading import (
    PLACE,
    declared,
    figures,
    located,
    read,
    refusal,
    shipped_causes,
    written,
)
from tests.made_up import one

CASES = shared.PROJECT / "tests/cases"


@pytest.fixture(scope="module")
def chapters():
    return shipped_causes()


def deaths(counts):
    return "cause,age,deaths\n" + "".join(f'"{code}",85+,{n}\n' for code, n in counts.items())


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
    lite.load("causes", system, compute=False)
    causes = lite.sql("select * from causes").set_index("cause")
    assert causes.loc["lung_cancer", ["parent", "icd10", "icd9"]].tolist() == [
        *("neoplasms", "C33-C34", "162")
    ]
    assert (causes.name_fr != "").all()
    assert list(causes.index[causes.unspecified.astype(bool)]) == ["ill_defined"]


def test_a_complete_file_counts_each_death_once(lite):
    lite.load("causes", "icd10", compute=False)
    lite.load("population", written("age,population\n85+,10000"), set=PLACE, compute=False)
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
    lite.load("population", written("age,F,M\n85+,3000,3000"), set=place, compute=False)
    for total, all_deaths in ((300, 500), (350, 550)):
        lite.load("deaths", written(text.format(total)), set=place, complete=True)
        gain = lite.series("life_expectancy_gain", sex="all", cause="a").value.item()
        assert gain == pytest.approx(6000 / total - 6000 / all_deaths)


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
        ({"I25.1": 9, "I25.110": 4, "I25.119": 5}, "may be the total"),
        ({"I21": 5, "2C25": 1}, "ICD-10 or ICD-11"),
        ({"I21": 5, "I2519999Z": 1}, "cannot be read"),
        ({"I21": 5, "C00C97": 1}, "cannot be read"),
        ({"2C25": 5, "BA41": 5, "1.00E+40": 1}, "became a number"),
        ({"I00-I52": 5, "I30-I99": 5}, "count some of the same"),
    ],
)
def test_doubtful_codes_are_refused(chapters, counts, problem):
    assert problem in str(refusal("deaths", deaths(counts), chapters, set=PLACE))


def test_a_code_outside_every_range_is_refused():
    classifications = declared("cause,name,icd10\ncancer,Cancer,C00-C97")
    error = refusal("deaths", deaths({"C34": 1, "I21": 2}), classifications, set=PLACE)
    assert located(error) == [(3, "cause")]


def test_many_codes_need_causes_to_group_them():
    text = deaths({f"C{number:02}": 1 for number in range(90)})
    assert "chapters=true" in str(refusal("deaths", text, set=PLACE))


def test_a_few_codes_that_stand_for_a_whole_cause_are_warned_of(chapters):
    table = read("deaths", deaths({"I21": 5, "C33": 1, "C34": 2}), chapters, set=PLACE)
    assert "no other codes: ischaemic_heart (I21)." in " ".join(table.notes)


def test_codes_loaded_before_their_causes_are_grouped_by_the_remedy_given(lite):
    file = written(deaths({"C33": 1, "C34": 2}))
    early = lite.load("deaths", file, set=PLACE, compute=False)
    assert "chapters=true" in str(early)
    assert "evsi revert" in str(lite.load("causes", "icd10", compute=False))
    lite.revert(early.loads[0].load_id)
    lite.load("deaths", file, set=PLACE, compute=False)
    assert lite.sql("select cause, deaths from deaths").values.tolist() == [["lung_cancer", 3]]


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        *((code, "ischaemic_heart") for code in ["I25.110", "I25110", "I21.A1", "I21.-", "I21,9"]),
        *((code, "nervous_system") for code in ["G30.1+", "G30.1†", "G301+ F001*", "G30.1†F00.1*"]),
        *((code, "nervous_system") for code in ["F00.1* G30.1", "G30.1+/F00.1*", "G30† (F00*)"]),
        *((code, "other_neoplasms") for code in ["C7A.0", "C7A098", "C4A", "D3A.00"]),
        *(
            ("M45X9", "musculoskeletal"),
            ("M01X11", "musculoskeletal"),
            ("M1A.0710", "musculoskeletal"),
            ("R53+1", "ill_defined"),
        ),
        *(("W19.XXXA", "accidents"), ("T36.0X1A", "external"), ("U07.1!", "special_codes")),
        *(("*U01", "special_codes"), ("F00.1*", "mental"), ("F01A11", "mental")),
        *(("V00.01XS", "accidents"), ("Y99.0", "external"), ("QA0.010", "congenital")),
    ],
)
def test_long_and_national_codes_count_for_the_code_that_they_subdivide(chapters, code, cause):
    stored = figures(read("deaths", deaths({code: 3, "C34": 1}), chapters, set=PLACE), "cause")
    assert (stored[cause], stored["lung_cancer"]) == (3, 1)
    assert code not in stored


def test_a_lettered_subdivision_is_no_total_of_its_neighbours(chapters):
    counts = {"I21.A1": 9, "I21.9": 4, "I21.0": 5}
    assert figures(read("deaths", deaths(counts), chapters, set=PLACE), "cause") == {
        "ischaemic_heart": 18
    }


def loaded(registry, name):
    registry.load("causes", "icd10", compute=False)
    registry.load("population", CASES / "figures/icd-population.csv", compute=False)
    return registry.load("deaths", CASES / f"figures/{name}.csv", complete=True)


def test_long_codes_give_their_causes_gains(lite):
    loaded(lite, "icd-long-codes")
    gains = lite.series("life_expectancy_gain", age=0).set_index("cause").value
    expected = {"ischaemic_heart": 4.140, "nervous_system": 1.847, "musculoskeletal": 0.579}
    assert gains[list(expected)].to_dict() == pytest.approx(expected, abs=5e-4)


def test_a_pair_goes_by_its_dagger_code(chapters):
    rows = read("deaths", CASES / "figures/icd-pair.csv", chapters, complete=True).rows
    assert set(rows.cause) == {"ischaemic_heart", "lung_cancer", "nervous_system"}


def test_injuries_listed_twice_count_once(lite):
    assert "listed twice" in loaded(lite, "icd-injury-twice").loads[0].warnings[0]
    assert one(lite, "life_expectancy").value == pytest.approx(78.566, abs=5e-4)
    assert one(lite, "crude_death_rate", cause="suicide").value > 0
    lite.load("hospital-days", CASES / "figures/icd-injury-twice-days.csv", complete=True)
    assert one(lite, "hospital_days").value == pytest.approx(10.0, abs=0.05)


@pytest.mark.parametrize(
    ("nature", "external"),
    [("S72", "W19"), ("S00-T98", "V01-Y89"), ("820.0", "E888"), ("NC72", "PA60")],
)
def test_in_any_revision_unequal_lists_of_injuries_are_a_question(chapters, nature, external):
    def stored(count, **options):
        text = deaths({nature: count, external: 100})
        table = read("deaths", text, chapters, set=PLACE, complete=True, **options)
        return figures(table, "cause")["external"]

    assert (stored(100), stored(98), stored(2)) == (100, 100, 102)
    error = refusal("deaths", deaths({nature: 60, external: 100}), chapters, set=PLACE)
    assert "injuries=external" in str(error)
    answers = [stored(60, injuries=answer) for answer in ("external", "nature", "both")]
    assert answers == [100, 60, 160]


def test_a_year_coded_on_one_list_keeps_its_injuries(chapters):
    text = "year,cause,deaths\n2019,S72,7\n2020,S72,5\n2020,W19,5"
    table = read("deaths", text, chapters, set={"region": "R", "sex": "male", "age": "85+"})
    assert figures(table, "year", "cause")[2019, "external"] == 7
    assert figures(table, "year", "cause")[2020, "external"] == 5


def test_icd11_is_grouped_into_chapters(chapters):
    table = read("deaths", CASES / "figures/icd11.csv", chapters, complete=True)
    assert set(table.rows.cause) == {"circulatory"}
    assert table.rows.deaths.sum() == pd.read_csv(CASES / "figures/icd11.csv").deaths.sum()
    assert "stroke" in " ".join(table.notes)
    counts = {"2C25.0&XH3QM0": 1, "2B90.Z": 2, "8B11": 4, "BA41.0/BA52": 8, "PB80": 16, "MH14": 32}
    assert figures(read("deaths", deaths(counts), chapters, set=PLACE), "cause") == {
        **{"neoplasms": 3, "nervous_system": 4, "circulatory": 8},
        **{"external": 16, "ill_defined": 32},
    }
    assert "evsi load causes icd11" in str(refusal("deaths", CASES / "figures/icd11.csv"))


def test_a_label_gives_its_range(chapters):
    file = CASES / "files/all_cause_label.csv"
    assert figures(read("deaths", file, chapters), "cause", "age") == {
        **{("all", "0-64"): 30, ("all", "65+"): 150},
        **{("neoplasms", "0-64"): 10, ("neoplasms", "65+"): 50},
    }
    assert set(read("deaths", file).rows.cause) == {"all", "Tumours [C00-D48]"}


@pytest.mark.parametrize(
    ("total", "tumours"),
    [
        ("A00-Y89 Toutes causes", "C00-D48 Tumeurs"),
        ("Insgesamt (ICD-10: A00–Y98)", "Neubildungen (ICD-10: C00–D48)"),
        ("Ensemble A00-Y89", "Tumeurs C00-D48"),
        ("001-E999 Todas", "140-239 II. Tumores"),
    ],
)
def test_wherever_the_range_stands_in_it(chapters, total, tumours):
    table = read("deaths", deaths({total: 9, tumours: 4}), chapters, set=PLACE)
    assert figures(table, "cause") == {"all": 9, "neoplasms": 4}


@pytest.mark.parametrize("label", ["Other tumours (C00-D48)", "Tumours except lung (C00-D48)"])
def test_a_label_that_is_only_the_rest_of_its_range_stays_a_cause(chapters, label):
    table = read("deaths", deaths({"Lung (C33-C34)": 3, label: 5}), chapters, set=PLACE)
    assert figures(table, "cause") == {"lung_cancer": 3, label: 5}


def test_names_that_look_like_codes_stay_names(chapters):
    counts = {"B12 deficiency": 1, "101 Cancer": 2, "Stroke": 3, "CA01": 4, "Flu (2019)": 5}
    assert figures(read("deaths", deaths(counts), chapters, set=PLACE), "cause") == counts


def test_statistics_canadas_list_of_causes(chapters):
    """Its labels are real. Each cause gets an invented count: the sum of its parts, or else 10."""
    with shared.path("data/downloads/13100392_MetaData.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.reader(file) if len(row) > 4 and row[0] == "4"]
    counts = {}
    for _, _, _, member, *_ in reversed(rows):
        counts[member] = sum(counts[row[3]] for row in rows if row[4] == member) or 10
    labels = {row[3]: f"{row[1]} [{row[2].strip('[]')}]" if row[2] else row[1] for row in rows}
    text = deaths({labels[member]: count for member, count in counts.items()})
    stored = figures(read("deaths", text, chapters, set=PLACE), "cause")
    for cause, members in {
        **{"all": "1", "neoplasms": "20 45", "lung_cancer": "28", "circulatory": "54 76"},
        **{"ischaemic_heart": "59", "diabetes": "47", "pneumonia": "79", "suicide": "125"},
        **{"external": "113 125 128 131 132 135 136", "Whooping cough [A37]": "8"},
    }.items():
        assert stored[cause] == sum(counts[member] for member in members.split()), cause
    assert not {"infectious", "nervous_system", "endocrine", "digestive"} & {*stored}

    codes = {row[2].strip("[]"): counts[row[3]] for row in rows if row[2]}
    assert figures(read("deaths", deaths(codes), chapters, set=PLACE), "cause")["A37"] == 10
    assert "may hold the rest of" in str(
        refusal("deaths", text, chapters, set=PLACE, complete=True)
    )


def test_a_range_of_one_code_heads_its_subdivisions_and_counts_once():
    text = "cause,age,deaths\nC50–C50,0+,14\nC50.9,0+,14\nC34,0+,3"
    found = figures(read("deaths", text, shipped_causes(), set=PLACE), "cause")
    assert found["breast_cancer"] == 14
