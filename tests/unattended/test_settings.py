import pytest

from evsi import EvsiError
from evsi.unattended.mail.settings import Server


@pytest.mark.parametrize(("scheme", "port"), [("smtp", 25), ("smtp+starttls", 587), ("smtps", 465)])
def test_each_scheme_has_its_usual_port(scheme, port):
    assert Server.from_url(f"{scheme}://mail.example.org").port == port


def test_a_server_never_shows_its_password():
    server = Server.from_url("smtps://me%40example.org:s3%2Fcret@mail.example.org")
    assert (server.user, server.password) == ("me@example.org", "s3/cret")
    assert "cret" not in f"{server} {server!r}"


@pytest.mark.parametrize(
    "url",
    [
        "smtps://me:s3cret/x@mail.example.org",
        "smtps://me:12#s3cret@mail.example.org",
        "smtps://me:[s3cret@mail.example.org",
        "smtps://me:s3cret",
        "me:s3cret@mail.example.org",
        "https://me:s3cret@mail.example.org:443",
        "smtp://me:s3cret@mail.example.org",  # well formed, but in the clear
    ],
)
def test_a_bad_url_is_refused_without_being_quoted(url):
    with pytest.raises(EvsiError, match="EVSI_SMTP_URL") as refusal:
        Server.from_url(url)
    assert "s3cret" not in str(refusal.value)


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("EVSI_MAIL_FROM", ""),
        ("EVSI_SMTP_CA", "absent.pem"),
        ("EVSI_SMTP_TIMEOUT", "0"),
        ("EVSI_SMTP_TIMEOUT", "nan"),
        ("EVSI_SMTP_TIMEOUT", "soon"),
        ("EVSI_OPERATOR", "nobody"),
    ],
)
def test_a_bad_setting_stops_the_scheduler_at_once(office, server, monkeypatch, variable, value):
    office.add()
    monkeypatch.setenv(variable, value)
    assert variable in office.run(status=1)
    assert office.statuses() == []
