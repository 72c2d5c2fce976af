import numpy as np
import pandas as pd

from tests import made_up


def test_groups_that_cover_part_of_a_region_give_it_no_slope(lite):
    areas, quintiles = list("ABCDEF"), [f"Q{n}" for n in range(1, 6)]
    five = pd.DataFrame({"grouping": "income", "region": quintiles, "member": areas[:5]})
    lite.load("regions", made_up.regions(**dict.fromkeys(areas, "P")), compute=False)
    lite.load("groupings", five, compute=False)
    lite.load(
        "subgroups",
        pd.DataFrame({"subgroup": quintiles, "scale": "income", "rank": range(1, 6)}),
        compute=False,
    )
    lite.load("population", made_up.population(areas), compute=False)
    lite.load(
        "deaths", pd.concat(made_up.deaths(a, scale=1.3 - n / 10) for n, a in enumerate(areas))
    )
    found = made_up.one(lite, "life_expectancy_sii")
    assert np.isnan(found.value) and "missing" in found.flags
    lite.load("groupings", pd.concat([five, five.tail(1).assign(member="F")]))
    assert made_up.one(lite, "life_expectancy_sii").value > 3
