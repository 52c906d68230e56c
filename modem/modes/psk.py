"""PSK31 and PSK63 on the HF port."""

from typing import Any, ClassVar

from modem.codes import varicode
from modem.codes.ascii import AsciiDecoder
from modem.dsp.audio import Samples, Transmission
from modem.dsp.psk.receiver import PskReceiver
from modem.dsp.psk.sender import PskSender
from modem.dsp.psk.signal import BAUDS, psk_signal
from modem.modes.base import ModeStatus
from modem.modes.keyboard import KeyboardMode
from modem.modes.radio import Radio
from modem.settings.kinds import TONE
from modem.settings.model import Settings
from modem.signals.base import SignalOptions

_SPEED_KEYS = dict(enumerate(BAUDS, 1))


class PskMode(KeyboardMode):
    """It sends at the marker's pitch, wherever AFC has found the other station."""

    speed_keys: ClassVar = {key: psk_signal(baud=baud).name for key, baud in _SPEED_KEYS.items()}

    def __init__(self, radio: Radio, baud: float | None = None) -> None:
        super().__init__(radio)
        self._receiver = PskReceiver(psk_signal(baud=baud))
        self._varicode, self._text = varicode.VaricodeDecoder(), AsciiDecoder()

    @classmethod
    def prepare(cls, settings: Settings, signal: SignalOptions) -> dict[str, Any]:
        return {"baud": signal.baud}

    def receive(self, samples: Samples) -> None:
        receiver = self._receiver
        receiver.afc, receiver.squelch = self.settings.afc, self.settings.sqlevel
        data = self._varicode.feed(receiver.feed(samples)).replace(b"\0", b"")
        self.show_received(self._text.text(data), data)

    def tick(self) -> None:
        self.key_up()

    def retune(self, centre_hz: float) -> None:
        tone = min(max(centre_hz, TONE.allowed[0]), TONE.allowed[-1])
        self._receiver = PskReceiver(self._receiver.signal._replace(tone=tone))

    def speed_key(self, digit: int) -> str:
        return super().speed_key(round(_SPEED_KEYS.get(digit, BAUDS[0])))

    def set_speed(self, value: float) -> None:
        self._receiver = PskReceiver(psk_signal(self._receiver.signal.tone, value))

    @property
    def banner(self) -> str:
        return self._receiver.signal.name

    def status(self) -> ModeStatus:
        signal = self._receiver.signal
        return ModeStatus(
            signal.name,
            (signal.tone,),
            signal.baud,
            "sending" if self.transmitter.busy else "",
            receiving=self._receiver.carrier,
            pending=bool(self.typed),
            phase_keyed=True,
        )

    def has_code(self, character: str) -> bool:
        return character.isascii() or character.isprintable()

    def transmission(self) -> Transmission:
        sender = PskSender(self._receiver.signal)
        yield sender.opening()
        while self.transmitting:
            sender.signal = self._receiver.signal
            if character := self.next_character():
                yield sender.bits(varicode.encode(character.replace("\n", "\r\n").encode()))
                self.show_sent(character)
            else:
                yield sender.bits("0")
        yield sender.closing()
        yield from self.identification(sender.signal.tone)
