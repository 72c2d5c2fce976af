"""Tokens and passwords, against a token endpoint and a mail server that are both on loopback."""

import base64
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, quote

import pytest
from aiosmtpd.smtp import AuthResult

from evsi import EvsiError
from evsi.unattended.environment import mail_settings
from evsi.unattended.mail import oauth
from evsi.unattended.service import Service
from tests.unattended.office import ANA, OPERATOR, READERS
from tests.unattended.server import USER

pytestmark = pytest.mark.usefixtures("short_letters")
SECRET, MAILBOX = "invented~client/secret", "evsi@example.org"


class Provider(HTTPServer):
    """It hands out long tokens, as Microsoft does, and replaces a refresh token at each use."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Endpoint)
        self.forms, self.valid, self.refusal = [], set(), None
        self.padding, self.waited = 1500, []  # whether each sign-in waited for the 334
        self.cut_short = {}  # headers that promise more than is sent

    async def sign_in(self, session, arguments):
        self.waited.append(waits := len(arguments) == 1)
        given = await session.challenge_auth("") if waits else base64.b64decode(arguments[1])
        user, bearer, *_ = given.decode().split("\1")
        if user == f"user={MAILBOX}" and bearer.removeprefix("auth=Bearer ") in self.valid:
            return AuthResult(success=True)
        await session.challenge_auth('{"status":"401"}')
        quoted = f"535 5.7.3 Refused {base64.b64encode(given).decode()} {bearer}"
        return AuthResult(success=False, handled=False, message=quoted)


class Endpoint(BaseHTTPRequestHandler):
    def do_POST(self):
        provider, form = self.server, self.rfile.read(int(self.headers["Content-Length"])).decode()
        provider.forms.append(dict(parse_qsl(form)))
        token = f"access-{len(provider.forms)}-" + "x" * provider.padding
        provider.valid.add(token)
        answer = {"access_token": token, "expires_in": 3599}
        answer["refresh_token"] = f"refresh-{len(provider.forms)}"
        if provider.refusal:
            answer = {"error": "invalid_client", "error_description": f"You sent {form}"}
        self.send_response(provider.refusal or 200)
        self.send_header("Location", "/elsewhere")
        for header in provider.cut_short.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode()[: 30 if provider.cut_short else None])

    def log_message(self, *_):
        pass


@pytest.fixture
def secure(idle_server, authority, monkeypatch):
    def start(credentials, **options):
        idle_server.start("smtp+starttls", authority.issue_cert("127.0.0.1"), **options)
        monkeypatch.setenv("EVSI_SMTP_URL", idle_server.url(credentials))
        monkeypatch.setenv("EVSI_SMTP_CA", str(authority.file))
        return idle_server

    return start


@pytest.fixture
def provider(idle_server, secure, monkeypatch):
    with Provider() as provider:
        threading.Thread(target=provider.serve_forever, args=[0.01], daemon=True).start()
        idle_server.auth_XOAUTH2 = provider.sign_in
        secure(MAILBOX)
        monkeypatch.setenv("EVSI_OAUTH_TOKEN_URL", f"http://127.0.0.1:{provider.server_port}/token")
        monkeypatch.setenv("EVSI_OAUTH_CLIENT_ID", "client")
        monkeypatch.setenv("EVSI_OAUTH_CLIENT_SECRET", SECRET)
        yield provider
        provider.shutdown()


def assert_no_secret(*texts):
    stored = b"".join(file.read_bytes() for file in Path().rglob("*") if file.is_file())
    everything = "".join(texts) + stored.decode("latin-1")
    signing_in = base64.b64encode(f"user={MAILBOX}".encode()).decode()[:24]
    for secret in ("invented~client", "access-1", "refresh-", signing_in):
        assert secret not in everything


def test_client_credentials(office, provider, idle_server, monkeypatch):
    monkeypatch.setenv("EVSI_OAUTH_SCOPE", "https://mail.example.org/.default")
    office.add()
    said = office.run()
    assert idle_server.recipients == READERS
    form = {"grant_type": "client_credentials", "client_id": "client", "client_secret": SECRET}
    assert provider.forms == [form | {"scope": "https://mail.example.org/.default"}]
    assert_no_secret(said)


def test_a_token_is_kept_until_it_expires_or_is_revoked(office, provider, idle_server, monkeypatch):
    monkeypatch.setenv("EVSI_OAUTH_REFRESH_TOKEN", "refresh-0")
    office.add(to=[ANA])
    database = office.registry.database
    service = Service(database, mail_settings(database), office.events.append)
    assert service.send("yearly") and service.send("yearly") and len(provider.forms) == 1
    provider.valid.clear()
    assert service.send("yearly")
    in_an_hour = time.time() + 3600
    monkeypatch.setattr(oauth, "time", type("Later", (), {"time": lambda: in_an_hour}))
    assert service.send("yearly")
    assert [(f["grant_type"], f["refresh_token"]) for f in provider.forms] == [
        ("refresh_token", f"refresh-{n}") for n in range(3)
    ]
    assert idle_server.recipients == [ANA] * 4
    assert_no_secret(str(office.events), repr(service.settings))


@pytest.mark.parametrize(("code", "status"), [(401, "failed"), (302, "failed"), (503, "pending")])
def test_a_refusing_provider_is_asked_once_and_quoted_without_secrets(
    office, provider, code, status
):
    provider.refusal = code
    office.add()
    said = office.run(status=1)
    assert f"answered {code} invalid_client" in said and len(provider.forms) == 1
    assert office.statuses() == [status] * 3
    assert_no_secret(said)


@pytest.mark.parametrize(
    ("code", "header"), [(None, {"Content-Length": "400"}), (503, {"Transfer-Encoding": "chunked"})]
)
def test_a_provider_that_hangs_up_only_delays_mail(office, provider, idle_server, code, header):
    provider.refusal, provider.cut_short = code, header
    office.add(to=[ANA])
    assert "EVSI_OAUTH_TOKEN_URL" in office.run(status=1)
    provider.refusal, provider.cut_short = None, {}
    assert_no_secret(office.run())
    assert idle_server.recipients == [ANA]


@pytest.mark.parametrize(("padding", "waits"), [(327, False), (328, True), (4000, True)])
def test_a_token_waits_for_the_server_if_the_command_would_be_too_long(
    office, provider, padding, waits
):
    """With 45 octets around the padding, the command has 511 octets, then 515."""
    provider.padding = padding
    assert "accepted by" in office.evsi("schedule", "test-mail", "--to", ANA)
    assert provider.waited == [waits]


@pytest.mark.parametrize("withheld", ["PLAIN", "LOGIN"])
@pytest.mark.parametrize("letter", ["e", "é"])
def test_a_long_password_waits_for_the_server(office, secure, letter, withheld):
    server = secure(f"{USER}:{quote(letter * 400)}", auth_exclude_mechanism=[withheld])
    server.password = letter * 400
    assert "accepted by" in office.evsi("schedule", "test-mail", "--to", ANA)
    assert server.logins == [(USER, server.password)]


def test_a_token_for_another_mailbox(office, provider, idle_server, monkeypatch):
    monkeypatch.setenv("EVSI_SMTP_URL", idle_server.url("someone@example.org"))
    said = office.evsi("schedule", "test-mail", "--to", ANA, status=1)
    assert "refused the token for the user in EVSI_SMTP_URL: 535" in said
    assert "xxx" not in said and "eHh4" not in said and len(provider.forms) == 1


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        ("OAUTH_TOKEN_URL", "http://login.invalid/token", "https://"),
        ("OAUTH_TOKEN_URL", "file:///token", "https://"),
        ("OAUTH_TOKEN_URL", "", "https://"),
        ("OAUTH_TOKEN_URL", "https://login.invalid/santé/token", "https://"),
        ("OAUTH_TOKEN_URL", "https://login..invalid/token", "https://"),
        ("OAUTH_CLIENT_SECRET", "", "EVSI_OAUTH_REFRESH_TOKEN"),
        ("SMTP_URL", "smtp://evsi@mail.invalid", "in the clear"),
        ("SMTP_URL", "smtps://evsi:password@127.0.0.1", "no password"),
    ],
)
def test_unsafe_settings_are_refused_when_read(office, provider, monkeypatch, name, value, reason):
    monkeypatch.setenv(f"EVSI_{name}", value)
    with pytest.raises(EvsiError, match=reason):
        mail_settings(office.registry.database)


@pytest.mark.parametrize("withheld", ["PLAIN", "LOGIN"])
def test_a_password_beyond_ascii_on_a_server_with_one_mechanism(
    office, secure, withheld, monkeypatch
):
    server = secure(f"{USER}:%C3%A9t%C3%A9", auth_exclude_mechanism=[withheld])
    server.password = "été"
    assert "Give --to" in office.evsi("schedule", "test-mail", status=1)
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    assert "accepted by" in office.evsi("schedule", "test-mail")
    assert (server.logins, server.recipients) == ([(USER, "été")], [OPERATOR])
    assert office.log().empty
