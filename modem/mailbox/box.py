"""The messages that the station holds: read from memory, changed only once the disk agrees."""

import re
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any, Protocol

from modem.errors import AllmodeError
from modem.events import Event, Notice
from modem.mailbox.message import HEADER_BYTES, Message
from modem.mailbox.store import MOST_IDS, Contents, Store
from modem.settings.model import Settings

BYTES_PER_KILOBYTE = 1000  # as the KAM counts them
_MOST_OVERFLOWS = 40

Outcome = Callable[[Message | AllmodeError], None]


class _Calendar(Protocol):
    def daytime(self) -> datetime: ...


class MailContext(Protocol):
    """What the mailbox needs of its station: `station.site`."""

    @property
    def settings(self) -> Settings: ...
    @property
    def mailbox(self) -> "Mailbox": ...
    @property
    def clock(self) -> _Calendar: ...
    @property
    def run_job(self) -> Callable[[Callable[[], Any], Callable[[Future[Any]], None]], None]: ...
    def emit(self, event: Event) -> None: ...


class Visit(Protocol):
    def close(self, why: str = "") -> None: ...


@dataclass(frozen=True)
class MailChanged(Event):
    messages: tuple[Message, ...]
    unread: int  # of those for the operator
    arrived: Message | None = None


def own_names(settings: Settings) -> set[str]:
    """The addresses that mean the operator."""
    return {call.base for call in (*settings.mycall, settings.mypbbs) if call}


def own_name(settings: Settings) -> str:
    """What the operator's messages are from."""
    if call := settings.mypbbs or settings.mycall.vhf or settings.mycall.hf:
        return call.base
    raise AllmodeError("Mail needs your call sign", "Type MYCALL and your call.")


def address(text: str) -> str:
    if match := re.fullmatch(r"([A-Za-z0-9]{1,6})(-[0-9]{1,2})?", text.strip()):
        return match[1].upper()
    raise AllmodeError(f"{text[:20]!r} is not an address", "Give a call sign, or ALL.")


class Mailbox:
    """Without a path it lives in memory alone. A file that cannot be read raises `AllmodeError`.

    A mistake in a request is raised at once. What the disk says comes later: `done` gets the
    message or the error, and an error is also announced as a `Notice`.
    """

    def __init__(self, path: Path | None = None) -> None:
        self._store = Store(Path(path)) if path else None
        contents = self._store.load() if self._store else Contents()
        self.messages = contents.messages
        self.next_number = contents.highest_number + 1
        self._known_ids = deque(contents.known_ids, MOST_IDS)
        self._overflows: deque[tuple[str, int]] = deque(maxlen=_MOST_OVERFLOWS)
        self.session: Visit | None = None  # one visitor at a time, by radio or keyboard
        self._being_written = 0  # bytes

    def free_bytes(self, settings: Settings) -> int:
        used = self._being_written + sum(message.size for message in self.messages)
        return max(0, settings.pbbs * BYTES_PER_KILOBYTE - used)

    def has_stored(self, message_id: str) -> bool:
        """Whether a message with this ID has reached the disk, even if it was killed since."""
        held = (message.message_id for message in self.messages)
        return bool(message_id) and (message_id in self._known_ids or message_id in held)

    def note_overflow(self, message_id: str, settings: Settings) -> None:
        if message_id:
            self._overflows.append((message_id, self.free_bytes(settings)))

    def may_fit(self, message_id: str, settings: Settings) -> bool:
        """A message that overflowed is not worth its air time again until there is more room."""
        too_little = [room for each, room in self._overflows if each == message_id]
        return self.free_bytes(settings) > max([HEADER_BYTES, *too_little])

    def unread(self, settings: Settings) -> int:
        names = own_names(settings)
        return sum(message.to in names and not message.read for message in self.messages)

    def get(self, number: int) -> Message:
        for message in self.messages:
            if message.number == number:
                return message
        raise AllmodeError(f"There is no message {number}", "List the mailbox for the numbers.")

    def add(
        self,
        context: MailContext,
        to: str,
        text: str | bytes,
        done: Outcome | None = None,
        *,
        sender: str = "",
        kind: str = "",
        at: str = "",
        has_title: bool = False,
        message_id: str = "",
    ) -> None:
        """Without a sender it is from the operator."""
        body = text.encode(errors="replace") if isinstance(text, str) else text
        body = re.sub(rb"\r?\n", b"\r", body).removesuffix(b"\r") + b"\r"
        sender = address(sender) if sender else own_name(context.settings)
        time = context.clock.daytime().replace(microsecond=0)
        message = Message(self.next_number, time, sender, address(to), body, kind, at)
        message = replace(message, has_title=has_title, message_id=message_id)
        if not context.settings.pbbs:
            raise AllmodeError("PBBS NOT ENABLED", "Give the mailbox a size, as in PBBS 20.")
        if message.size > self.free_bytes(context.settings):
            raise AllmodeError("The mailbox is full", "Delete some messages, or raise PBBS.")
        self.next_number += 1
        self._being_written += message.size

        def written(outcome: Message | AllmodeError) -> None:
            self._being_written -= message.size
            if outcome is message:
                if message_id:
                    self._known_ids.append(message_id)
                self._show(context, (*self.messages, message), message)

        self._write(context, lambda store: store.add(message), message, written, done)

    def kill(self, context: MailContext, number: int, done: Outcome | None = None) -> None:
        def written(outcome: Message | AllmodeError) -> None:
            if isinstance(outcome, Message):
                self._show(context, tuple(m for m in self.messages if m.number != number))

        self._write(context, lambda store: store.remove(number), self.get(number), written, done)

    def read(self, context: MailContext, number: int, reader: str = "") -> Message:
        """The message, marked as read if it is for this reader: without one, the operator."""
        message = self.get(number)
        if not message.read and message.to in ({reader} if reader else own_names(context.settings)):
            marked = replace(message, read=True)
            self._show(context, tuple(marked if m is message else m for m in self.messages))
            self._write(context, lambda store: store.mark_read(number), marked)
        return message

    def _show(
        self, context: MailContext, messages: tuple[Message, ...], arrived: Message | None = None
    ) -> None:
        self.messages = messages
        context.emit(MailChanged(messages, self.unread(context.settings), arrived))

    def _write(
        self,
        context: MailContext,
        change: Callable[[Store], None],
        message: Message,
        *followers: Outcome | None,
    ) -> None:
        def tell(outcome: Message | AllmodeError) -> None:
            for follower in filter(None, followers):
                follower(outcome)

        def finished(job: Future[Any]) -> None:
            try:
                job.result()
            except AllmodeError as error:
                context.emit(Notice(error.cause, error.remedy, "error"))
                tell(error)
            else:
                tell(message)

        if store := self._store:
            context.run_job(lambda: change(store), finished)
        else:
            tell(message)
