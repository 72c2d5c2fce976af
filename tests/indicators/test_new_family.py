"""The architecture page's example, added to a copy of the source as that page says."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests import made_up
from tests.commands import environment
from tests.shared import PROJECT

USE = """
import evsi
from registry.analysis import dictionary

registry = evsi.open()
registry.compute()
print(registry.explain("survival_to_65", region="A"), dictionary.renewed(""))
registry.export("export.csv", indicator="survival_to_65", language="fr")
registry.report("A", "report.html")
"""


@pytest.mark.slow
def test_one_file_and_one_line_reach_the_user(lite):
    for folder in ("evsi", "registry", "reports", "templates", "migrations"):
        shutil.copytree(PROJECT / folder, Path("source", folder))
    page = (PROJECT / "docs/architecture.md").read_text("utf-8")
    example = re.search(r"```py\n(.*?)```", page, re.S)[1]
    Path("source/registry/indicators/survival.py").write_text(example, "utf-8")
    catalogue = Path("source/registry/indicators/catalogue.py")
    listed = catalogue.read_text().replace("    health.FAMILY,", "survival.FAMILY, health.FAMILY,")
    catalogue.write_text(listed.replace("    health,", "survival, health,"))

    three_die_young = np.where(np.array(made_up.AGES) < 65, 0, 50_000 * made_up.RATES)
    three_die_young[10] = 3
    lite.load("population", made_up.population(["A", "B"]), compute=False)
    lite.load("deaths", made_up.deaths("A"), made_up.table("B", deaths=three_die_young))
    source = environment(PYTHONPATH=str(Path("source").resolve()), PYTHONUTF8="1")
    done = subprocess.run([sys.executable, "-c", USE], env=source, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()

    def values(view):
        rows = lite.sql(f"SELECT region, value FROM {view} WHERE indicator = 'survival_to_65'")
        return rows.set_index("region").value

    hazard = (np.diff(made_up.AGES) * made_up.RATES[:-1])[:14].sum()
    assert values("series")["A"] == pytest.approx(np.exp(-hazard), rel=1e-4)
    assert values("series")["B"] > 0.999 and pd.isna(values("series_public")["B"])
    assert b"Divide the survivors" in done.stdout and b"| `survival_to_65` |" in done.stdout
    exported = pd.read_csv("export.csv").set_index("region")
    assert exported.indicator_name["A"].startswith("Survie à 65") and pd.isna(exported.value["B"])
    assert "Survival is read off the life table" in Path("report.html").read_text("utf-8")
