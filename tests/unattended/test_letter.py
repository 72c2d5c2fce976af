"""What a reader receives."""

import io
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

import evsi
from tests.shared import PROJECT
from tests.unattended.office import (
    ANA,
    KINDS,
    PATIENCE,
    READERS,
    YEARLY,
    Office,
    invented,
    pdf_text,
    wait_for,
)
from tests.unattended.server import attachments


def evsi_at_birth(office, year):
    rows = office.registry.series("evsi", year=year, sex="female", age=0)
    return rows.value.item()


@pytest.mark.slow
def test_a_new_year_dropped_in_the_inbox_reaches_the_pdf(any_office, server):
    office = any_office
    office.add("--attach", "pdf,csv", "--only-if-changed", cron="@daily", to=[ANA])
    assert office.run_at("2024-01-01"), office.events
    for kind in KINDS:
        office.drop(f"{kind}/new.csv", invented(kind, 2022))
    office.run()
    before, after = server.mail_for(ANA)
    assert "2021" in before["Subject"] and "2022" in after["Subject"]
    ids = {part["Content-ID"] for mail in (before, after) for part in mail.walk()} - {None}
    assert len(ids) == 2
    assert "2022" not in pdf_text(attachments(before)["pdf"])
    text = pdf_text(attachments(after)["pdf"])
    assert "2022" in text and f"{evsi_at_birth(office, 2022):.1f}" in text
    assert pd.read_csv(io.BytesIO(attachments(after)["csv"])).year.max() == 2022


@pytest.mark.slow
def test_the_command_mails_a_pdf_until_it_is_stopped(office, server):
    office.evsi(
        *("schedule", "add", "yearly", "--cron", YEARLY, "--start", "2020-01-01"),
        *("--region", "R1", "--to", *READERS),
    )
    command = [sys.executable, "-m", "evsi", "schedule", "run"]
    environment = os.environ | {"PYTHONPATH": str(PROJECT)}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE) as scheduler:
        try:
            wait_for(lambda: len(server.envelopes) == 3 or scheduler.poll() is not None)
            scheduler.terminate()
            assert scheduler.communicate(timeout=PATIENCE)[1] == b"" and scheduler.returncode == 0
        finally:
            scheduler.kill()

    for reader, envelope in zip(READERS, server.envelopes, strict=True):
        assert envelope.rcpt_tos == [reader] and envelope.content.isascii()
        assert [other for other in READERS if other.encode() in envelope.content] == [reader]
    (mail,) = server.mail_for(ANA)
    assert [part.get_content_type() for part in mail.walk()] == [
        *("multipart/mixed", "multipart/alternative", "text/plain"),
        *("multipart/related", "text/html", "image/png", "application/pdf", "text/csv"),
    ]
    text, html = (mail.get_body([kind]).get_content() for kind in ("plain", "html"))
    assert f"{evsi_at_birth(office, 2021):.1f}" in text
    assert f"{evsi_at_birth(office, 2021):.1f}" in html and "in years" in html
    assert not re.search(r"<svg|<style|<script|https?:", html)
    (chart,) = (part for part in mail.walk() if part.get_content_type() == "image/png")
    assert re.findall(r'src="cid:(.*?)" alt="\w', html) == [chart["Content-ID"].strip("<>")]
    assert chart.get_content().startswith(b"\x89PNG")


@pytest.mark.slow
def test_a_french_reader_of_a_release_gets_its_figures_in_french(office, server):
    office.registry.release("édition 1")
    released = evsi_at_birth(office, 2021)
    for kind in KINDS:
        office.registry.load(kind, invented(kind, 2022))
    options = ("--lang", "fr", "--release-only", "--subject", "Santé", "--attach", "xlsx,html")
    office.add(*options, to=[ANA])
    office.run()
    (mail,) = server.mail_for(ANA)
    text, files = mail.get_body(["plain"]).get_content(), attachments(mail)
    assert (mail["Subject"], mail["Content-Language"]) == ("Santé", "fr")
    assert "édition 1" in text and "Pièces jointes" in text and "2022" not in text
    assert f"{released:.1f}".replace(".", ",") in text
    assert files.keys() == {"xlsx", "html"} and b'lang="fr"' in files["html"]
    assert "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(files["xlsx"])).namelist()


def test_the_csv_holds_the_main_figures_and_withholds_confidential_ones(office, server):
    office.registry.configure({"disclosure.min_count": 10**9})
    office.add("--attach", "csv", to=[ANA])
    office.run()
    sent = pd.read_csv(io.BytesIO(attachments(server.mail_for(ANA)[0])["csv"]))
    assert set(sent.age) == {0, 45, 65}
    assert set(sent.indicator) == {"life_expectancy", "evsi", "evsi_share", "years_in_state"}
    assert office.registry.series("life_expectancy").value.notna().all()
    assert sent[["value", "se", "ci_low", "ci_high"]].isna().all(axis=None)
    text = server.mail_for(ANA)[0].get_body(["html"]).get_content()
    assert f"{evsi_at_birth(office, 2021):.1f}" not in text


@pytest.mark.slow
def test_the_demos_mail_is_small_enough_for_any_server(demo_db, server):
    shutil.copy(demo_db, "evsi.db")
    with evsi.open() as registry:
        office = Office(registry)
        office.add("--region", "DEMO", "--attach", "csv", to=[ANA])
        office.run()
    assert len(server.envelopes[0].content) < 1_000_000
