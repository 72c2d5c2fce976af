"""The layout of a mail, as MIME."""

import hashlib
import uuid
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email import policy
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import format_datetime

from evsi.unattended.mail.headers import address, one_line

_SEVEN_BIT = policy.SMTP.clone(cte_type="7bit")  # accents survive any relay
MEDIA_TYPES = {  # of the files that can be attached, by ending
    "pdf": "application/pdf",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html",
}


@dataclass(frozen=True)
class Letter:
    """What a mail says, whoever it goes to. The HTML shows the chart by its `content_id`."""

    subject: str
    text: str
    language: str = "en"
    html: str = ""
    chart_png: bytes = b""
    attachments: dict[str, bytes] = field(default_factory=dict)  # by file name


def content_id(image: bytes) -> str:
    """An ID that no two images share (RFC 2392): a client may show one that it has kept."""
    return f"{hashlib.sha256(image).hexdigest()[:32]}@evsi.invalid"


def message_id_for(sender: Address, content: str = "") -> str:
    """A new Message-ID. A mail with no row to keep it gives its `content`, so a repeat matches."""
    unique = hashlib.sha256(content.encode()).hexdigest()[:32] if content else uuid.uuid4().hex
    return f"<{unique}@{sender.domain}>"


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
            chart, cid = letter.chart_png, f"<{content_id(letter.chart_png)}>"
            page.add_related(
                chart, "image", "png", cid=cid, disposition="inline", filename="chart.png"
            )
    for name, data in letter.attachments.items():
        kind, _, subtype = MEDIA_TYPES[name.rpartition(".")[2]].partition("/")
        charset = {"charset": "utf-8"} if kind == "text" else None
        message.add_attachment(data, kind, subtype, filename=name, params=charset)
    message["Content-Language"] = letter.language  # last, or it would move into the first part
    return message
