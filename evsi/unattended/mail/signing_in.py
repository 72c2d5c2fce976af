"""SMTP authentication, where smtplib's own falls short: tokens, and passwords beyond ASCII."""

import smtplib

from evsi.unattended.mail.failures import base64, without
from evsi.unattended.mail.oauth import Tokens
from evsi.unattended.mail.settings import Server

_ACCEPTED, _GO_ON = 235, 334


def sign_in(session: smtplib.SMTP, server: Server) -> None:
    offered = session.esmtp_features.get("auth", "").upper().split()
    if server.tokens:
        _require("XOAUTH2", offered)
        _with_token(session, server.user, server.tokens)
    elif (server.user + server.password).isascii():
        if server.user:
            session.login(server.user, server.password)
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


def _exchange(session: smtplib.SMTP, mechanism: str, initial: str, *answers: str) -> None:
    code, reply = session.docmd("AUTH", f"{mechanism} {base64(initial)}".strip())
    for answer in answers:
        if code == _GO_ON:
            code, reply = session.docmd(base64(answer))
    if code != _ACCEPTED:
        said = without([initial], reply.decode(errors="replace"))
        raise smtplib.SMTPAuthenticationError(code, said)
