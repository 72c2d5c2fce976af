"""A real mail server on loopback, which a test can make misbehave."""

import asyncio
import email
import email.policy
import socket
import ssl
import threading
from collections import defaultdict

from aiosmtpd.smtp import SMTP, AuthResult

USER, PASSWORD = "observatory", "s3cr/et-Pa55"
IN_URL = "observatory:s3cr%2Fet-Pa55"


def parsed(data):
    return email.message_from_bytes(data, policy=email.policy.default)


def attachments(message):
    """By ending."""
    parts = message.iter_attachments()
    return {p.get_filename().rpartition(".")[2]: p.get_payload(decode=True) for p in parts}


class StrictSession(SMTP):
    """A command has 512 octets with its CRLF (RFC 5321); an answer to 334, 12,288 (RFC 4954)."""

    command_size_limit = 510
    line_length_limit = 12_288

    def __init__(self, *arguments, **options):
        self.command_size_limits = defaultdict(lambda: self.command_size_limit)
        super().__init__(*arguments, **options)


class MailServer:
    """Its port is reserved from the start, and refuses connections until `start`."""

    def __init__(self):
        self.envelopes, self.asked, self.logins = [], [], []
        self.refusals = {}  # the answer to RCPT, by recipient
        self.data_refusal = None
        self.password = PASSWORD
        self.scheme = "smtp"
        self.before_accepting = self.after_accepting = lambda: None
        self._socket = socket.socket()
        self._socket.bind(("127.0.0.1", 0))
        self.port = self._socket.getsockname()[1]
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._sessions, self._listener = [], None

    def url(self, credentials=""):
        return f"{self.scheme}://{credentials}{'@' * bool(credentials)}127.0.0.1:{self.port}"

    def start(self, scheme="smtp", certificate=None, **more):
        """With a certificate, it requires TLS and a password."""
        self.scheme, tls, options = scheme, None, {}
        if certificate:
            tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
            certificate.configure_cert(tls)
            options = {"authenticator": self._authenticate, "auth_required": True, **more}
            if scheme == "smtps":  # aiosmtpd counts only STARTTLS as TLS
                options |= {"auth_require_tls": False, "auth_required": False}
            else:
                options |= {"tls_context": tls, "require_starttls": True}

        def session():
            opened = StrictSession(self, hostname="localhost", loop=self._loop, **options)
            self._sessions.append(opened)
            return opened

        at_once = tls if scheme == "smtps" else None
        self._listener = self._run(
            self._loop.create_server(session, sock=self._socket, ssl=at_once)
        )
        return self

    def listen_in_silence(self):
        self._socket.listen()

    def hang_up(self):
        async def close():
            for session in self._sessions:
                if session.transport:
                    session.transport.abort()

        self._run(close())

    def close(self):
        async def finish():
            (self._listener or self._socket).close()
            others = asyncio.all_tasks() - {asyncio.current_task()}
            for task in others:
                task.cancel()
            await asyncio.gather(*others, return_exceptions=True)

        self.hang_up()
        self._run(finish())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    @property
    def recipients(self):
        return [recipient for envelope in self.envelopes for recipient in envelope.rcpt_tos]

    def mail_for(self, recipient):
        return [parsed(e.content) for e in self.envelopes if recipient in e.rcpt_tos]

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.asked.append(address)
        if address in self.refusals:
            return self.refusals[address]
        await asyncio.to_thread(self.before_accepting)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.data_refusal:
            return self.data_refusal
        self.envelopes.append(envelope)
        await asyncio.to_thread(self.after_accepting)
        return "250 Queued"

    def _authenticate(self, server, session, envelope, mechanism, given):
        """It quotes a wrong password, as careless servers do."""
        self.logins.append((given.login.decode(), given.password.decode()))
        if self.logins[-1] == (USER, self.password):
            return AuthResult(success=True)
        return AuthResult(success=False, handled=False, message=f"535 No: {self.logins[-1][1]}")

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()
