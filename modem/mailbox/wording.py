"""What the mailbox says."""

from collections.abc import Iterable

from modem.mailbox.box import Mailbox
from modem.mailbox.message import Message
from modem.settings.model import Settings

SAVED = "MESSAGE SAVED"
DELETED = "MESSAGE DELETED"
NOT_FOUND = "MESSAGE NOT FOUND"
NOT_YOURS = "NOT YOUR MESSAGE"
FULL = "MAILBOX FULL - MESSAGE NOT SAVED"
DISK_FAILED = "DISK ERROR - NOTHING CHANGED"
NOT_STORED = "DISK ERROR - MESSAGE NOT SAVED"
NO_THIRD_PARTY = "NO 3RD PARTY MAIL"
NOT_UNDERSTOOD = "EH?"
LINE_TOO_LONG = "LINE TOO LONG"
TOO_MUCH = "TOO MUCH INPUT"
TOO_MANY_MISTAKES = "TOO MANY ERRORS"
HELP = (
    "B       log off",
    "K n     delete message n",
    "L       list your messages",
    "R n     read message n",
    "S call  leave a message",
)


def heading(message: Message, settings: Settings) -> str:
    return message.heading(month_first=settings.dayusa)


def listing(messages: Iterable[Message], mailbox: Mailbox, settings: Settings) -> list[str]:
    return [
        *(heading(message, settings) for message in messages),
        f"{mailbox.free_bytes(settings)} BYTES AVAILABLE",
        f"NEXT MESSAGE NUMBER {mailbox.next_number}",
    ]


def greeting(settings: Settings) -> str:
    call = settings.mycall.vhf or settings.mycall.hf
    return settings.behaviour.mailbox_greeting.format(call=call)


def prompt(mailbox: Mailbox, settings: Settings) -> str:
    return settings.behaviour.mailbox_prompt.format(free=mailbox.free_bytes(settings))


def invitation(settings: Settings) -> str:
    return settings.behaviour.mailbox_invitation.format(mdprompt=settings.mdprompt)
