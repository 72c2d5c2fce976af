import pytest

from tests.unattended.office import ANA, BEN, OPERATOR, invented

pytestmark = pytest.mark.usefixtures("short_letters")


@pytest.fixture(autouse=True)
def operator(monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)


def drop_absurd_revision(office):
    office.drop("deaths/2021.csv", invented("deaths", 2021, factor=3))


@pytest.mark.slow
@pytest.mark.parametrize("decision", [("schedule", "resume"), ("revert", 4)])
def test_an_implausible_revision_holds_mail_until_someone_decides(office, server, decision):
    office.add(to=[ANA])
    drop_absurd_revision(office)
    for _ in range(2):
        assert "held because of load 4" in office.run(status=1)
    assert "held by load 4" in office.evsi("schedule", "send", "yearly", status=1)
    assert "held because of load 4" in office.evsi("schedule", "list")
    assert server.recipients == [OPERATOR]
    told = server.mail_for(OPERATOR)[0].get_content()
    assert "life_expectancy at 0 (R1, 2021" in told and "evsi revert 4" in told

    office.evsi(*decision)
    office.run()
    office.run()
    assert server.recipients == [OPERATOR, ANA]


@pytest.mark.parametrize("decision", [("schedule", "resume"), ("revert", 5)])
@pytest.mark.slow
def test_a_later_load_as_wrong_as_the_held_one_outlasts_its_revert(office, server, decision):
    office.add(to=[ANA])
    drop_absurd_revision(office)
    office.run(status=1)
    office.drop("deaths/again.csv", invented("deaths", 2021, factor=3.01))
    office.run(status=1)
    office.evsi("revert", 4)
    office.run(status=1)
    assert server.recipients == [OPERATOR, OPERATOR]
    assert "It is reverted, but later loads" in server.mail_for(OPERATOR)[1].get_content()

    office.evsi(*decision)
    office.run()
    assert server.recipients == [OPERATOR, OPERATOR, ANA]


def test_a_new_year_far_from_the_last_holds_mail(office, server):
    office.add(to=[ANA])
    office.drop("population/2022.csv", invented("population", 2022))
    office.drop("deaths/2022.csv", invented("deaths", 2022, factor=0.1))
    assert "moves from" in office.run(status=1)
    assert server.recipients == [OPERATOR]


def test_a_small_revision_holds_nothing(office, server):
    office.add(to=[ANA])
    office.drop("deaths/2021.csv", invented("deaths", 2021, factor=1.02))
    office.run()
    assert server.recipients == [ANA]


def test_an_earlier_release_is_not_held_but_a_later_one_is(office, server):
    office.registry.release("before")
    office.add("--release-only", to=[ANA])
    drop_absurd_revision(office)
    office.run(status=1)
    office.registry.release("after")
    office.add("--release-only", name="later", to=[BEN])
    office.run(status=1)
    assert server.recipients == [ANA, OPERATOR]


def test_a_release_of_figures_found_wrong_is_not_mailed(office, server):
    drop_absurd_revision(office)
    office.run(status=1)
    office.registry.release("hasty")
    office.add("--release-only", to=[ANA])
    office.evsi("revert", 4)
    assert '"hasty" includes load 4' in office.run(status=1)
    assert server.recipients == [OPERATOR]
    office.registry.release("mended")
    office.run()
    assert server.recipients == [OPERATOR, ANA]


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["unreadable", "unwritable"])
def test_a_hold_is_told_once_whatever_the_state_of_the_inbox(office, server, fault):
    told = office.inbox / ".told"
    told.mkdir() if fault == "unreadable" else told.symlink_to("nowhere/told")
    office.drop("deaths/bad.csv", "nonsense")
    drop_absurd_revision(office)
    for _ in range(2):
        assert ".told" in office.run(status=1)
    assert sum("is held" in mail["Subject"] for mail in server.mail_for(OPERATOR)) == 1
