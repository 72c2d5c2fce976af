"""Mail settings, from the environment or `evsi.toml`. They are checked before anything is sent."""

import ssl
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from evsi.config import seconds, setting
from evsi.unattended.mail.headers import address, addresses
from evsi.unattended.mail.oauth import Tokens
from evsi.unattended.mail.settings import DEFAULT_TIMEOUT, Server
from evsi.unattended.mail.transport import MailSettings, Outbox
from evsi.unattended.schedules import deliveries
from registry.domain.errors import EvsiError
from registry.store.database import Database

T = TypeVar("T")


def mail_settings(database: Database) -> MailSettings:
    url = setting("smtp_url")
    destination = _server(url) if url else Outbox(_outbox(database), database.path)
    if url and not setting("mail_from"):
        raise EvsiError("Mail needs a sender. Set EVSI_MAIL_FROM to an address.")
    sender = _parsed("mail_from", address, "evsi@localhost")
    return MailSettings(sender, destination, _parsed("operator", addresses, ""), _path("theme"))


def _server(url: str) -> Server:
    ca, timeout, tokens = _authority(), _timeout(), None
    names = ("token_url", "client_id", "client_secret", "refresh_token", "scope")
    token_url, client, secret, refresh, scope = given = [setting(f"oauth_{n}") or "" for n in names]
    if any(given):
        tokens = Tokens(token_url.strip(), client, secret, refresh, scope, ca, timeout)
    return Server.from_url(url, ca, timeout, tokens)


def _outbox(database: Database) -> Path:
    """The folder for mail. It is refused where a server was used: mail would pass for sent."""
    if chosen := _path("outbox"):
        return chosen
    with database.reading() as connection:
        if deliveries.ever_used_a_server(connection):
            raise EvsiError(
                "This registry sends mail through a server, but EVSI_SMTP_URL is not set here. "
                "Set it or, to write files in place of mail, set EVSI_OUTBOX."
            )
    return (database.path.parent if database.path else Path()) / "outbox"


def _path(name: str) -> Path | None:
    given = setting(name)
    return Path(given).expanduser() if given else None


def _parsed(name: str, parse: Callable[[str], T], default: str) -> T:
    try:
        return parse(setting(name) or default)
    except EvsiError as error:
        raise EvsiError(f"EVSI_{name.upper()}: {error}") from None


def _authority() -> Path | None:
    if file := _path("smtp_ca"):
        try:
            ssl.create_default_context(cafile=file)
        except OSError:
            raise EvsiError(
                f"EVSI_SMTP_CA: no certificate can be read from {file}. Give a PEM file."
            ) from None
    return file


def _timeout() -> float:
    timeout = seconds("smtp_timeout", DEFAULT_TIMEOUT)
    if not 0 < timeout <= 3600:
        raise EvsiError("EVSI_SMTP_TIMEOUT is out of range. Give seconds, above 0 and up to 3600.")
    return timeout
