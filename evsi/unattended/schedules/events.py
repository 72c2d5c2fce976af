"""What unattended work has to say for itself."""

from dataclasses import dataclass

from registry.domain.errors import EvsiError


@dataclass(frozen=True)
class Event:
    text: str
    trouble: bool = False
    warning: bool = False  # calls for a look, though nothing failed
    details: str = ""  # may quote respondents: kept off standard error, which cron mails


def reason_for(error: Exception) -> str:
    """A refusal's text, or one line for a bug, which must not stop other files and schedules."""
    if isinstance(error, EvsiError):
        return str(error)
    return f"unexpected {type(error).__name__}: {str(error).partition(chr(10))[0]}"
