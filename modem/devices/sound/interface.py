"""The input and the output that one audio option names, each opened and lost by itself."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from threading import Event
from typing import Generic, NamedTuple, TypeVar

from modem.devices.sound.cards import Card, Endpoint
from modem.devices.sound.names import Found, Missing, find_input, find_output, split_ends
from modem.devices.sound.stream import CannotOpen, Capture, CardStream, Playback
from modem.errors import AllmodeError

S = TypeVar("S", bound=CardStream)

PATIENCE_SECONDS = 10.0  # before a card that is silent without a fault is opened anew
STALLED_SECONDS = 3.0  # PulseAudio's null sinks pause for 2 s at a time
_PROOF_SECONDS = 0.2
_ALSA_NAME = re.compile(r"[\w:=,.-]+")


class Format(NamedTuple):
    channels: int
    buffer: float  # in seconds
    listens: bool = True  # False for the output beside an SDR


@dataclass(eq=False)
class End(Generic[S]):
    name: str
    captures: bool
    wanted: bool = True
    stream: S | None = None
    failure: AllmodeError | None = None
    extra: float = 0.0  # added to the buffer, since the card fell behind with less
    patience: float = PATIENCE_SECONDS

    @property
    def problem(self) -> AllmodeError | None:
        stream = self.stream
        if stream and (stream.ended or stream.pause > STALLED_SECONDS):
            return self.stopped()
        return None if self.proved else self.failure

    @property
    def proved(self) -> bool:
        """More has passed than fills the buffer. Opening alone does not show that a card works."""
        stream = self.stream
        return bool(stream and stream.frames > (stream.buffer + _PROOF_SECONDS) * stream.rate)

    @property
    def missing(self) -> bool:
        return self.wanted and not self.stream

    def stopped(self) -> AllmodeError:
        name = self.stream.found.name if self.stream else self.name
        subject = "The sound card" if self.captures else "The output of the sound card"
        return AllmodeError(f"{subject} {name!r} has stopped", "Plug it in again.")

    def close(self, failure: AllmodeError | None = None) -> None:
        stream, self.failure, self.stream = self.stream, failure or self.problem, None
        if stream:
            stream.close()

    def find(self, cards: Sequence[Card], others: Sequence[str]) -> Found | None:
        return (find_input if self.captures else find_output)(self.name, cards, others)

    def open(
        self, cards: Sequence[Card], others: Sequence[str], make: Callable[[Found], S]
    ) -> None:
        try:
            try:
                found = self.find(cards, others)
                self.stream = make(found) if found else None
            except Missing as missing:
                self.stream = self._open_unlisted(cards, make, missing)
        except AllmodeError as error:
            # That it has stopped says more than that it cannot be found or opened since.
            self.failure = (isinstance(error, Missing | CannotOpen) and self.failure) or error
            return
        if not self.stream:
            self.failure, self.wanted = None, False
        if self.stream and (card := self.stream.found.card).suffix.startswith("@"):
            self.name = self.stream.found.endpoint.name + card.suffix  # numbers change; ports stay

    def _open_unlisted(self, cards: Sequence[Card], make: Callable[[Found], S], why: Missing) -> S:
        """ALSA knows more names than PortAudio lists, such as `plughw:CARD=Device`."""
        name = split_ends(self.name, cards)[not self.captures]
        if not _ALSA_NAME.fullmatch(name) or not any(card.system == "ALSA" for card in cards):
            raise why
        try:
            return make(Found(Card(name, (), (), "ALSA"), Endpoint(name, (name,))))
        except CannotOpen:
            raise why from None


class Interface:
    """Two ports may share one, each with a side."""

    def __init__(self, name: str, form: Format) -> None:
        self.name, self.format = name, form
        self.input: End[Capture] = End(name, captures=True, wanted=form.listens)
        self.output: End[Playback] = End(name, captures=False)
        self.tried = Event()

    @property
    def ends(self) -> tuple[End[Capture], End[Playback]]:
        return self.input, self.output

    @property
    def problem(self) -> AllmodeError | None:
        return self.input.problem or self.output.problem

    @property
    def mistake(self) -> AllmodeError | None:
        """What should keep allmode from starting. An output that is in use should not."""
        heard, sent = (None if end.stream else end.failure for end in self.ends)
        return heard or (None if isinstance(sent, CannotOpen) else sent)

    def open(
        self, cards: Sequence[Card], others: Sequence["Interface"], on_audio: Callable[[], None]
    ) -> None:
        channels, buffer, listens = self.format
        if self.input.missing:
            names = [other.input.name for other in others]
            self.input.open(cards, names, lambda found: Capture(found, channels, buffer, on_audio))
        if self.output.missing and not (listens and self.input.missing):
            names, buffer = [other.output.name for other in others], buffer + self.output.extra
            self.output.open(cards, names, lambda found: Playback(found, channels, buffer))
            if not (listens or self.output.wanted):
                self.output.failure = AllmodeError(
                    f"The sound card {self.name!r} has no output", "Choose one that has."
                )
