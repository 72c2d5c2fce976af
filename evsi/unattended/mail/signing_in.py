"""SMTP authentication, where smtplib's own falls short: tokens, and passwords beyond ASCII."""

import smtplib

from evsi.unattended.mail.failures import base64, without
from evsi.unattended.mail.oauth import Tokens
from evsi.unattended.mail.settings import Server

_ACCEPTED, _GO_ON = 235, 334
_MAX_COMMAND = 512  # octets


def sign_in(session: smtplib.SMTP, server: Server) -> None:
    offered = session.esmtp_features.get("auth", "").upper().split()
    if server.tokens:
        _require("XOAUTH2", offered)
        _with_token(session, server.user, server.tokens)
    elif (server.user + server.password).isascii():
        if server.user:
            at_once = _fits_in_command("PLAIN", server.plain_credentials)
            session.login(server.user, server.password, initial_response_ok=at_once)
    elif "PLAIN" in offered:
        _exchange(session, "PLAIN", server.plain_credentials)
    else:
        _require("LOGIN", offered)
        _exchange(session, "LOGIN", "", server.user, server.password)


def _require(mechanism: str, offered: list[str]) -> None:
    if mechanism not in offered:
        raise smtplib.SMTPNotSupportedError(f"AUTH {mechanism}")


def _with_token(session: smtplib.SMTP, user: str, tokens: Tokens) -> None:
    """A token that was kept may have been revoked, and is replaced once. A new one is not."""
    was_kept = tokens.is_fresh
    try:
        # A refusal comes as a challenge that holds the reason, and awaits an empty line.
        _exchange(session, "XOAUTH2", f"user={user}\1auth=Bearer {tokens.access_token()}\1\1", "")
    except smtplib.SMTPAuthenticationError:
        tokens.discard()
        if not was_kept:
            raise
        _with_token(session, user, tokens)


def _fits_in_command(mechanism: str, initial: str) -> bool:
    """A response that would make the AUTH line too long must wait for the server (RFC 4954, 4)."""
    return len(f"AUTH {mechanism} {base64(initial)}\r\n") <= _MAX_COMMAND


def _exchange(session: smtplib.SMTP, mechanism: str, initial: str, *answers: str) -> None:
    if _fits_in_command(mechanism, initial):
        code, reply = session.docmd("AUTH", f"{mechanism} {base64(initial)}".strip())
    else:
        code, reply = session.docmd("AUTH", mechanism)
        answers = (initial, *answers)
    for answer in answers:
        if code == _GO_ON:
            code, reply = session.docmd(base64(answer))
    if code != _ACCEPTED:
        said = without([initial], reply.decode(errors="replace"))
        raise smtplib.SMTPAuthenticationError(code, said)
