import os
import re
import shlex
import sys
from pathlib import Path

import pytest

from evsi.unattended import inbox, service
from registry import operations
from tests.commands import invoke
from tests.unattended.office import ANA, BEN, KINDS, OPERATOR, Office, invented

pytestmark = pytest.mark.usefixtures("short_letters")


def deaths_in(office, year):
    return office.registry.sql(f"SELECT deaths FROM deaths WHERE year = {year}").deaths.sum()


@pytest.mark.slow
def test_an_empty_registry_is_filled_from_its_inbox(lite, server):
    office = Office(lite)
    office.add(to=[ANA])
    assert "not a known region" in office.run(status=1)
    for kind in reversed(KINDS):
        office.drop(f"{kind}/2020.csv", invented(kind, 2020))
    office.drop("regions/regions.csv", "region,name\nR1,North\n")
    office.run()
    assert lite.loads().kind.tolist() == ["regions", *KINDS]
    assert server.recipients == [ANA]


def test_a_bad_file_is_rejected_with_its_reasons_and_stops_nothing(office, server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    good = invented("deaths", 2022)
    office.add(to=[ANA])
    office.drop("deaths/bad.csv", good.assign(deaths=good.deaths.mask(good.index == 3, -7)), 1)
    office.drop("deaths/empty.csv", "", 2)
    office.drop("deaths/broken.xlsx", "PK\3\4 not a workbook", 3)
    office.drop("deaths/good.csv", good)
    office.run(status=1)
    rejected = [f"rejected/deaths/{name}" for name in ("bad.csv", "empty.csv", "broken.xlsx")]
    assert office.files() == {
        *("done/deaths/good.csv", "done/deaths/good.csv.summary.txt"),
        *(name + ending for name in rejected for ending in ("", ".reasons.txt")),
    }
    reasons = (office.inbox / "rejected/deaths/bad.csv.reasons.txt").read_text()
    assert "row 5, column deaths" in reasons
    assert deaths_in(office, 2022) == good.deaths.sum()
    office.run()
    assert server.recipients == [ANA, OPERATOR]
    told = server.mail_for(OPERATOR)[0].get_content()
    assert all(name in told for name in rejected) and "row 5" not in told


def test_a_value_that_postgresql_cannot_hold_stops_nothing(any_office):
    any_office.drop("deaths/odd/mapping.toml", 'source = "a\\u0000b"')
    any_office.drop("deaths/odd/2022.csv", invented("deaths", 2022), 1)
    any_office.drop("deaths/good.csv", invented("deaths", 2023))
    any_office.run_at("2024-01-01")
    assert "done/deaths/good.csv" in any_office.files()


def test_a_growing_file_is_left_until_it_is_whole(office, monkeypatch):
    whole = invented("deaths", 2022)
    office.drop("deaths/2022.csv", whole[whole.sex == "female"])
    with monkeypatch.context() as patch:
        patch.setattr(inbox.time, "sleep", lambda _: office.drop("deaths/2022.csv", whole))
        assert "still being written" in office.run()
    assert office.files() == {"deaths/2022.csv"} and len(office.registry.loads()) == 3
    office.run()
    assert deaths_in(office, 2022) == whole.deaths.sum()


def test_a_file_that_grows_while_it_is_read_leaves_no_figure(office, monkeypatch):
    whole, load = invented("deaths", 2022), operations.load
    office.drop("deaths/2022.csv", whole.to_csv(index=False)[:-2])  # its last digit is missing

    def load_then_grow(*arguments, **options):
        summary = load(*arguments, **options)
        office.drop("deaths/2022.csv", whole)
        return summary

    with monkeypatch.context() as patch:
        patch.setattr(operations, "load", load_then_grow)
        assert "changed while it was read" in office.run()
    assert deaths_in(office, 2022) == 0
    office.run()
    assert deaths_in(office, 2022) == whole.deaths.sum()


def test_the_nearest_mapping_applies(office):
    deaths = invented("deaths", 2022)
    office.drop("deaths/mapping.toml", '[rename]\ncount_a = "deaths"')
    office.drop("deaths/2022/a.csv", deaths.rename(columns={"deaths": "count_a"}))
    office.drop("deaths/other/mapping.toml", "[set]\nyear = 2023")
    office.drop("deaths/other/b.csv", deaths.drop(columns="year"))
    office.run()
    assert deaths_in(office, 2022) == deaths_in(office, 2023) == deaths.deaths.sum()
    assert {"deaths/mapping.toml", "done/deaths/other/b.csv"} < office.files()


def test_a_broken_mapping_rejects_only_its_own_files(office):
    office.drop("population/mapping.toml", "not toml")
    for kind in ("population", "deaths"):
        office.drop(f"{kind}/2022.csv", invented(kind, 2022))
    assert "mapping.toml is not valid TOML" in office.run(status=1)
    assert {"rejected/population/2022.csv", "done/deaths/2022.csv"} < office.files()


def test_the_newer_of_two_versions_wins_and_no_delivery_is_overwritten(office):
    first, second = invented("deaths", 2022), invented("deaths", 2022, factor=1.01)
    office.drop("deaths/z.csv", first, 1000)
    office.drop("deaths/a.csv", second, 2000)
    office.run()
    assert deaths_in(office, 2022) == second.deaths.sum()
    office.drop("deaths/a.csv", first)
    office.run()
    for name, content in (("a.csv", second), ("a-2.csv", first)):
        assert (office.inbox / "done/deaths" / name).read_text() == content.to_csv(index=False)


def test_transfers_under_way_and_litter_are_ignored(office):
    names = {"deaths/2022.csv.part", "deaths/.2022.csv.X1", "deaths/~$a.xlsx", "README.txt"}
    for name in names:
        office.drop(name, "litter")
    assert office.run() == "" and office.files() == names


def test_a_misplaced_file_is_left_alone_and_the_operator_told_once(office, server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    office.drop("death/2022.csv", invented("deaths", 2022))
    office.drop("population", "a file in the place of a folder")
    office.drop("deaths/2022.csv", invented("deaths", 2022))
    for _ in range(2):
        output = office.run(status=1)
        assert "death: not read" in output and "population: not read" in output
    assert {"death/2022.csv", "population", "done/deaths/2022.csv"} < office.files()
    (told,) = server.mail_for(OPERATOR)
    assert "death: not read" in told.get_content()


@pytest.mark.skipif(sys.platform != "linux", reason="needs links and free file names")
def test_odd_files_stop_nothing(office, server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    good = invented("deaths", 2022)
    office.drop("deaths/a\nBcc: other@example.org", "nonsense")
    office.drop(os.fsdecode(b"deaths/d\xe9c\xe8s.csv"), invented("deaths", 2023))
    office.drop(f"deaths/{'x' * 251}.csv", good)
    good.to_csv("outside.csv", index=False)
    (office.inbox / "deaths/link.csv").symlink_to(Path("outside.csv").absolute())
    (office.inbox / "deaths/dangling.csv").symlink_to("nowhere")
    os.mkfifo(office.inbox / "deaths/pipe.csv")
    output = office.run(status=1)
    assert (output.count("a link or a device"), output.count("Rename it")) == (3, 2)
    assert list((office.inbox / "deaths").iterdir()) == []
    assert deaths_in(office, 2022) == good.deaths.sum()
    assert server.recipients == [OPERATOR]


def test_files_keep_their_place_while_the_database_is_busy(office, monkeypatch):
    monkeypatch.setenv("EVSI_WAIT", "0.05")
    office.drop("deaths/2022.csv", invented("deaths", 2022))
    with office.registry.database.writing():
        assert "Another process" in office.run(status=1)
    assert office.files() == {"deaths/2022.csv"}


def test_a_file_that_was_loaded_but_not_moved_is_not_loaded_twice(office):
    office.drop("done", "a file in the place of a folder")
    office.drop("deaths/2022.csv", invented("deaths", 2022))
    assert "loaded but cannot be moved" in office.run(status=1)
    (office.inbox / "done").unlink()
    assert "already loaded" in office.run()
    assert "done/deaths/2022.csv" in office.files() and len(office.registry.loads()) == 4


def test_mail_goes_though_the_inbox_is_missing_and_the_operator_is_told(
    office, server, monkeypatch
):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    office.add("--only-if-changed", cron="@daily", to=[ANA])
    office.inbox.rmdir()
    for day in ("2024-01-01", "2024-01-01", "2024-01-02"):
        assert not office.run_at(day)
    assert office.statuses() == ["sent", "skipped"]
    assert server.recipients == [ANA, OPERATOR, OPERATOR]
    assert all("not a folder" in told.get_content() for told in server.mail_for(OPERATOR))


@pytest.mark.parametrize("name", ["2022.csv", "2022.csv.part"])
def test_due_mail_waits_for_a_file_that_is_being_written(office, server, monkeypatch, name):
    whole, file = invented("deaths", 2022), office.inbox / "deaths" / name
    writes, loaded_at_sending = [whole[:20], whole[:30], whole], []

    def write(_):
        if writes:
            office.drop(file, writes.pop(0))
            if not writes:
                file.rename(file.with_name("2022.csv"))

    office.add(to=[ANA])
    office.drop(file, whole[:10])
    monkeypatch.setattr(inbox.time, "sleep", write)
    server.before_accepting = lambda: loaded_at_sending.append(deaths_in(office, 2022))
    assert "Mail waits for deaths/2022.csv" in office.run()
    assert loaded_at_sending == [whole.deaths.sum()]


def test_mail_waits_neither_for_a_stalled_transfer_nor_for_ever(office, server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    monkeypatch.setattr(service, "PATIENCE", 0)
    file = office.drop("deaths/2022.csv.part", "region")
    office.add(to=[ANA])
    office.run()
    monkeypatch.setattr(inbox.time, "sleep", lambda _: file.write_text(file.read_text() + ","))
    office.run()
    office.add(name="other", to=[BEN])
    assert "waits no longer" in office.run(status=1)
    assert server.recipients == [ANA, BEN, OPERATOR]
    assert "deaths/2022.csv.part" in server.mail_for(OPERATOR)[0].get_content()


def test_a_warning_is_told_once_unquoted_and_holds_no_mail(office, server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    assert "Warning" in str(office.registry.load("deaths", invented("deaths", 2022, factor=3)))
    office.drop("deaths/mapping.toml", '[exclude]\nregion = ["Dupont"]')
    office.drop("deaths/2023.csv", invented("deaths", 2023))
    office.drop("done", "in the way, so that the summary of the load is lost as in a kill")
    office.run(status=1)
    (office.inbox / "done").unlink()
    office.add(to=[ANA])
    for _ in range(2):
        office.run()
    assert server.recipients == [ANA, OPERATOR]
    told = server.mail_for(OPERATOR)[0].get_content()
    assert "Load 5 (2023.csv" in told and "Load 4" not in told and "Dupont" not in told
    assert "Dupont" in office.evsi(*shlex.split(re.search("`evsi (sql .*?)`", told)[1]))


@pytest.mark.parametrize(("deaths", "status"), [(1, 0), ("Dupont", 1)])
def test_cron_mails_a_files_trouble_without_its_contents(office, deaths, status):
    office.drop("deaths/2022.csv", invented("deaths", 2022).assign(deaths=deaths))
    words = ["schedule", "run", "--once", "--inbox", "inbox", "--settle", "0"]
    result = invoke(*words)
    assert result.exit_code == status and "deaths/2022.csv" in result.stderr
    quoted = "Dupont" if status else "sum to 19,"
    assert quoted in result.stdout and quoted not in result.stderr


def test_a_transfer_that_resumes_after_its_file_was_taken_is_told(office, server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    whole = invented("deaths", 2022)
    office.drop("deaths/2022.csv", whole[whole.sex == "female"])
    office.drop("population/ahead.csv", invented("population", 2023), written=4e9)
    office.run()
    assert server.recipients == []
    os.utime(office.inbox / "done/deaths/2022.csv.summary.txt", (1, 1))
    office.drop("done/deaths/2022.csv", whole)
    office.run()
    (told,) = server.mail_for(OPERATOR)
    assert "done/deaths/2022.csv changed after it was loaded" in told.get_content()


def test_the_same_slip_a_year_later_is_told_again(office, server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    for written in (1.6e9, 1.6e9, 1.63e9):
        office.drop("deaths.csv", "misplaced", written)
        office.run(status=1)
    assert len({told["Message-ID"] for told in server.mail_for(OPERATOR)}) == 2
    assert server.recipients == [OPERATOR] * 2
