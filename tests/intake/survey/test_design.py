"""Weights, replicate weights and codes for no answer. The people are invented."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pytest import approx

from registry.domain.errors import Caution
from registry.methods.replicates import recognise
from tests.estimates.prevalence.test_replicates import METHODS, SURVEY, survey
from tests.intake.reading import located, read, refusal
from tests.shared import PROJECT

FILES = PROJECT / "tests/cases/files"
STUDY = {"region": "X", "year": 2020, "measure": "m"}
RNG = np.random.default_rng(3)
PEOPLE = pd.DataFrame(
    {"sex": "F", "age": RNG.triangular(18, 40, 101, 2000).astype(int)}
    | {"state": RNG.choice(["healthy", "limited"], 2000)}
    | STUDY
)
KILOS, WEIGHTS = RNG.normal(74, 14, 2000).round(1), RNG.lognormal(6, 0.7, 2000).round(1)


def warnings(source, kind="survey", **options):
    return " ".join(
        note for note in read(kind, source, **options).notes if isinstance(note, Caution)
    )


def test_body_weight_is_refused_and_the_remedy_gives_the_right_share():
    error = refusal("survey", FILES / "body_weight.csv", set=STUDY)
    assert "body weight" in str(error)
    assert '--rename "finalwgt=weight"' in str(error)
    table = read("survey", FILES / "body_weight.csv", set=STUDY, rename={"finalwgt": "weight"})
    assert np.average(table.rows.state == "limited", weights=table.rows.weight) == approx(0.1)
    assert "Weighted by the column finalwgt, from 500 to 1,500." in table.notes
    assert not warnings(FILES / "body_weight.csv", set=STUDY, rename={"weight": "weight"})


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"poids": KILOS}, "may be body weight"),
        ({"weight": KILOS / 3, "height": 120}, "may be body weight"),
        ({"weight": WEIGHTS, "hh_wgt": WEIGHTS}, "and not hh_wgt"),
        ({"weight": WEIGHTS, "STRATE_TIRAGE": 1}, '"STRATE_TIRAGE=stratum"'),
        ({"weight": WEIGHTS, "stratum": 1, "VARPSU": 1}, '"VARPSU=cluster"'),
    ],
)
def test_doubtful_columns_are_warned_of(columns, said):
    assert said in warnings(PEOPLE.assign(**columns))


def test_an_ordinary_file_has_no_warning():
    assert not warnings(PEOPLE.assign(weight=WEIGHTS, stratum=1, cluster=1, income=3, marital=2))
    assert not warnings(PEOPLE.assign(poids=WEIGHTS, taille_menage=2, registration=1))
    assert not warnings(PEOPLE.assign(sampling_weight=KILOS, height=170, weight_kg=KILOS))


def test_a_national_sample_is_pooled_by_renaming_its_regions():
    rows = read("survey", FILES / "survey_regions.csv", set=STUDY, rename={"region": "area"}).rows
    assert list(rows.region) == ["X"] * 3


@pytest.mark.parametrize(("code", "count"), [(99, 25), (98, 20), (0, 6), (120, 1)])
def test_an_age_that_may_be_a_code_is_warned_of_and_can_be_recoded(code, count):
    rows = PEOPLE.assign(age=PEOPLE.age.mask(PEOPLE.index < count, code))
    assert f"--recode age:{code}=unknown" in warnings(rows)
    kept = read("survey", rows, recode={"age": {str(code): "unknown"}}).rows
    assert len(kept) == (rows.age != code).sum()


@pytest.mark.parametrize(
    ("states", "doubted"),
    [
        (["1", "2", "8", "9"], ["8", "9"]),
        (["2", "99", "DK", "Sans objet", ".a"], [".a", "99", "DK", "Sans objet"]),
        (list("123456789"), []),
        (["A", "B", "severe"], []),
    ],
)
def test_a_state_that_may_be_a_code_is_warned_of(states, doubted):
    said = warnings(PEOPLE[: len(states) + 1].assign(state=["healthy", *states]))
    assert [state for state in sorted(states) if f"state:{state}=unknown" in said] == doubted


def test_the_replicates_of_a_census_bureau_file_are_used_or_warned_of():
    options = {"set": STUDY, "rename": {"PWGTP": "weight"}}
    assert "--replicates" in warnings(FILES / "replicates.csv", **options)
    stated = read(
        "survey", FILES / "replicates.csv", replicates="successive-differences", **options
    )
    assert "Intervals use 8 replicate weights, PWGTP1 to PWGTP8" in " ".join(stated.notes)
    assert "not used" not in " ".join(stated.notes)


@pytest.mark.parametrize("design", METHODS)
def test_a_method_is_recognised_through_the_noise_of_calibration(design):
    factors = SURVEY.filter(like=f"{design}_wt").to_numpy() / SURVEY[["weight"]].to_numpy()
    noisy = factors * np.random.default_rng(0).lognormal(0, 0.02, factors.shape) - 1
    method = recognise(noisy)
    assert str(method) == METHODS[design]
    assert method.scales(noisy) == approx(method.scales(factors - 1), rel=0.01)


def test_multipliers_other_names_and_decimal_commas():
    rows, names = survey("fay"), list(SURVEY.filter(like="fay_wt"))
    rows[names] = rows[names].div(rows.weight, axis=0)
    rows.rename(columns=lambda name: name.replace("fay_wt", "v")).to_csv(
        "s.csv", sep=";", decimal=",", index=False
    )
    notes = read("survey", Path("s.csv"), replicate_columns="v*").notes
    assert "Intervals use 8 replicate weights, v1 to v8: fay:0.3, scale 0.2551." in notes


@pytest.mark.parametrize(
    ("change", "options", "said"),
    [
        (
            {"brr_wt3": lambda r: r.brr_wt3.mask(r.index == 4)},
            {"replicates": "brr"},
            "row 6, column brr_wt3",
        ),
        ({"brr_wt3": "many"}, {"replicates": "brr"}, "is not a number"),
        ({}, {"replicates": "half"}, "not a method"),
        ({}, {"replicate_scale": [1, 2]}, "Give one, or 8"),
        ({}, {"replicate_columns": "x*"}, "no columns of replicate weights"),
        ({"weight": 1}, {"replicates": "brr"}, "another scale"),
    ],
)
def test_faulty_replicates_are_refused(change, options, said):
    error = refusal("survey", survey("brr").assign(**change), **options)
    assert said in str(error)
    assert located(error)


def test_columns_that_only_look_like_replicates_stop_no_load():
    assert not warnings(PEOPLE.assign(**{f"reponse{n}": "oui" for n in range(1, 9)}))
    by_wave = PEOPLE.assign(weight=WEIGHTS, **{f"w{n}": "seen" for n in range(1, 9)})
    assert "row 2, column w1" in warnings(by_wave)


def test_those_who_did_not_answer_need_no_replicates():
    rows = survey("bootstrap").rename(columns=lambda name: name.replace("bootstrap_wt", "bsrw"))
    absent = rows.iloc[:1, :4].assign(state="unknown", measure="bootstrap")
    assert "Intervals use 30" in " ".join(read("survey", pd.concat([rows, absent])).notes)


def test_a_jackknife_of_one_stratum_is_recognised_after_strong_calibration():
    cluster, rng = np.arange(150) % 15, np.random.default_rng(0)
    factors = (
        (cluster[:, None] != np.arange(15)) * rng.lognormal(0, 0.06, (15, 15))[cluster] * 15 / 14
    )
    assert recognise(factors - 1).scales(factors - 1) == approx(14 / 15)


def test_a_weight_labelled_in_kilograms_is_refused():
    pyreadstat.write_dta(
        PEOPLE.assign(weight=WEIGHTS), "s.dta", column_labels={"weight": "Wt (kg)"}
    )
    assert 'its label is "Wt (kg)"' in str(refusal("survey", Path("s.dta")))


def test_two_sets_of_replicates_are_not_chosen_between():
    rows = survey("brr").join(SURVEY.filter(like="fay_wt"))
    assert "several sets" in warnings(rows)
