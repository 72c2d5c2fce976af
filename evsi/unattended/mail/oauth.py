"""Access tokens for XOAUTH2, from client credentials or a refresh token (RFC 6749, 4.4 and 6).

Tokens live in this process's memory alone.
"""

import json
import ssl
import time
import urllib.request
from dataclasses import dataclass, field
from http.client import HTTPException, IncompleteRead
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

from evsi.unattended.mail.failures import Undelivered, is_loopback, without
from evsi.unattended.mail.headers import one_line
from registry.domain.errors import EvsiError

_MARGIN = 120  # seconds before it expires at which a token is renewed
_UNSTATED_LIFE = 300  # seconds
_LONGEST_ANSWER = 100_000  # bytes


@dataclass(repr=False)
class Tokens:
    url: str
    client_id: str
    client_secret: str = ""
    refresh_token: str = ""
    scope: str = ""
    ca: Path | None = None  # trusted beside the system's authorities
    timeout: float = 30
    secrets: list[str] = field(default_factory=list, init=False)  # all that must never be shown
    _access: str = field(default="", init=False)
    _renew_at: float = field(default=0, init=False)

    def __post_init__(self) -> None:
        try:
            parts = urlsplit(self.url)
            self._host, _ = parts.hostname or "", parts.port
            safe = parts.scheme == "https" or (parts.scheme == "http" and is_loopback(self._host))
            safe = safe and bool(self._host) and parts.username is None and self.url.isascii()
            self._host.encode("idna")
        except ValueError:
            safe = False
        if not safe:
            raise EvsiError("EVSI_OAUTH_TOKEN_URL must be an https:// address, with no user in it.")
        if not self.client_id or not (self.client_secret or self.refresh_token):
            raise EvsiError(
                "With EVSI_OAUTH_TOKEN_URL, set EVSI_OAUTH_CLIENT_ID, and EVSI_OAUTH_CLIENT_SECRET "
                "or EVSI_OAUTH_REFRESH_TOKEN."
            )
        self.secrets += [self.client_secret, self.refresh_token]

    @property
    def is_fresh(self) -> bool:
        return time.time() < self._renew_at

    def discard(self) -> None:
        self._renew_at = 0

    def access_token(self) -> str:
        if not self.is_fresh:
            answer = self._ask()
            try:
                access, life = answer["access_token"], answer.get("expires_in", _UNSTATED_LIFE)
                self._access, self._renew_at = access.strip(), time.time() + float(life) - _MARGIN
            except (KeyError, TypeError, ValueError, AttributeError):
                raise self._failure("gave no token; check the address", permanent=True) from None
            if self.refresh_token:  # a provider may replace it at each use
                self.refresh_token = str(answer.get("refresh_token") or self.refresh_token)
            self.secrets[2:] = [self._access, self.refresh_token]
        return self._access

    def _ask(self) -> dict[str, Any]:
        form = {
            "grant_type": "refresh_token" if self.refresh_token else "client_credentials",
            "client_id": self.client_id,
            "client_secret": self.client_secret,
            "refresh_token": self.refresh_token,
            "scope": self.scope,
        }
        body = urlencode({name: value for name, value in form.items() if value}).encode()
        try:
            with self._opener().open(self.url, body, self.timeout) as response:
                code, answer = response.status, response.read(_LONGEST_ANSWER)
                if response.length and len(answer) < _LONGEST_ANSWER:
                    raise IncompleteRead(answer, response.length)
        except (OSError, HTTPException) as error:
            untrusted = isinstance(getattr(error, "reason", None), ssl.SSLCertVerificationError)
            what = f"could not be reached, or hung up ({error})"
            raise self._failure(what, permanent=untrusted) from None
        said = _parsed(answer)
        if code >= 300:
            why = " ".join(str(said.get(key, "")) for key in ("error", "error_description"))
            passing = code >= 500 or code in (408, 429)
            raise self._failure(f"answered {code} {why}", permanent=not passing)
        return said

    def _opener(self) -> urllib.request.OpenerDirector:
        """An opener that follows no redirect, which could lead the secrets anywhere."""
        context = ssl.create_default_context()
        if self.ca:
            context.load_verify_locations(self.ca)
        opener = urllib.request.OpenerDirector()
        for handler in (
            urllib.request.ProxyHandler({} if is_loopback(self._host) else None),
            urllib.request.HTTPHandler(),
            urllib.request.HTTPSHandler(context=context),
        ):
            opener.add_handler(handler)
        return opener

    def _failure(self, what: str, *, permanent: bool) -> Undelivered:
        text = without(self.secrets, f"{self._host} (EVSI_OAUTH_TOKEN_URL) {what}")
        return Undelivered(one_line(text.strip())[:500], permanent=permanent)


def _parsed(body: bytes) -> dict[str, Any]:
    try:
        found = json.loads(body)
    except (ValueError, RecursionError):
        return {}
    return found if isinstance(found, dict) else {}
