"""Files of standard populations. The weights are invented."""

import pytest

from evsi import EvsiError
from tests import shared
from tests.intake.reading import read, refusal, written

OWN = {"standard": "own"}


@pytest.mark.parametrize("ages", ["0-14 15-64 65+", "0 15 65"])
def test_bands_are_labelled_or_given_by_their_starts(ages):
    text = "age,weight\n" + "".join(f"{age},10\n" for age in ages.split()[::-1]) + "Total,30"
    assert list(read("standards", text, set=OWN).rows.age) == [0, 15, 65]


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ("0-14,1\n20+,1", "does not start where 0-14 ends"),
        ("0-24,1\n20+,1", "does not start where 0-24 ends"),
        ("0-14,1\n15-64,1", "not open"),
        ("0-14,\n15+,1", "a weight is needed"),
        ("0-14,1\n15+,1\nTotal,3", "not the sum"),
        ("0-14,1\n0-14,1\n15+,1", "duplicate"),
    ],
)
def test_a_faulty_standard_is_refused(rows, problem):
    assert problem in str(refusal("standards", f"age,weight\n{rows}", set=OWN))


def test_a_shipped_name_keeps_its_meaning():
    error = refusal("standards", "age,weight\n0-14,1\n15+,1", set={"standard": "esp2013"})
    assert "another name" in str(error)
    table = read("standards", shared.path("reference/standard_populations/standards.csv"))
    assert set(table.rows.standard) == {"us2000_million"}


def test_the_standard_in_use_is_always_a_known_one(registry):
    with pytest.raises(EvsiError, match="evsi load standards"):
        registry.configure({"rates.standard": "own"})
    registry.load("standards", written("age,weight\n0-14,1\n15+,3"), set=OWN)
    registry.configure({"rates.standard": "own"})
    with pytest.raises(EvsiError, match="Set it to one of esp2013"):
        registry.revert(1)
    assert registry.sql("select age, weight from standards").values.tolist() == [[0, 1], [15, 3]]
