"""The mail server, and how to sign in to it."""

from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from evsi.unattended.mail.failures import is_loopback, without
from evsi.unattended.mail.oauth import Tokens
from registry.domain.errors import EvsiError

PLAIN, STARTTLS, TLS = "smtp", "smtp+starttls", "smtps"
_PORTS = {PLAIN: 25, STARTTLS: 587, TLS: 465}
DEFAULT_TIMEOUT = 30.0


@dataclass(frozen=True)
class Server:
    scheme: str
    host: str
    port: int
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)
    ca: Path | None = None  # trusted in place of the system's authorities
    timeout: float = DEFAULT_TIMEOUT
    tokens: Tokens | None = field(default=None, repr=False)  # in place of the password

    @classmethod
    def from_url(
        cls,
        url: str,
        ca: Path | None = None,
        timeout: float = DEFAULT_TIMEOUT,
        tokens: Tokens | None = None,
    ) -> "Server":
        """The URL's server. A refusal quotes none of the URL: any part may be the password."""
        malformed = EvsiError(
            "EVSI_SMTP_URL is malformed. Give smtp+starttls://user:password@host:port (or "
            "smtps://, or smtp://), and percent-encode any / ? # [ ] % in the user and password."
        )
        try:
            parts = urlsplit(url.strip())
            host, port = parts.hostname or "", parts.port or _PORTS[parts.scheme]
            host.encode("idna")
        except (ValueError, KeyError):
            raise malformed from None
        beyond_host = parts.path.strip("/") or parts.query or parts.fragment
        if parts.scheme not in _PORTS or not host or beyond_host:
            raise malformed
        user, password = unquote(parts.username or ""), unquote(parts.password or "")
        if tokens and (password or not user):
            raise EvsiError(
                "With EVSI_OAUTH_TOKEN_URL, EVSI_SMTP_URL names the mailbox and no password: "
                "smtp+starttls://evsi@example.org@host."
            )
        if (user or password) and parts.scheme == PLAIN and not is_loopback(host):
            raise EvsiError(
                "EVSI_SMTP_URL would send a password or a token in the clear. "
                "Use smtp+starttls:// or smtps:// in place of smtp://."
            )
        return cls(parts.scheme, host, port, user, password, ca, timeout, tokens)

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"

    @property
    def plain_credentials(self) -> str:
        """As AUTH PLAIN sends them (RFC 4616)."""
        return f"\0{self.user}\0{self.password}"

    def without_secrets(self, text: str) -> str:
        tokens = self.tokens.secrets if self.tokens else []
        return without([self.plain_credentials, self.password, *tokens], text)
