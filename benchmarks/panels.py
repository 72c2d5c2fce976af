"""The multistate fit, with standard errors, beside R's msm. It needs `Rscript` and msm."""

import subprocess
from pathlib import Path

from benchmarks.measuring import best, show
from registry.methods.multistate.fit import fit
from registry.methods.multistate.likelihood import Likelihood
from tests import shared
from tests.panels import reference_case

if __name__ == "__main__":
    command = [
        "Rscript",
        Path(__file__).with_name("msm.R"),
        shared.path("reference/panel/sim20000/panel.csv"),
    ]
    theirs, deviance = map(float, subprocess.check_output(command, text=True).split())
    model, data = reference_case("sim20000", "recovery_sex")
    frozen = fit(Likelihood(model, data, frozen=True))
    if abs(-2 * frozen.log_likelihood - deviance) > 0.1:
        raise SystemExit(
            f"msm reached another optimum: {deviance} against {-2 * frozen.log_likelihood}."
        )
    ours = best(lambda: fit(Likelihood(model, data)))
    show("msm", theirs, "s")
    show("Our fit, following age", ours, "s")
    show("Faster by", theirs / ours, "times", least=50)
