"""Who is compared with whom, and when."""

from pathlib import Path

import pandas as pd
import pytest

from registry.domain.classifications import Classifications, Entry
from reports.peers import levels
from reports.results import Period, latest_period
from tests import made_up
from tests.reports.site.reading import Page, check_links, download
from tests.shapes import feature, square, write

LIFE = "indicators/life_expectancy.age-0"


def names(page):
    return [row[1] for row in page.rows if len(row) == 4 and row[0].isdigit()]


@pytest.mark.parametrize(
    ("parents", "expected"),
    [
        ({"A": ""}, [("A", "")]),
        ({"A": "", "B": ""}, [("", "AB")]),
        ({"A": "", "Z": "", "a": "Z", "b": "Z"}, [("Z", "ab"), ("", "AZ")]),
        (
            {"P": "", "A": "P", "B": "P", "a": "A", "b": "B", "c": "B"},
            [("P", "AB"), ("P", "abc"), ("A", "a"), ("B", "bc")],
        ),
    ],
)
def test_the_country_comes_first(parents, expected):
    declared = Classifications(regions={code: Entry(parent=up) for code, up in parents.items()})
    assert [(each.whole, "".join(each.members)) for each in levels(declared, parents)] == expected


def test_the_period_is_recent_and_covers_most_areas():
    early, late, pooled = Period(2022, 2022), Period(2023, 2023), Period(2021, 2023)

    def latest(*figures):
        """Each is a period, a number of areas, and the figures of each area."""
        return latest_period(
            [(f"R{n}", when) for when, areas, each in figures for n in [*range(areas)] * each]
        )

    assert latest((early, 10, 1), (late, 4, 1)) == early
    assert latest((early, 10, 1), (late, 5, 1)) == latest((early, 1, 3), (late, 1, 1)) == late
    assert latest((late, 9, 1), (pooled, 10, 1)) == latest((late, 1, 2), (pooled, 1, 3)) == pooled
    assert latest((late, 10, 1), (pooled, 10, 1)) == late


def test_merged_areas_and_groupings_have_pages_and_maps(registry):
    regions = [
        *(f"{code},P,,2020,AB" for code in "AB"),
        *(f"{code},P,,," for code in "CD"),
        *("AB,P,2021,,", "P,,,,"),
    ]
    columns = ["region", "parent", "first_year", "last_year", "merged_into"]
    declared = pd.DataFrame([row.split(",") for row in regions], columns=columns)
    registry.load("regions", declared.assign(name=declared.region), compute=False)
    zones = {"grouping": "zones", "region": ["West", "East", "East"], "member": ["AB", "C", "D"]}
    registry.load("groupings", pd.DataFrame(zones), compute=False)
    registry.load("boundaries", write(*(feature(c, square(x, 0)) for x, c in enumerate("ABCD"))))
    years = {"A": 2020, "B": 2020, "AB": 2021, "C": (2020, 2021), "D": (2020, 2021)}
    people = [made_up.population(*place) for place in years.items()]
    deaths = [made_up.deaths(*place, scale=1 + n / 10) for n, place in enumerate(years.items())]
    registry.load("population", pd.concat(people), compute=False)
    registry.load("deaths", pd.concat(deaths))
    (phrases := Path("theme/translations")).mkdir(parents=True)
    (phrases / "en.toml").write_text('[groupings]\nzones = "health zones"')
    site = registry.site("site", language="en", theme="theme").parent
    check_links(site)

    now, zoned = (Page(site / LIFE / f"{name}.female.html") for name in ("P", "zones.grouping"))
    assert (names(now), names(zoned)) == (["AB", "C", "D"], ["West", "East"])
    assert "Map. Life expectancy" in now.text and "Map. Life expectancy" in zoned.text
    assert "Not on the map" not in now.text
    former = Page(site / "areas/A.html")
    assert "A (until 2020) A existed until 2020, and is now part of AB." in former.text
    assert "(P: 4 areas)" in former.text and "Health zones: 2 areas" in now.text
    merged = Page(site / "areas/AB.html").text
    assert "AB was formed in 2021 from A and B; its earlier figures are theirs" in merged
    assert " since 2020" in merged
    assert "Areas within 2 areas C D" in Page(site / "areas/East.html").text
    for area, expected in {"A": (2020, "P", 1, 4), "East": (2021, "P", 2, 2)}.items():
        row = download(site / f"data/areas/{area}.summary.csv").iloc[0]
        assert (row.year, row.parent, int(row["rank"]), int(row.areas_ranked)) == expected
