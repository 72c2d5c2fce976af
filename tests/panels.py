"""The reference panels, as the multistate method takes them."""

import numpy as np

from registry.methods.multistate.likelihood import ALIVE, DIED_AT, Intervals
from registry.methods.multistate.model import Model
from tests.shared import reference


def reference_case(case, name):
    about = reference(f"panel/{case}/msm_fit").set_index("model").loc[name]
    moves = reference(f"panel/{case}/msm_coefficients").query("model == @name").transition.unique()
    transitions = tuple((int(move[0]) - 1, int(move[2]) - 1) for move in moves)
    living = max(target for _, target in transitions)
    model = Model(living, transitions, about.age_centre, "sex" in name, "ratio" in name)

    rows = reference(f"panel/{case}/panel")
    rows["state"] = rows[about.state_column] - 1
    following = rows.groupby("person")[["age", "state"]].shift(-1).dropna()
    rows, outcome = rows.loc[following.index], following.state.to_numpy(int)
    data = Intervals(
        person=rows.person.factorize()[0],
        male=(rows.sex == "male").to_numpy(),
        weight=rows.weight.to_numpy() if "weighted" in name else np.ones(len(rows)),
        start=rows.age.to_numpy(),
        state=rows.state.to_numpy(),
        end=following.age.to_numpy(),
        outcome=np.select([outcome == living, outcome == 98], [DIED_AT, ALIVE], outcome),
        alive_until=rows.age.to_numpy(),
    )
    return model, data
