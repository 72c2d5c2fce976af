import pytest

from tests.intake.reading import INVENTED, read, refusal, written

HEADER = "subgroup,scale,rank\n"


def test_the_order_is_said_back_and_stored(registry):
    summary = registry.load("subgroups", INVENTED / "subgroups.csv")
    assert "from the most deprived to the least: low, middle, high." in str(summary)
    assert list(registry.sql("select * from subgroups order by rank").name_fr)[-1] == "Élevé"
    with pytest.raises(Exception, match="high, top do not have a rank each"):
        registry.load("subgroups", written(f"{HEADER}top,income,3"))


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ("a,income,0", "not a rank"),
        ("a,income,1.5", "not a rank"),
        ("a,income,1\na,income,2", "duplicate"),
        ("a,a,1", "the code of a subgroup"),
        ("a,total,1", "the code of a subgroup"),
    ],
)
def test_a_faulty_scale_is_refused(rows, problem):
    assert problem in str(refusal("subgroups", HEADER + rows))


def test_a_missing_rank_is_warned_of():
    assert "has no rank 2" in " ".join(read("subgroups", f"{HEADER}a,s,1\nb,s,3").notes)
