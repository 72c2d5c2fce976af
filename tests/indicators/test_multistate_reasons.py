"""Why a panel gives no EVSI. All the lives here are invented."""

import numpy as np
import pandas as pd
import pytest

from tests.indicators.test_panels import PLACE
from tests.made_up import one


@pytest.mark.parametrize(("followed", "reason"), [(40, "too_few_events"), (4, "no_follow_up")])
def test_a_panel_where_nobody_is_disabled_gives_its_reason_and_its_flags(lite, followed, reason):
    first = pd.DataFrame({"person": range(40), "sex": "female", "state": "healthy"} | PLACE)
    waves = first.assign(year=2010, age=70), first[:followed].assign(year=2012, age=72)
    lite.load("panel", pd.concat(waves))
    found = one(lite, "evsi_period", age=70)
    assert np.isnan(found.value) and set(found.flags.split(",")) == {reason, "completed_ages"}
