"""Past years that come on a later map. Regions are made of invented plots, one letter each."""

import io

import pandas as pd
import pytest
from pytest import approx

from tests.made_up import RATES, longhand
from tests.pyramid import deaths, population, shape

PLOTS = {
    "a": (50_000, 1),
    "b": (30_000, 1.6),
    "c": (40_000, 1.3),
    "m": (9_000, 0.7),
    "n": (20_000, 2),
}
SPLIT = "P", "A,P", "N,P,2021,,,A", "C,P"


@pytest.fixture
def office(lite):
    lite.configure({"life_table.a0": 0.1})
    return lite


def declare(registry, *lines):
    header = "region,parent,first_year,last_year,merged_into,split_from"
    rows = pd.read_csv(io.StringIO("\n".join([header, *lines])), dtype=str).fillna("")
    registry.load("regions", rows.assign(name=rows.region), compute=False)


def size(plots):
    return sum(PLOTS[plot][0] for plot in plots)


def dead(plots):
    return sum(PLOTS[plot][0] * PLOTS[plot][1] for plot in plots)


def people_of(years=2020, **regions):
    return pd.concat(population(code, years, people=size(p)) for code, p in regions.items())


def deaths_of(years=2020, **regions):
    return pd.concat(deaths(code, years, scale=dead(p) / 50_000) for code, p in regions.items())


def load(registry, people, dying):
    """Each is a list of files."""
    registry.load("population", *people, compute=False)
    registry.load("deaths", *dying)


def assert_figures(registry, right, flagged="", year=2020, **filters):
    """`right` gives each region's plots. Regions that are in neither have no figure."""
    wanted = {"year": year, "year_from": year, "subgroup": "all"} | filters
    rows = registry.series("life_expectancy", age=0, **wanted).set_index("region")
    assert set(rows.index) == {*right, *flagged.split()}
    assert set(rows.index[rows["flags"].str.contains("parts_unchecked")]) == {*flagged.split()}
    truths = [longhand(RATES * dead(plots) / size(plots)) for plots in right.values()]
    assert rows.value[list(right)].tolist() == approx(truths)


def test_a_region_restated_on_one_side_only_has_no_figure_but_its_parent_has(office):
    declare(office, *SPLIT)
    load(office, [people_of(A="an", C="c")], [deaths_of(A="a", N="n", C="c")])
    assert_figures(office, {"P": "anc", "C": "c"})
    assert "A, 2020: N is counted apart in the deaths, and not in the pop" in str(office.status())


def test_the_break_moves_to_the_first_restated_year(office):
    declare(office, *SPLIT)
    old, new = {"A": "an", "C": "c"}, {"A": "a", "N": "n", "C": "c"}
    load(office, *([of(2019, **old), of([2020, 2021], **new)] for of in (people_of, deaths_of)))
    rows = office.series("life_expectancy", region="A", age=0)
    assert rows["flags"].str.contains("break").tolist() == [False, True, False]
    assert_figures(office, new | {"P": "anc"})


def test_a_new_regions_past_in_a_file_of_its_own_may_be_counted_twice(office):
    declare(office, *SPLIT)
    load(office, [people_of(A="a", N="n", C="c")], [deaths_of(A="an", C="c"), deaths_of(N="n")])
    assert_figures(office, {"N": "n", "C": "c"}, flagged="A P")
    assert "A: nothing shows which map the deaths of 2020 came on" in str(office.status())


def test_counts_that_stay_on_the_old_map_keep_their_figures(office):
    declare(office, *SPLIT)
    old, new = {"A": "an", "C": "c"}, {"A": "a", "N": "n", "C": "c"}
    load(office, *([of(**old).assign(subgroup="low"), of(**new)] for of in (people_of, deaths_of)))
    for subgroup in ("all", "low"):
        found = office.series("life_expectancy", age=0, region="P", subgroup=subgroup)
        assert found.value.item() == approx(longhand(RATES * dead("anc") / size("anc")))


def test_a_split_of_a_split(office):
    declare(office, "P", "A,P", "N,P,2021,,,A", "M,P,2022,,,N", "C,P")
    load(office, [people_of(A="anm", C="c")], [deaths_of(A="a", N="n", M="m", C="c")])
    assert_figures(office, {"P": "anmc", "C": "c"})


def test_a_split_from_a_merged_region_leaves_the_parent_on_the_old_map(office):
    declare(office, "P", "A,P,,2020,AB", "B,P,,2020,AB", "AB,P,2021", "N,P,2022,,,AB", "C,P")
    old, new = {"A": "an", "B": "b", "C": "c"}, {"AB": "ab", "N": "n", "C": "c"}
    load(office, *([of(**old), of(**new)] for of in (people_of, deaths_of)))
    assert_figures(office, old | {"P": "abcn", "N": "n"}, flagged="AB")


def test_a_file_on_a_later_map_puts_the_parents_that_it_changes_in_doubt(office):
    declare(office, "P", "Q", "A,P,,2020,AB", "B,Q,,2020,AB", "AB,Q,2021", "C,P", "N,Q")
    final = deaths_of(AB="ab", C="c", N="n", P="c", Q="abn")
    load(office, [people_of(A="a", B="b", C="c", N="n", P="ac", Q="bn", AB="ab")], [final])
    assert_figures(office, {"AB": "ab", "C": "c", "N": "n"}, flagged="P Q")


def test_a_new_region_with_no_giver_puts_its_siblings_in_doubt(office):
    declare(office, "P", "A,P", "N,P,2021", "C,P")
    load(office, [people_of(A="an", C="c")], [deaths_of(A="a", N="n", C="c")])
    assert_figures(office, {}, flagged="A C P")


@pytest.mark.slow
@pytest.mark.parametrize("absorbed", ["A,P,,2020,B", "A,P"], ids=["declared", "inferred"])
def test_final_counts_without_an_absorbed_region_may_hold_it(office, absorbed):
    declare(office, "P", absorbed, "B,P", "C,P")
    old = {"A": "n", "B": "b", "C": "c"}
    load(office, [people_of(**old), people_of(2021, B="bn", C="c")], [deaths_of(**old)])
    assert_figures(office, old | {"P": "nbc"})
    office.load("deaths", deaths_of(B="bn", C="c"))
    assert_figures(office, {"A": "n", "C": "c"}, flagged="B P")


def test_an_absorbing_region_alone_in_a_year_of_the_old_map_is_in_doubt(office):
    declare(office, "P", "A,P,,2020,B", "B,P", "C,P")
    old, new = {"A": "n", "B": "b", "C": "c"}, {"B": "bn", "C": "c"}
    load(office, *([of(2019, **old), of(2020, **new)] for of in (people_of, deaths_of)))
    assert_figures(office, {"C": "c"}, flagged="B")


def test_a_stock_in_doubt_also_closes_the_year_before(office):
    declare(office, "P", "A,P,,2020,B", "B,P", "C,P")
    old = {"A": "n", "B": "b", "C": "c"}
    stocks = people_of([2019, 2020], **old), people_of(B="bn", C="c")
    load(office, [each.assign(basis="jan1") for each in stocks], [deaths_of(2019, **old)])
    assert_figures(office, {"A": "n", "C": "c"}, flagged="B P", year=2019)


def test_the_previous_territory_does_not_close_a_restated_year(office):
    declare(office, *SPLIT)
    new = {"A": "a", "N": "n", "C": "c"}
    closing = people_of(2021, **new)
    closing["previous_territory"] = closing.region.map({"A": size("an"), "N": 0, "C": size("c")})
    closing["previous_territory"] *= shape(ages=closing.age)
    load(office, [s.assign(basis="jan1") for s in (people_of(**new), closing)], [deaths_of(**new)])
    assert_figures(office, new | {"P": "anc"})


def test_a_change_of_code_is_no_only_child(office):
    declare(office, "P", "A,P,,2020,A2", "A2,P,2021", "B,P")
    load(office, [people_of(A="a", B="b")], [deaths_of(A2="a", B="b")])
    assert_figures(office, {"B": "b"}, flagged="A2 P")


def test_an_absorption_does_not_hide_a_restated_merger(office):
    declare(office, "P", "A,P,,2020,AB", "B,P,,2020,AB", "AB,P,2021", "C,P,,2022,N", "N,P")
    new = {"AB": "ab", "C": "c", "N": "n"}
    load(office, [people_of(**new)], [deaths_of(**new)])
    assert_figures(office, new | {"P": "abcn"})
