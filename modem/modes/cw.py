"""Morse code on the HF port."""

from typing import ClassVar

from modem.codes.morse import MorseDecoder, MorseEncoder, Script
from modem.dsp.audio import Samples, Transmission, silence
from modem.dsp.cw.fist import Fist
from modem.dsp.cw.receiver import MorseReceiver
from modem.dsp.cw.sender import checked_speed
from modem.modes.base import ModeStatus
from modem.modes.keyboard import KeyboardMode
from modem.modes.radio import Radio
from modem.settings.kinds import TONE

_SCRIPTS = {2: Script.CYRILLIC, 3: Script.CYRILLIC, 4: Script.KANA, 5: Script.KANA}
_CODES_IN_LATIN = (3, 5)
_WPM_PER_SPEED_KEY = 5
_LEADER_SECONDS = 0.05  # for the radio's relays to close
_IDLE_SECONDS = 0.02


class CwMode(KeyboardMode):
    """`wpm` is the speed of sending; the receiver finds the other station's by itself."""

    speed_keys: ClassVar = {digit % 10: f"{5 * digit} words a minute" for digit in range(1, 11)}

    def __init__(self, radio: Radio, wpm: float | None = None) -> None:
        super().__init__(radio)
        self.wpm = checked_speed(self.settings.cwspeed if wpm is None else wpm)
        self._in_word = False
        self._choose_alphabet()
        self.retune(self.settings.cwtone)

    def receive(self, samples: Samples) -> None:
        receiver = self._receiver
        receiver.afc, receiver.squelch = self.settings.afc, self.settings.sqlevel
        receiver.effort = self.radio.effort
        self._print("".join(map(self._decoder.decode, receiver.feed(samples))))

    def tick(self) -> None:
        self.key_up()

    def setting_changed(self, name: str) -> None:
        if name == "code":
            self._choose_alphabet()
        elif name == "cwspeed":
            self.set_speed(self.settings.cwspeed)
        elif name in ("cwtone", "cwband"):
            self.retune(self.settings.cwtone if name == "cwtone" else self.tone)

    def retune(self, centre_hz: float) -> None:
        self.tone: float = min(max(centre_hz, TONE.allowed[0]), TONE.allowed[-1])
        self._receiver = MorseReceiver(
            self.tone,
            knows=lambda pattern: self._decoder.knows(pattern),
            band_hz=self.settings.cwband,
            wpm=self.wpm,
        )

    def speed_key(self, digit: int) -> str:
        return super().speed_key(_WPM_PER_SPEED_KEY * (digit or 10))

    def set_speed(self, value: float) -> None:
        self.wpm = checked_speed(value)
        self._receiver.fist, self._receiver.locked = Fist.even(self.wpm), False

    def force_letters(self) -> None:
        """LOCK holds the speed being received, until a change of speed or a return to receive."""
        self._receiver.locked = True

    def receive_now(self) -> None:
        super().receive_now()
        self.set_speed(self.wpm)

    @property
    def banner(self) -> str:
        return f"{self.wpm:.0f}-{self._receiver.fist.wpm:.0f}"

    def status(self) -> ModeStatus:
        return ModeStatus(
            f"CW {self.banner}",
            (self.tone,),
            1 / self._receiver.fist.unit,
            "sending" if self.transmitter.busy else "",
            receiving=self._receiver.carrier,
            connected=self._receiver.locked,
            pending=bool(self.typed),
        )

    def has_code(self, character: str) -> bool:
        return self._encoder.has_code(character)

    def transmission(self) -> Transmission:
        self._encoder = MorseEncoder(self._script)
        self._print(" ")  # else the gap is noticed later, in the middle of our own text
        yield silence(_LEADER_SECONDS)
        while self.transmitting:
            if character := self.next_character():
                sender = self.morse_sender(self.tone, self.wpm)
                yield from sender.patterns(self._encoder.encode(character))
                self.show_sent(character.upper())
            else:
                yield silence(_IDLE_SECONDS)
        yield from self.identification(self.tone)

    def _print(self, text: str) -> None:
        if text := text if self._in_word else text.lstrip(" "):
            self._in_word = not text.endswith(" ")
            self.show(text)

    def _choose_alphabet(self) -> None:
        self._script = _SCRIPTS.get(self.settings.code, Script.LATIN)
        self._encoder = MorseEncoder(self._script)
        self._decoder = MorseDecoder(self._script, in_latin=self.settings.code in _CODES_IN_LATIN)
