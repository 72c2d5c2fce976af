"""A short mail that shows whether the mail settings work."""

from collections.abc import Iterator, Sequence
from contextlib import closing

from evsi.config import setting
from evsi.unattended.environment import mail_settings
from evsi.unattended.mail.failures import Undelivered
from evsi.unattended.mail.headers import addresses
from evsi.unattended.mail.message import Letter, message_id_for
from evsi.unattended.mail.transport import Transport
from evsi.unattended.schedules.events import Event
from registry.domain.errors import EvsiError
from registry.store.database import Database

_LETTER = Letter("evsi: a test", "If you can read this, evsi-registry can send its reports to you.")


def trial_mails(database: Database, to: Sequence[str]) -> Iterator[Event]:
    if not setting("smtp_url"):
        raise EvsiError("There is no mail server to test. Set EVSI_SMTP_URL.")
    settings = mail_settings(database)
    if not (recipients := addresses(*to) or settings.operators):
        raise EvsiError("The test needs a recipient. Give --to, or set EVSI_OPERATOR.")
    with closing(Transport(settings)) as transport:
        for recipient in recipients:
            try:
                receipt = transport.send(_LETTER, recipient, message_id_for(settings.sender))
                yield Event(f"{recipient}: {receipt}.")
            except Undelivered as problem:
                yield Event(f"{recipient}: {problem}", trouble=True)
