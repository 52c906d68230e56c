"""The messages sent and received, oldest first."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from modem.events import Event
from modem.modes.messaging.events import ConversationsChanged, State, TextMessage

MOST_MESSAGES = 500


class Conversations:
    def __init__(self, emit: Callable[[Event], None]) -> None:
        self.messages: tuple[TextMessage, ...] = ()
        self._emit = emit

    def of(self, correspondent: str) -> list[TextMessage]:
        return [each for each in self.messages if each.correspondent == correspondent]

    def restore(self, messages: Iterable[TextMessage]) -> None:
        """Nothing that was under way goes out again unasked."""
        self._keep(
            replace(each, state=State.UNANSWERED) if each.state is State.SENDING else each
            for each in list(messages)[-MOST_MESSAGES:]
        )

    def add(self, message: TextMessage) -> None:
        """When full, the longest conversation gives way, so that one sender cannot oust all."""
        messages = list(self.messages)
        if len(messages) >= MOST_MESSAGES:
            settled = [each for each in messages if each.state is not State.SENDING]
            [(longest, _)] = Counter(each.correspondent for each in settled).most_common(1)
            messages.remove(next(each for each in settled if each.correspondent == longest))
        self._keep((*messages, message))

    def update(self, old: TextMessage, new: TextMessage) -> None:
        self._keep(new if each is old else each for each in self.messages)

    def mark_read(self, correspondent: str) -> None:
        self.mark(correspondent, State.UNREAD, State.READ)

    def mark(self, correspondent: str, old: State, new: State) -> int:
        """Without a correspondent, in every conversation. Returns how many messages changed."""
        found = {
            id(each)
            for each in self.messages
            if each.state is old and correspondent in ("", each.correspondent)
        }
        if found:
            self._keep(replace(m, state=new) if id(m) in found else m for m in self.messages)
        return len(found)

    def delete(self, correspondent: str) -> None:
        self._keep(each for each in self.messages if each.correspondent != correspondent)

    def _keep(self, messages: Iterable[TextMessage]) -> None:
        self.messages = tuple(messages)
        self._emit(ConversationsChanged(self.messages))
