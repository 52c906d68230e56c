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
DUPLICATE = "DUPLICATE ID - MESSAGE WAS SAVED BEFORE"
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
_LONGEST_TITLE = 80


def heading(message: Message, settings: Settings) -> str:
    return message.heading(month_first=settings.dayusa)


def listing(messages: Iterable[Message], mailbox: Mailbox, settings: Settings) -> list[str]:
    lines = []
    for message in messages:
        lines.append(heading(message, settings))
        if title := message.title:
            lines.append(f"  SUBJECT: {title[:_LONGEST_TITLE]}")
    return [
        *lines,
        f"{mailbox.free_bytes(settings)} BYTES AVAILABLE",
        f"NEXT MESSAGE NUMBER {mailbox.next_number}",
    ]


def greeting(settings: Settings) -> list[str]:
    call = settings.mycall.vhf or settings.mycall.hf
    own_words = settings.ptext.rstrip("> ")  # a BBS would take that for the prompt
    if own_words.startswith("["):  # and this for a system identifier
        own_words = f" {own_words}"
    return [*filter(None, [own_words]), settings.behaviour.mailbox_greeting.format(call=call)]


def prompt(mailbox: Mailbox, settings: Settings) -> str:
    return settings.behaviour.mailbox_prompt.format(free=mailbox.free_bytes(settings))


def invitation(settings: Settings) -> str:
    return settings.behaviour.mailbox_invitation.format(mdprompt=settings.mdprompt)
