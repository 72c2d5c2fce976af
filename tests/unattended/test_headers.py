from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from evsi import EvsiError
from evsi.unattended.mail.headers import address, addresses
from evsi.unattended.mail.message import Letter, addressed
from tests.unattended.office import ANA
from tests.unattended.server import parsed

HEADERS = [
    *("Auto-Submitted", "Content-Language", "Content-Transfer-Encoding", "Content-Type", "Date"),
    *("From", "MIME-Version", "Message-ID", "Subject", "To"),
]
BREAKS = ["\n", "\r", "\r\n", "\x0b", "\x0c", "\x1c", "\x85", "\u2028", "\0"]
ENCODED_BREAK = "=?utf-8?q?x=0D=0ABcc:_other@example.org?="
PIECES = [*BREAKS, *'"<>@,;:\\( é', "Bcc: other@example.org", ENCODED_BREAK, "=", "?", "x" * 70]
awkward = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=8).map("".join)


def on_the_wire(subject="Report", sender="evsi@example.org", recipient=ANA):
    message = addressed(Letter(subject, "Body."), address(sender), recipient, "<1@example.org>")
    received = parsed(message.as_bytes())
    assert sorted(received.keys()) == HEADERS
    assert received.get_content().strip() == "Body."
    assert len(received["To"].addresses) == len(received["From"].addresses) == 1
    return received


@given(awkward)
@example(ENCODED_BREAK)
@example("Report\r\nBcc: other@example.org\r\n\r\nOther body")
def test_no_subject_adds_a_header(subject):
    on_the_wire(subject=subject)


@given(awkward)
@example(ENCODED_BREAK)
@example("Observatoire régional de la santé, service des études et de la statistique publique")
def test_no_name_or_address_adds_a_header(text):
    for given_as in (f"{text} <a@example.org>", f'"{text}" <a@example.org>', f"{text}@example.org"):
        with suppress(EvsiError):
            on_the_wire(sender=given_as, recipient=given_as)


def test_accents_survive():
    subject = "Espérance de vie sans incapacité en Île-de-France : résultats de l’année 2024"
    received = on_the_wire(subject, '"Santé, Québec" <evsi@example.org>')
    assert received["Subject"] == subject
    assert received["From"].addresses[0].display_name == "Santé, Québec"


def test_lists_of_addresses_are_split_and_each_reader_counts_once():
    found = addresses('"Service, A" <a@example.org>, b@Example.org; A@example.org', "c@santé.test")
    assert found == ("a@example.org", "b@example.org", "c@xn--sant-epa.test")


@pytest.mark.parametrize("text", ["ana", "ana@", "@example.org", "a b@example.org", "a@b@c.org"])
def test_a_malformed_address_is_refused(text):
    with pytest.raises(EvsiError, match="not a mail address"):
        address(text)


@pytest.mark.parametrize("line_break", ["\n", "\r", "\u2028"])
def test_a_line_break_is_refused_wherever_it_is_typed(office, server, monkeypatch, line_break):
    extra = f"{line_break}Bcc: other@example.org"
    assert "one line" in office.add(name=f"yearly{extra}", status=1)
    assert "one line" in office.add("--subject", f"Report{extra}", status=1)
    assert "not a mail address" in office.add(to=[ANA + extra], status=1)
    assert "not a mail address" in office.add(to=[f"A{extra} <{ANA}>"], status=1)
    office.add()
    for variable in ("EVSI_OPERATOR", "EVSI_MAIL_FROM"):
        monkeypatch.setenv(variable, ANA + extra)
        assert variable in office.run(status=1)
    assert server.asked == []


def test_a_line_break_in_the_name_of_a_region_adds_no_header(office, server):
    name = "<b>North</b>\r\nBcc: other@example.org"
    office.registry.load("regions", pd.DataFrame({"region": ["R1"], "name": [name]}))
    office.add(to=[ANA])
    office.run()
    (mail,) = server.mail_for(ANA)
    assert "<b>North</b> Bcc: other@example.org" in mail["Subject"]
    assert "Bcc" not in mail and server.recipients == [ANA]
    assert "<b>North" not in mail.get_body(["html"]).get_content()
