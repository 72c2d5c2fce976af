"""Addresses and text that are safe to put in a header."""

import re
import unicodedata
from email.headerregistry import Address

from registry.domain.errors import EvsiError

_ATOM = r"[A-Za-z0-9!#$%&'*+/=^_`{|}~-]+"  # RFC 5322's, less the ? that encoded words need
_LOCAL = re.compile(rf"{_ATOM}(\.{_ATOM})*")
_DOMAIN = re.compile(r"[a-z0-9-]+(\.[a-z0-9-]+)*")
_NAMED = re.compile(r'(?:"(?P<quoted>[^"]*)"\s*|(?P<bare>[^<>"@]*))<(?P<address>[^<>]*)>')
_ITEM = re.compile(r'(?:"[^"]*"|[^,;])+')
_BREAKING = {"Cc", "Cs", "Zl", "Zp"}  # Unicode categories: controls, surrogates, separators


def is_one_line(text: str) -> bool:
    return not any(unicodedata.category(character) in _BREAKING for character in text)


def one_line(text: str) -> str:
    """The text on one line. `=?` is split: it opens an encoded word, which could hold a break."""
    flat = "".join(character if is_one_line(character) else " " for character in text)
    return re.sub(" +", " ", flat).strip().replace("=?", "= ?")


def address(text: str) -> Address:
    """`reader@example.org` or `Name <reader@example.org>`. The domain comes back in ASCII."""
    named = _NAMED.fullmatch(text.strip(" "))
    local, _, domain = (named["address"] if named else text).strip(" ").rpartition("@")
    try:
        domain = domain.encode("idna").decode().lower()
    except UnicodeError:
        domain = ""
    if not (is_one_line(text) and _LOCAL.fullmatch(local) and _DOMAIN.fullmatch(domain)):
        raise EvsiError(f"{text!r} is not a mail address. Give one such as reader@example.org.")
    name = (named["quoted"] or named["bare"] or "") if named else ""
    return Address(one_line(name), local, domain)


def addresses(*texts: str) -> tuple[str, ...]:
    """The distinct bare addresses in texts that may each list several, separated by commas."""
    items = (item for text in texts for item in _ITEM.findall(text) if item.strip(" "))
    found: dict[str, str] = {}
    for bare in (address(item).addr_spec for item in items):
        found.setdefault(bare.lower(), bare)
    return tuple(found.values())
