"""What each failure of the mail server means for each reader."""

import json
import smtplib
from base64 import b64encode
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from evsi.unattended.schedules import deliveries
from evsi.unattended.schedules.missed import missed_reports
from tests.unattended.office import ANA, BEN, CLEO, OPERATOR, READERS
from tests.unattended.server import IN_URL, PASSWORD, USER, parsed

pytestmark = pytest.mark.usefixtures("short_letters")
SECURE = ["smtp+starttls", "smtps"]


@pytest.fixture
def secure(idle_server, authority, monkeypatch):
    def start(scheme="smtp+starttls", host="127.0.0.1"):
        idle_server.start(scheme, authority.issue_cert(host))
        monkeypatch.setenv("EVSI_SMTP_URL", idle_server.url(IN_URL))
        monkeypatch.setenv("EVSI_SMTP_CA", str(authority.file))
        return idle_server

    return start


def assert_no_secret(office, output):
    stored = b"".join(file.read_bytes() for file in Path().glob("evsi.db*")).decode("latin-1")
    everything = output + office.evsi("schedule", "log") + office.evsi("schedule", "list") + stored
    tokens = (b64encode(text.encode()).decode() for text in (PASSWORD, f"\0{USER}\0{PASSWORD}"))
    for secret in ("s3cr", "Pa55", *tokens):
        assert secret not in everything


@pytest.mark.parametrize("scheme", SECURE)
def test_mail_goes_over_verified_tls_with_a_password(office, secure, scheme):
    server = secure(scheme)
    office.add()
    assert_no_secret(office, office.run())
    assert server.logins == [(USER, PASSWORD)]
    assert server.recipients == READERS


def test_a_password_may_have_accents(office, secure, monkeypatch):
    server = secure()
    server.password = "été@2024"
    monkeypatch.setenv("EVSI_SMTP_URL", server.url(f"{USER}:été@2024"))
    office.add()
    office.run()
    assert server.recipients == READERS


def test_mail_waits_for_a_server_that_is_down(office, idle_server, monkeypatch):
    office.add()
    assert "could not be reached" in office.run(status=1)
    waiting = office.log()
    assert waiting.status.tolist() == ["pending"] * 3
    idle_server.start()
    office.run()
    assert office.statuses() == ["sent"] * 3
    sent = [idle_server.mail_for(reader)[0]["Message-ID"] for reader in READERS]
    assert sent == waiting.message_id.tolist() and len(set(sent)) == 3


def test_a_silent_server_times_out(office, idle_server, monkeypatch):
    idle_server.listen_in_silence()
    monkeypatch.setenv("EVSI_SMTP_URL", idle_server.url(IN_URL))
    monkeypatch.setenv("EVSI_SMTP_TIMEOUT", "0.2")
    office.add()
    output = office.run(status=1)
    assert "timed out" in output and office.statuses() == ["pending"] * 3
    assert_no_secret(office, output)


def test_a_server_has_ten_times_as_long_to_accept_the_message(office, server, monkeypatch):
    """Or one that is slow to accept would get a second copy."""
    getreply, patience = smtplib.SMTP.getreply, {}

    def timed(session):
        code, text = getreply(session)
        patience[text] = session.sock.gettimeout()
        return code, text

    monkeypatch.setattr(smtplib.SMTP, "getreply", timed)
    monkeypatch.setenv("EVSI_SMTP_TIMEOUT", "60")
    office.add(to=[ANA])
    office.run()
    assert [patience[reply] for reply in (b"OK", b"Queued", b"Bye")] == [60, 600, 60]


def test_451_delays_one_reader_of_three(office, server):
    server.refusals[BEN] = "451 Greylisted"
    office.add()
    assert "451 Greylisted" in office.run(status=1)
    assert office.statuses() == ["sent", "pending", "sent"]
    server.refusals.clear()
    office.run()
    assert server.recipients == [ANA, CLEO, BEN]
    log = json.loads(office.evsi("schedule", "log", "--format", "json"))
    assert [(row["status"], row["attempts"]) for row in log] == [("sent", n) for n in (1, 2, 1)]


def test_550_fails_one_reader_of_three_and_tells_the_operator_once(any_office, server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    server.refusals[BEN] = "550 No such user"
    any_office.add()
    assert "550 No such user" in any_office.run(status=1)
    any_office.run()
    assert any_office.statuses() == ["sent", "failed", "sent"]
    assert "550 No such user" in any_office.log().detail[1]
    assert server.asked == [*READERS, OPERATOR]
    told = server.mail_for(OPERATOR)[0].get_content()
    assert BEN in told and "550" in told and ANA not in told

    server.refusals.clear()
    any_office.evsi("schedule", "retry")
    assert server.recipients == [ANA, CLEO, OPERATOR, BEN]
    assert "No mail has failed" in any_office.evsi("schedule", "retry")


@pytest.mark.parametrize(("answer", "status"), [("451 Later", "pending"), ("552 Big", "failed")])
def test_a_refusal_of_the_message_itself(office, server, answer, status):
    server.data_refusal = answer
    office.add()
    assert answer in office.run(status=1)
    assert office.statuses() == [status] * 3


def test_a_dropped_connection_delays_only_the_mail_in_hand(office, server):
    server.before_accepting = lambda: server.asked == [ANA, BEN] and server.hang_up()
    office.add()
    office.run(status=1)
    assert office.statuses() == ["sent", "pending", "sent"]


@pytest.mark.slow
def test_retries_back_off_then_give_up(office, server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    server.refusals[ANA] = "451 Later"
    office.add(to=[ANA])
    start, tried = datetime(2024, 1, 1), []
    for minute in [0, 0, 0, 1, 2, 3, 6, 7, 14, 15, 30, 31, 62, 63, 122, 123]:
        assert not office.run_at(start + timedelta(minutes=minute))
        tried += [minute] * (server.asked.count(ANA) - len(tried))
        assert len(server.mail_for(OPERATOR)) == (minute >= 15)
    assert tried == [0, 0, 1, 3, 7, 15, 31, 63, 123]
    monkeypatch.setattr(deliveries, "MAX_ATTEMPTS", 10)
    for hour in (4, 6):
        office.run_at(start + timedelta(hours=hour))
    assert server.asked.count(ANA) == 10 and office.statuses() == ["failed"]
    assert len(server.mail_for(OPERATOR)) == 2


@pytest.mark.slow
@pytest.mark.parametrize(("cron", "minutes"), [("@daily", 1440), ("*/5 * * * *", 5)])
def test_mail_that_is_replaced_before_its_sixth_attempt_is_still_missed(
    office, server, monkeypatch, cron, minutes
):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    server.refusals[ANA] = "451 Later"
    office.add(to=[ANA], cron=cron)
    for run in range(5):
        now = datetime(2024, 1, 1) + timedelta(minutes=run * minutes)
        office.run_at(now)
        with office.registry.database.reading() as connection:
            missed = list(missed_reports(connection, now))
        assert len(server.mail_for(OPERATOR)) == len(missed) == (run * minutes >= 15)
    server.refusals.clear()
    assert office.run_at(now + timedelta(minutes=minutes))


@pytest.mark.parametrize("scheme", SECURE)
def test_a_wrong_password_fails_everyone_and_is_not_tried_again(office, secure, scheme):
    server = secure(scheme)
    server.password = "another"
    office.add()
    output = office.run(status=1)
    assert "refused the user or password" in output and "535" in output
    assert office.statuses() == ["failed"] * 3
    assert_no_secret(office, output + office.run())
    assert len(server.logins) == 2  # one connection, on which smtplib tries PLAIN and LOGIN
    server.password = PASSWORD
    office.evsi("schedule", "retry", "yearly")
    assert server.recipients == READERS


@pytest.mark.parametrize("scheme", SECURE)
@pytest.mark.parametrize("fault", ["unknown authority", "other host"])
def test_an_untrusted_server_gets_neither_password_nor_mail(
    office, secure, monkeypatch, scheme, fault
):
    server = secure(scheme, "mail.example.org" if fault == "other host" else "127.0.0.1")
    if fault == "unknown authority":
        monkeypatch.delenv("EVSI_SMTP_CA")
    office.add()
    output = office.run(status=1)
    assert "certificate that is not trusted" in output
    assert office.statuses() == ["failed"] * 3
    assert server.logins == server.asked == []
    assert_no_secret(office, output)


@pytest.mark.parametrize("scheme", SECURE)
def test_a_server_without_tls_is_not_used_in_the_clear(office, server, monkeypatch, scheme):
    monkeypatch.setenv("EVSI_SMTP_URL", f"{scheme}://{IN_URL}@127.0.0.1:{server.port}")
    office.add()
    assert "starttls" in office.run(status=1).lower()
    assert office.statuses() == ["failed"] * 3 and server.asked == []


def test_the_operator_is_told_when_the_server_is_back(office, idle_server, monkeypatch):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    office.drop("deaths/bad.csv", "nonsense")
    assert "could not be told" in office.run(status=1)
    idle_server.start()
    office.run()
    assert idle_server.recipients == [OPERATOR]


def test_without_a_server_mail_goes_to_the_outbox(office):
    office.add()
    office.run()
    office.run()
    files = sorted(Path("outbox").iterdir())
    assert [parsed(file.read_bytes())["To"] for file in files] == READERS
    assert files[0].match(f"{ANA}-*.eml") and files[0].name in office.log().detail[0]


@pytest.mark.parametrize("refused", [[], READERS], ids=["accepted", "refused"])
def test_a_shell_without_the_server_files_no_mail_away(office, server, monkeypatch, refused):
    server.refusals = dict.fromkeys(refused, "550 No")
    office.add()
    office.run(status=1 if refused else 0)
    before = office.statuses()
    monkeypatch.delenv("EVSI_SMTP_URL")
    for words in (["retry"], ["send", "yearly"], ["run", "--once"]):
        assert "EVSI_SMTP_URL is not set" in office.evsi("schedule", *words, status=1)
    assert office.statuses() == before
    monkeypatch.setenv("EVSI_OUTBOX", "files")
    office.evsi("schedule", "send", "yearly")
    assert len(list(Path("files").iterdir())) == 3


def test_mail_waits_for_an_outbox_that_cannot_be_written(office, monkeypatch):
    Path("outbox").touch()
    office.add(to=[ANA])
    assert "cannot write" in office.run(status=1)
    Path("evsi.toml").write_text('outbox = "elsewhere"')
    office.run()
    assert len(list(Path("elsewhere").glob("*.eml"))) == 1
