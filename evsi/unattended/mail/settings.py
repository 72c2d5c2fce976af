"""Where mail goes, and in whose name."""

import ipaddress
from base64 import b64encode
from dataclasses import dataclass, field
from email.headerregistry import Address
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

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

    @classmethod
    def from_url(
        cls, url: str, ca: Path | None = None, timeout: float = DEFAULT_TIMEOUT
    ) -> "Server":
        """A refusal quotes no part of the URL: in a malformed one, any part may be the password."""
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
        if (user or password) and parts.scheme == PLAIN and not _is_loopback(host):
            raise EvsiError(
                "EVSI_SMTP_URL would send a password in the clear. "
                "Use smtp+starttls:// or smtps:// in place of smtp://."
            )
        return cls(parts.scheme, host, port, user, password, ca, timeout)

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"

    @property
    def plain_token(self) -> str:
        """The credentials as AUTH PLAIN sends them (RFC 4616)."""
        return b64encode(f"\0{self.user}\0{self.password}".encode()).decode()

    def without_secrets(self, text: str) -> str:
        """Some servers quote what they were sent."""
        if self.password:
            encoded = b64encode(self.password.encode()).decode()
            for secret in (self.plain_token, encoded, quote(self.password, ""), self.password):
                text = text.replace(secret, "***")
        return text


@dataclass(frozen=True)
class MailSettings:
    sender: Address
    destination: Server | Path  # a path is an outbox folder
    operators: tuple[str, ...] = ()
    theme: Path | None = None


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
