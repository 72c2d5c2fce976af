"""Masks across hierarchies, mergers and pooled periods. All data here are invented."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import null_space

from registry.disclosure import regions
from registry.domain.areas import Membership
from registry.domain.classifications import Classifications, Entry
from registry.domain.kinds import RESULT
from registry.domain.rows import Rows
from registry.methods.disclosure import protect, small
from tests import made_up
from tests.disclosure.old_ages import hidden, load_old_deaths


def geography(parents, groups):
    entries = {code: Entry() for code in (*parents.values(), *groups)}
    members = [
        Membership(grouping="zones", region=group, member=member)
        for group, members in groups.items()
        for member in members
    ]
    entries |= {code: Entry(parent=parent) for code, parent in parents.items()}
    return Classifications(regions=entries, memberships=members)


def table(counts):
    key = dict.fromkeys(RESULT, "") | {"year": 2020, "year_from": 2020, "age": 0}
    key["value"] = np.nan
    return Rows.of(*(key | {"region": code, "people": float(n)} for code, n in counts.items()))


def masked(classifications, counts):
    rows = table(counts)
    people = rows.people
    few = small(people, 5) | regions.with_small_rests(rows, classifications, 5)
    return set(
        rows.region[protect(few, people, list(regions.of_regions(rows, classifications)), 5)]
    )


def with_totals(classifications, counts):
    pieces = classifications.geography.map_of(2020).pieces
    return {code: sum(counts[piece] for piece in pieces(code)) for code in classifications.regions}


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_no_sum_of_either_hierarchy_gives_an_area_away(seed):
    """Districts lie under provinces and zones do not, so the signs of the sums matter."""
    rng, areas = np.random.default_rng(seed), [f"a{n}" for n in range(12)]
    parents = {area: f"d{n // 3}" for n, area in enumerate(areas)}
    parents |= {f"d{n}": f"p{n // 2}" for n in range(4)} | {"p0": "top", "p1": "top"}
    zones = {f"z{n}": list(each) for n, each in enumerate(rng.permutation(areas).reshape(3, 4))}
    classifications = geography(parents, zones)
    counts = with_totals(classifications, dict(zip(areas, 1 + rng.poisson(6, 12), strict=True)))
    withheld = masked(classifications, counts)

    pieces = classifications.geography.map_of(2020).pieces
    as_areas = {code: np.isin(areas, list(pieces(code))) * 1.0 for code in counts}
    free = null_space(np.array([as_areas[code] for code in counts if code not in withheld]))
    assert {code for code, count in counts.items() if count < 5} <= withheld
    assert all(np.abs(as_areas[code] @ free).max() > 1e-9 for code in withheld)
    assert "top" not in withheld


def test_a_sliver_between_a_zone_and_a_district_hides_enough_people():
    """The zone is the district N and two areas, which have one death each."""
    parents = dict.fromkeys("abc", "N") | dict.fromkeys("stuvw", "S") | {"N": "top", "S": "top"}
    classifications = geography(parents, {"Z": "abcst", "Y": "uvw"})
    areas = {"a": 3, "b": 4, "c": 30, "s": 1, "t": 1, "u": 3, "v": 4, "w": 30}
    withheld = masked(classifications, with_totals(classifications, areas))
    assert withheld & {"Z", "N"} and withheld & {"Y", "S"}
    assert masked(classifications, with_totals(classifications, areas | {"s": 3, "t": 3})) == set(
        "abstuv"
    )


def test_a_sliver_that_has_no_figures_of_its_own():
    classifications = geography(dict.fromkeys("abc", "N") | {"s": "S"}, {"Z": "abcs"})
    assert masked(classifications, {"N": 40, "Z": 42}) == {"N", "Z"}
    assert (
        masked(classifications, {"N": 40, "Z": 45})
        == masked(classifications, {"N": 40, "Z": 40})
        == set()
    )


@pytest.mark.parametrize(
    ("of_c", "expected"),
    [
        ({"cause": "y"}, {"a"}),
        ({"sex": "male"}, {"a"}),
        ({"measure": "other"}, {"a"}),
        ({"people": np.nan}, {"a"}),
        ({"age": 5}, set()),
    ],
)
def test_an_area_that_lacks_one_figure_is_not_left_to_subtraction(of_c, expected):
    """72 - 30 - 40 would be c's 2 deaths, unless it is only that c has other bands."""
    classifications = geography(dict.fromkeys("abc", "N"), {})
    rows = Rows.concat([table({"N": 72, "a": 30, "b": 40}), table({"c": 50}).assign(**of_c)])
    assert set(rows.region[regions.with_small_rests(rows, classifications, 5)]) == expected


def test_only_regions_that_share_a_sum_are_around():
    parents = {"a": "N", "b": "N", "c": "S", "d": "S", "N": "top", "S": "top"}
    assert regions.regions_around(["a"], geography(parents, {})) == {"a", "b", "N"}
    zoned = geography(parents, {"Z": "ac", "Y": "bd"})
    assert regions.regions_around(["a"], zoned) == {"a", "b", "c", "N", "Z"}


def test_a_grouping_loaded_later_moves_the_masks(lite):
    lite.load("regions", made_up.regions(A="P", B="P", C="P", D="P"), compute=False)
    load_old_deaths(lite, A=3, B=8, C=9, D=25)
    assert hidden(lite) == {"A", "B"}
    zones = {"grouping": "zones", "region": ["Y", "Z", "Y", "Z"], "member": list("ABCD")}
    lite.load("groupings", pd.DataFrame(zones))
    assert hidden(lite) == {"A", "B", "C", "D"}
    assert lite.explain("life_expectancy", sex="female").figure["region"] == "P"


def test_the_restated_past_of_a_merged_region_gives_no_part_away(lite):
    """A and C became AC. Its 2020 is restated, and AC less C would be A."""
    declared = made_up.regions(A="P", B="P", C="P", D="P", AC="P").set_index("region")
    declared.loc[["A", "C"], ["last_year", "merged_into"]] = ["2020", "AC"]
    declared.loc["AC", "first_year"] = "2021"
    lite.load("regions", declared.reset_index(), compute=False)
    load_old_deaths(lite, A=3, B=8, C=9, D=25)
    assert "AC" in set(lite.series("life_expectancy", year=2020).region)
    assert {"A", "C"} <= hidden(lite) and hidden(lite) & {"AC", "B"} in (set(), {"AC", "B"})


def test_a_pooled_count_is_not_hidden_behind_an_area_whose_years_are_shown(lite):
    """A and C come pooled. B, the smallest other, comes year by year, and its years add up."""
    lite.load("regions", made_up.regions(A="P", B="P", C="P"), compute=False)
    lite.configure({"life_table.periods": [1, 2]})
    load_old_deaths(lite, years=[2019, 2020], B=6)
    load_old_deaths(lite, years="2019-2020", A=3, C=25)
    assert hidden(lite, year_from=2019, year=2020) == {"A", "C"}
    assert lite.release("one") == []


def test_a_release_warns_if_single_years_give_a_pooled_count_away(lite):
    lite.load("regions", made_up.regions(A="P", B="P"), compute=False)
    lite.configure({"life_table.periods": [1, 2]})
    load_old_deaths(lite, years=[2019, 2020], B=6)
    load_old_deaths(lite, years="2019-2020", A=3)
    (warning,) = lite.release("one")
    assert "life_expectancy at 85 (A, 2019-2020, female)" in warning
