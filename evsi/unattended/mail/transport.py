"""Handing a message to a mail server or an outbox, and telling failures that pass from the rest."""

import re
import smtplib
import ssl
from contextlib import closing, suppress
from dataclasses import dataclass
from email.headerregistry import Address
from email.message import EmailMessage
from functools import partial
from pathlib import Path
from typing import Any

from evsi.unattended.mail.failures import Undelivered
from evsi.unattended.mail.headers import one_line
from evsi.unattended.mail.message import Letter, addressed
from evsi.unattended.mail.settings import STARTTLS, TLS, Server
from evsi.unattended.mail.signing_in import sign_in
from registry.store import privacy

DATA_PATIENCE = 10  # times the usual timeout


@dataclass(frozen=True)
class Outbox:
    folder: Path
    registry: Path | None  # the SQLite file, whose readers alone may read the mail

    def write(self, message: EmailMessage) -> str:
        """Say where it was written. The Message-ID is in the name, so a repeat replaces it."""
        reader, unique = message["To"][:100], message["Message-ID"].partition("@")[0]
        name = re.sub(r"[^\w@.-]", "", f"{reader}-{unique}")
        file = self.folder / f"{name}.eml"
        try:
            privacy.write(file, message.as_bytes(), self.registry)
        except OSError as error:
            raise Undelivered(f"cannot write to {self.folder}: {error.strerror}") from None
        return f"written to {file}"


@dataclass(frozen=True)
class MailSettings:
    sender: Address
    destination: Server | Outbox
    operators: tuple[str, ...] = ()
    theme: Path | None = None


class _Session(smtplib.SMTP):
    def data(self, msg: Any) -> tuple[int, bytes]:
        """A server may scan a message at length and then deliver it, though we had given up and
        will send it again (RFC 5321, 4.5.3.2.6)."""
        self._wait(self.timeout * DATA_PATIENCE)
        try:
            return super().data(msg)
        finally:
            self._wait(self.timeout)

    def _wait(self, seconds: float) -> None:
        if self.sock:
            self.sock.settimeout(seconds)


class _TlsSession(_Session, smtplib.SMTP_SSL):
    pass


class Transport:
    """Sends letters. It connects at the first, and again if the server has hung up since."""

    def __init__(self, settings: MailSettings) -> None:
        self._sender, self._destination = settings.sender, settings.destination
        self.server = "" if isinstance(self._destination, Outbox) else str(self._destination)
        self._session: smtplib.SMTP | None = None
        # Remembered, or a long list would cost a timeout each, or get the account locked.
        self._shut_out: Undelivered | None = None

    def send(self, letter: Letter, recipient: str, message_id: str) -> str:
        """Says where the letter went, or raises `Undelivered`."""
        message = addressed(letter, self._sender, recipient, message_id)
        if isinstance(self._destination, Outbox):
            return self._destination.write(message)
        session = self._connected(self._destination)
        sender, reader = (message[name].addresses[0].addr_spec for name in ("From", "To"))
        try:
            session.sendmail(sender, [reader], message.as_bytes())
        except OSError as error:
            raise _explained(self._destination, error) from None
        return f"accepted by {self.server}"

    def close(self) -> None:
        if self._session:
            with closing(self._session), suppress(OSError):
                self._session.quit()
            self._session = None

    def _connected(self, server: Server) -> smtplib.SMTP:
        if self._shut_out:
            raise self._shut_out
        expiring = server.tokens and not server.tokens.is_fresh
        with suppress(OSError):
            if self._session and not expiring and self._session.noop()[0] == 250:
                return self._session
        self.close()
        try:
            return self._connect(server)
        except (OSError, Undelivered) as error:
            if self._session:
                self._session.close()
            self._shut_out = error if isinstance(error, Undelivered) else _explained(server, error)
            raise self._shut_out from None

    def _connect(self, server: Server) -> smtplib.SMTP:
        # Without a context, smtplib checks no certificate.
        verifying = partial(ssl.create_default_context, cafile=server.ca)
        opening = partial(_TlsSession, context=verifying()) if server.scheme == TLS else _Session
        session = self._session = opening(server.host, server.port, timeout=server.timeout)
        if server.scheme == STARTTLS:
            session.starttls(context=verifying())
        session.ehlo_or_helo_if_needed()
        sign_in(session, server)
        return session


def _explained(server: Server, error: OSError) -> Undelivered:
    credentials = "token for the user" if server.tokens else "user or password"
    reason, permanent = _diagnosis(error, credentials)
    return Undelivered(one_line(server.without_secrets(f"{server} {reason}")), permanent=permanent)


def _diagnosis(error: OSError, credentials: str) -> tuple[str, bool]:
    """What happened, and whether it would happen again. Only a 5xx reply is final (RFC 5321)."""
    match error:
        case smtplib.SMTPRecipientsRefused(recipients=refused):
            return _answer("refused the recipient", *next(iter(refused.values())))
        case smtplib.SMTPAuthenticationError(smtp_code=code, smtp_error=reply):
            return _answer(f"refused the {credentials} in EVSI_SMTP_URL", code, reply)
        case smtplib.SMTPResponseException(smtp_code=code, smtp_error=reply):
            return _answer("answered", code, reply)
        case smtplib.SMTPException() if not isinstance(error, smtplib.SMTPServerDisconnected):
            return f"does not offer what EVSI_SMTP_URL asks for ({error})", True
        case ssl.SSLCertVerificationError(verify_message=why):
            remedy = "for a private authority, set EVSI_SMTP_CA"
            return f"has a certificate that is not trusted ({why}); {remedy}", True
        case ssl.SSLError(reason="WRONG_VERSION_NUMBER"):
            return "does not speak TLS from the start; try smtp+starttls://", True
    return f"could not be reached, or hung up ({error})", False


def _answer(what: str, code: int, reply: bytes | str) -> tuple[str, bool]:
    text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    return f"{what}: {code} {text}", 500 <= code < 600
