"""Handing a message to a mail server or an outbox, and telling failures that pass from the rest."""

import re
import smtplib
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from email.message import EmailMessage
from typing import Any, Protocol

from evsi.unattended.mail.failures import Undelivered
from evsi.unattended.mail.headers import one_line
from evsi.unattended.mail.settings import STARTTLS, TLS, Outbox, Server
from evsi.unattended.mail.signing_in import sign_in
from registry.store import privacy

DATA_PATIENCE = 10  # times the usual timeout


class Transport(Protocol):
    server: str  # host:port; empty for an outbox

    def send(self, message: EmailMessage) -> str:
        """Says where the message went, or raises `Undelivered`."""


@contextmanager
def transport_to(destination: Server | Outbox) -> Iterator[Transport]:
    if isinstance(destination, Outbox):
        yield _Outbox(destination)
    else:
        with closing(_Smtp(destination)) as smtp:
            yield smtp


class _Outbox:
    def __init__(self, outbox: Outbox) -> None:
        self.server, self._folder, self._registry = "", outbox.folder, outbox.registry

    def send(self, message: EmailMessage) -> str:
        """The Message-ID is in the name, so a second attempt replaces the first."""
        reader, unique = message["To"][:100], message["Message-ID"].partition("@")[0]
        name = re.sub(r"[^\w@.-]", "", f"{reader}-{unique}")
        file = self._folder / f"{name}.eml"
        try:
            privacy.write(file, message.as_bytes(), self._registry)
        except OSError as error:
            raise Undelivered(f"cannot write to {self._folder}: {error.strerror}") from None
        return f"written to {file}"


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


class _Smtp:
    """Connects at the first message, and again if the server has hung up since."""

    def __init__(self, server: Server) -> None:
        self.server, self._server = str(server), server
        self._session: smtplib.SMTP | None = None
        # Remembered, or a long list would cost a timeout each, or get the account locked.
        self._shut_out: Undelivered | None = None

    def send(self, message: EmailMessage) -> str:
        session = self._connected()
        sender, recipient = (message[name].addresses[0].addr_spec for name in ("From", "To"))
        try:
            session.sendmail(sender, [recipient], message.as_bytes())
        except OSError as error:
            raise self._explained(error) from None
        return f"accepted by {self._server}"

    def close(self) -> None:
        if self._session:
            with closing(self._session), suppress(OSError):
                self._session.quit()
            self._session = None

    def _connected(self) -> smtplib.SMTP:
        if self._shut_out:
            raise self._shut_out
        expiring = self._server.tokens and not self._server.tokens.is_fresh
        with suppress(OSError):
            if self._session and not expiring and self._session.noop()[0] == 250:
                return self._session
        self.close()
        try:
            return self._connect()
        except (OSError, Undelivered) as error:
            if self._session:
                self._session.close()
            self._shut_out = error if isinstance(error, Undelivered) else self._explained(error)
            raise self._shut_out from None

    def _connect(self) -> smtplib.SMTP:
        server = self._server
        if server.scheme == TLS:
            session: _Session = _TlsSession(
                server.host, server.port, timeout=server.timeout, context=self._verifying()
            )
        else:
            session = _Session(server.host, server.port, timeout=server.timeout)
        self._session = session
        if server.scheme == STARTTLS:
            session.starttls(context=self._verifying())
        session.ehlo_or_helo_if_needed()
        sign_in(session, server)
        return session

    def _verifying(self) -> ssl.SSLContext:
        """Without a context, smtplib checks no certificate."""
        return ssl.create_default_context(cafile=self._server.ca)

    def _explained(self, error: OSError) -> Undelivered:
        credentials = "token for the user" if self._server.tokens else "user or password"
        reason, permanent = _diagnosis(error, credentials)
        text = one_line(self._server.without_secrets(f"{self._server} {reason}"))
        return Undelivered(text, permanent=permanent)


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
