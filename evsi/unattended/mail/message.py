"""The layout of a mail, as MIME."""

import hashlib
import uuid
from dataclasses import dataclass
from datetime import UTC, datetime
from email import policy
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import format_datetime

from evsi.unattended.mail.headers import address, one_line

_SEVEN_BIT = policy.SMTP.clone(cte_type="7bit")  # accents survive any relay


@dataclass(frozen=True)
class Attachment:
    name: str
    media_type: str
    data: bytes


@dataclass(frozen=True)
class Letter:
    """What a mail says, whoever it goes to. The HTML shows the chart by its `content_id`."""

    subject: str
    text: str
    language: str = "en"
    html: str = ""
    chart_png: bytes = b""
    attachments: tuple[Attachment, ...] = ()


def content_id(image: bytes) -> str:
    """Never shared by two images (RFC 2392): a client may show one that it has kept."""
    return f"{hashlib.sha256(image).hexdigest()[:32]}@evsi.invalid"


def new_message_id(sender: Address) -> str:
    return f"<{uuid.uuid4().hex}@{sender.domain}>"


def message_id_of(content: str, sender: Address) -> str:
    """For a mail that has no row to keep its Message-ID: a repeat gets the same one."""
    return f"<{hashlib.sha256(content.encode()).hexdigest()[:32]}@{sender.domain}>"


def addressed(letter: Letter, sender: Address, recipient: str, message_id: str) -> EmailMessage:
    message = EmailMessage(_SEVEN_BIT)
    message["From"] = sender
    message["To"] = address(recipient)
    message["Subject"] = one_line(letter.subject)
    message["Date"] = format_datetime(datetime.now(UTC))
    message["Message-ID"] = message_id
    message["Auto-Submitted"] = "auto-generated"  # no out-of-office replies (RFC 3834)
    message.set_content(letter.text)
    if letter.html:
        message.add_alternative(letter.html, subtype="html")
        if letter.chart_png:
            *_, page = message.iter_parts()
            page.add_related(
                letter.chart_png,
                "image",
                "png",
                cid=f"<{content_id(letter.chart_png)}>",
                disposition="inline",
                filename="chart.png",
            )
    for attachment in letter.attachments:
        kind, _, subtype = attachment.media_type.partition("/")
        charset = {"charset": "utf-8"} if kind == "text" else None
        message.add_attachment(
            attachment.data, kind, subtype, filename=attachment.name, params=charset
        )
    message["Content-Language"] = letter.language  # last, or it would move into the first part
    return message
