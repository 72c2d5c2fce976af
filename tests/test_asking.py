"""`evsi load --ask`, with the answers typed. The files are invented."""

import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.commands import EVSI, environment, invoke
from tests.intake.reading import written

ALL_CAUSES = 2  # where nothing says which causes a file counts
UNREADABLE = "Kuolleet {year},,\nikä,miehet,naiset\n0-64,5,{year}\n65+,7,8"


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def ask(lite, monkeypatch):
    def asked(file, *typed, kind="deaths"):
        monkeypatch.setattr(sys, "stdin", Terminal("".join(f"{line}\n" for line in typed)))
        return invoke("load", kind, file, "--ask", "--no-compute", db=lite.database.path)

    return asked


def deaths(registry):
    rows = registry.sql("select year, sex, sum(deaths) from deaths group by year, sex")
    return {(year, sex): total for year, sex, total in rows.to_numpy()}


def test_a_table_is_loaded_by_pointing_and_next_year_s_by_the_saved_answers(ask, lite):
    pointing = [6, "B3:C", "A", 1, "FI", 2, "A1", 4, "2", 1, 2, ALL_CAUSES]
    first = ask(written(UNREADABLE.format(year=2020), "2020.csv"), *pointing, 1)
    assert first.exit_code == 0, first.output
    assert "     3 0-64" in first.output  # the cells in question
    assert deaths(lite) == {(2020, "male"): 12, (2020, "female"): 2028}

    second = ask(written(UNREADABLE.format(year=2021), "2021.csv"), 1, 1)
    assert "the layout of load 1" in second.output
    assert deaths(lite)[2021, "female"] == 2029

    file = written(UNREADABLE.format(year=2022))
    lite.load("deaths", file, mapping=Path("2020.mapping.toml"), compute=False)
    assert deaths(lite)[2022, "female"] == 2030


def test_another_layout_is_asked_afresh(ask):
    assert ask(written("year,sex,age,deaths\n2020,F,0+,5"), 1, "X", ALL_CAUSES, 1).exit_code == 0
    other = ask(written("année,sexe,âge,décès\n2020,F,0+,5"), 1, "Y", ALL_CAUSES, 1)
    assert "the layout of" not in other.output
    assert sorted(path.name for path in Path().glob("*.toml")) == [
        "table-2.mapping.toml",
        "table.mapping.toml",
    ]


def test_an_answer_is_taken_back_and_a_slip_is_asked_again(ask, lite):
    file = written("region,year,age,deaths\nX,2020,0+,5")
    assert ask(file, "9", "x", 2, 4, 3, ALL_CAUSES, 1).exit_code == 0  # women; back; men
    assert deaths(lite) == {(2020, "male"): 5}


@pytest.mark.parametrize(
    "typed", [[2, ALL_CAUSES, 4], [2, ALL_CAUSES]], ids=["stopped", "input ends"]
)
def test_nothing_is_stored_before_the_last_answer(ask, lite, typed):
    assert ask(written("region,year,age,deaths\nX,2020,0+,5"), *typed).exit_code == 1
    assert lite.loads().empty
    assert not list(Path().glob("*.toml"))


def test_a_warning_that_has_answers_is_asked_too(ask, lite):
    file = written("region,year,sex,what,age,deaths\nX,2020,F,Total,0+,9\nX,2020,F,Tumours,0+,4")
    assert ask(file, 1, 1).exit_code == 0
    assert set(lite.sql("select cause from deaths").cause) == {"all", "Tumours"}


def test_an_answer_may_change_the_kind_and_declare_the_chapters(ask, lite):
    stays = (
        "region,sex,age,admission_date,discharge_date,diagnosis\nX,F,70,2020-05-06,2020-05-09,I21"
    )
    result = ask(written(stays), 1, 1, 1)
    assert "2020-05-06" not in result.output
    found = lite.sql("select cause, days from hospital_days where days > 0 and cause <> 'all'")
    assert found.to_numpy().tolist() == [["ischaemic_heart", 3]]


def test_a_cell_cannot_steer_the_terminal(ask):
    shown = ask(written("a\x1b]b,age,deaths\n\x1b]c,0+,5"), 2, "", 3).output
    assert "]b" in shown
    assert "\x1b" not in shown


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("terminal", [True, False])
def test_only_a_terminal_is_waited_on(lite, terminal):
    file = written("region,year,age,deaths\nX,2020,0+,5")
    if terminal:
        ours, theirs = os.openpty()
    else:
        theirs, ours = os.pipe()
    os.write(ours, b"2\n2\n1\n")
    command = [*EVSI, "--db", str(lite.database.path), "load", "deaths", str(file), "--ask"]
    ended = subprocess.run(
        command, stdin=theirs, env=environment(), capture_output=True, timeout=120
    )
    os.close(ours)
    os.close(theirs)
    assert ended.returncode == (0 if terminal else 1)
    assert len(deaths(lite)) == terminal
