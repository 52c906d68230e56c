"""RTTY and ASCII: start-stop teleprinter signals on the HF port."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, ClassVar

from modem.codes.ascii import AsciiDecoder
from modem.codes.baudot import LTRS, WRU, BaudotDecoder, BaudotEncoder, Shift
from modem.dsp.audio import KeyLine, Samples, Transmission
from modem.dsp.teleprinter.receiver import AsyncReceiver
from modem.dsp.teleprinter.sender import AsyncSender
from modem.dsp.teleprinter.signal import BAUDOT_FRAMING, AsyncSignal, Framing, exact_baud
from modem.errors import AllmodeError
from modem.events import Notice, TextSent
from modem.modes.base import ModeStatus
from modem.modes.fsk import AutoStart, FskMode, baudot_options
from modem.modes.radio import Radio
from modem.settings.model import Settings
from modem.signals.base import SignalOptions

SPEED_KEYS = dict(enumerate((45, 50, 57, 75, 100, 110, 150, 200, 300), 1))
_LEAST_LEADER_BITS, _TAIL_BITS = 2, 2
_FASTEST_WITH_TWO_STOP_BITS = 110
_SECONDS_BETWEEN_ANSWERBACKS = 10
_HIGHEST_ASCII, _LONGEST_UTF8 = 0x7F, 4


class TeleprinterMode(FskMode):
    """A subclass supplies the alphabet."""

    speed_parameter: ClassVar[str]
    speed_keys: ClassVar = {digit: f"{baud} baud" for digit, baud in SPEED_KEYS.items()}

    def __init__(self, radio: Radio, baud: float | None = None) -> None:
        super().__init__(radio)
        self.baud = getattr(self.settings, self.speed_parameter) if baud is None else baud
        self._signal = AsyncSignal(exact_baud(self.baud), *self.tones, self._framing(self.baud))
        self._receiver = AsyncReceiver(self._signal.inverted(self.settings.invert))
        self._autostart = AutoStart()
        self._may_answer_at = 0.0

    @classmethod
    def prepare(cls, settings: Settings, signal: SignalOptions) -> dict[str, Any]:
        assert signal.baud
        settings.set(cls.speed_parameter, round(signal.baud))
        return super().prepare(settings, signal) | {"baud": signal.baud}

    def receive(self, samples: Samples) -> None:
        settings, receiver = self.settings, self._receiver
        receiver.afc, receiver.squelch = settings.afc, settings.sqlevel
        receiver.effort = self.radio.effort
        text, data = self._decode(receiver.feed(samples))
        self._autostart.listen(self.now, signal=receiver.carrier or bool(text))
        if settings.autostrt:
            call = settings.mycall[self.port]
            text = self._autostart.filter(text, call.base if call else "")
            data = text.encode()
        if WRU in text:
            self._answer_back()
        self.show_received(text.replace(WRU, ""), data.replace(WRU.encode(), b""))

    def tick(self) -> None:
        self.key_up()

    def setting_changed(self, name: str) -> None:
        super().setting_changed(name)
        if name == self.speed_parameter:
            self._try(lambda: self.speed_key(0))
        elif name == "invert":
            self.tones_changed()

    def tones_changed(self) -> None:
        mark, space = self.tones
        self._try(lambda: self._use(replace(self._signal, mark=mark, space=space)))

    def speed_key(self, digit: int) -> str:
        return super().speed_key(
            SPEED_KEYS.get(digit, getattr(self.settings, self.speed_parameter))
        )

    def set_speed(self, value: float) -> None:
        self._use(replace(self._signal, baud=exact_baud(value), framing=self._framing(value)))
        self.baud = value

    @property
    def banner(self) -> str:
        return f"{self.name.upper()} {self.baud:g}"

    def status(self) -> ModeStatus:
        heard = self._receiver.signal
        label = f"{self.banner}/{abs(heard.mark - heard.space):.0f}"
        return ModeStatus(
            label + " INV" * self.settings.invert,
            (heard.mark, heard.space),
            heard.baud,
            "sending" if self.transmitter.busy else "",
            receiving=self._receiver.carrier,
            pending=bool(self.typed),
        )

    def transmission(self) -> Transmission:
        sender = AsyncSender(self._outgoing)
        yield from self._opening(sender)
        while self.transmitting:
            sender.signal = self._outgoing
            if character := self.next_character():
                yield from self._character(sender, character)
            elif self.transmitting and self.settings.diddle:
                yield from self._keyed(sender, self._diddle())
            else:
                yield sender.idle(1 / sender.signal.baud)
        yield from self._closing(sender)
        yield from self.identification(sender.signal.mark)

    @property
    def _outgoing(self) -> AsyncSignal:
        return self._signal.inverted(self.settings.txrev)

    @property
    def _line_active_on_mark(self) -> bool:
        return self.settings.fskinv != self.settings.txrev

    def _try(self, change: Callable[[], object]) -> None:
        """A setting that cannot be used is reported, and the signal stays as it was."""
        try:
            change()
        except AllmodeError as error:
            self.context.emit(Notice(error.cause, error.remedy))

    def _use(self, signal: AsyncSignal) -> None:
        self._signal = signal
        if (heard := signal.inverted(self.settings.invert)) != self._receiver.signal:
            self._receiver = AsyncReceiver(heard)

    def _opening(self, sender: AsyncSender) -> Transmission:
        leader_seconds = self.settings.txdelay[self.port] / 100
        yield KeyLine(self._line_active_on_mark)
        yield sender.rise()
        yield sender.idle(max(leader_seconds, _LEAST_LEADER_BITS / sender.signal.baud))

    def _closing(self, sender: AsyncSender) -> Transmission:
        yield sender.idle(_TAIL_BITS / sender.signal.baud)
        yield sender.fall()
        yield KeyLine(False)

    def _character(self, sender: AsyncSender, character: str) -> Transmission:
        yield from self._keyed(sender, self._encode(self.on_air(character)))
        self._echo(character)

    def _keyed(self, sender: AsyncSender, codes: Iterable[int]) -> Transmission:
        for code in codes:
            yield from sender.keyed(code, active_on_mark=self._line_active_on_mark)

    def _answer_back(self) -> None:
        """The type-ahead stays where it is: nobody may be at the keyboard."""
        settings = self.settings
        if settings.wru and settings.aab and self.now >= self._may_answer_at:
            self._may_answer_at = self.now + _SECONDS_BETWEEN_ANSWERBACKS
            self.transmitter.start(self._answerback(self.sendable(f"\n{settings.aab}\n")))

    def _answerback(self, text: str) -> Transmission:
        sender = AsyncSender(self._outgoing)
        yield from self._opening(sender)
        for character in text:
            yield from self._character(sender, character)
        yield from self._closing(sender)

    def _framing(self, baud: float) -> Framing:
        raise NotImplementedError

    def _decode(self, codes: bytes) -> tuple[str, bytes]:
        """As text, and as bytes for a terminal."""
        raise NotImplementedError

    def _encode(self, text: str) -> Iterable[int]:
        raise NotImplementedError

    def _diddle(self) -> Iterable[int]:
        raise NotImplementedError

    def _echo(self, character: str) -> None:
        raise NotImplementedError


class RttyMode(TeleprinterMode):
    speed_parameter = "rbaud"

    def __init__(self, radio: Radio, baud: float | None = None) -> None:
        super().__init__(radio, baud)
        self._decoder = BaudotDecoder(baudot_options(self.settings))
        self._encoder = BaudotEncoder(self._decoder.options)

    def setting_changed(self, name: str) -> None:
        super().setting_changed(name)
        self._decoder.options = self._encoder.options = baudot_options(self.settings)

    def has_code(self, character: str) -> bool:
        return self._encoder.has_code(character)

    def force_letters(self) -> None:
        self._decoder.shift = Shift.LETTERS

    def force_figures(self) -> None:
        self._decoder.shift = Shift.FIGURES

    def _opening(self, sender: AsyncSender) -> Transmission:
        self._encoder.shift = None  # others have been heard since we last sent
        return super()._opening(sender)

    def _framing(self, baud: float) -> Framing:
        return BAUDOT_FRAMING

    def _decode(self, codes: bytes) -> tuple[str, bytes]:
        text = "".join(self._decoder.decode(code ^ self.settings.bitinv) for code in codes)
        return text, text.encode()

    def _encode(self, text: str) -> Iterable[int]:
        return self._encoder.encode(text)

    def _diddle(self) -> Iterable[int]:
        self._encoder.shift = Shift.LETTERS
        return [LTRS]

    def _echo(self, character: str) -> None:
        self.show_sent(character if character == "\n" else self._encoder.as_printed(character))


class AsciiMode(TeleprinterMode):
    """Eight data bits unless `framing` is given. The eighth is used only under 8BITCONV."""

    speed_parameter = "ascbaud"

    def __init__(self, radio: Radio, baud: float | None = None, framing: str = "") -> None:
        self._chosen_framing = Framing.parse(framing) if framing else None
        super().__init__(radio, baud)
        self._decoder, self._echo_decoder = AsciiDecoder(), AsciiDecoder()

    @classmethod
    def prepare(cls, settings: Settings, signal: SignalOptions) -> dict[str, Any]:
        return super().prepare(settings, signal) | {"framing": signal.framing}

    def send(self, data: bytes) -> None:
        """Eight-bit codes go out as they are, whatever alphabet they belong to."""
        if self._highest_code > _HIGHEST_ASCII:
            self.type_text(data.decode("ascii", "surrogateescape"))
        else:
            super().send(data)

    @property
    def waiting(self) -> str:
        return AsciiDecoder().text(self._encode(str(self.typed)), last=True)

    def backspace(self) -> bool:
        """Takes back all the codes of a UTF-8 character."""
        tail = str(self.typed)[-_LONGEST_UTF8:]
        last = self._encode(tail).decode(errors="surrogateescape")[-1:]
        for _ in range(1 if tail.endswith(last) else len(last.encode())):
            self.typed.backspace()
        return bool(tail)

    def has_code(self, character: str) -> bool:
        try:
            return max(self._encode(character)) <= self._highest_code
        except UnicodeEncodeError:
            return False

    @property
    def _highest_code(self) -> int:
        return (1 << min(self._signal.framing.data_bits, 7 + self.settings.eightbitconv)) - 1

    def _framing(self, baud: float) -> Framing:
        stop_bits = 2 if baud <= _FASTEST_WITH_TWO_STOP_BITS else 1
        return self._chosen_framing or Framing(8, "N", stop_bits)

    def _decode(self, codes: bytes) -> tuple[str, bytes]:
        data = bytes(code & self._highest_code for code in codes).replace(b"\0", b"")
        return self._decoder.text(data), data

    def _encode(self, text: str) -> bytes:
        return text.encode(errors="surrogateescape")

    def _diddle(self) -> Iterable[int]:
        return [0]

    def _echo(self, character: str) -> None:
        if data := self._encode(character).replace(b"\0", b""):
            self.context.emit(TextSent(self.port, self._echo_decoder.text(data), data))
