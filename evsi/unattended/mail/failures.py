"""Mail that did not go, and keeping secrets out of the reason and off the network."""

import ipaddress
from base64 import b64encode
from collections.abc import Iterable
from urllib.parse import quote, quote_plus


class Undelivered(Exception):
    def __init__(self, reason: str, *, permanent: bool = False) -> None:
        super().__init__(reason)
        self.permanent = permanent


def base64(text: str) -> str:
    return b64encode(text.encode()).decode()


def without(secrets: Iterable[str], text: str) -> str:
    """The text with each secret starred out. Some servers quote them, in any of their encodings."""
    forms = {f for s in secrets if s for f in (s, base64(s), quote(s, ""), quote_plus(s))}
    for form in sorted(forms, key=len, reverse=True):
        text = text.replace(form, "***")
    return text


def is_loopback(host: str) -> bool:
    """Whether a secret may travel to the host in the clear."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
