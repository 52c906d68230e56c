"""What RTTY, ASCII, CW and AMTOR share: type-ahead, the operator's keys and running text."""

import unicodedata
from dataclasses import dataclass

from modem.codes.ascii import AsciiDecoder
from modem.codes.lineends import LineEnds
from modem.codes.spelling import spell
from modem.declaration import Ability
from modem.dsp.audio import Transmission
from modem.dsp.cw.sender import MorseSender
from modem.errors import AllmodeError
from modem.events import Event, Notice, TextReceived, TextSent
from modem.modes.base import Mode
from modem.modes.radio import Radio
from modem.modes.typeahead import MOST_CHARACTERS, TypeAhead
from modem.ports import Port

_MOST_NAMED_IN_NOTICE = 8
# Room is kept back for spellings that are longer than what was typed.
_MOST_ASKED_FOR = MOST_CHARACTERS // 8


@dataclass(frozen=True)
class ReturnedToReceive(Event):
    """The RECEIVE or CWID character has had its turn; a PK-232 then goes back to `cmd:`."""

    port: Port


class KeyboardMode(Mode):
    """A mode that sends has `has_code` and `transmission`, which draws on `next_character`."""

    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.typed = TypeAhead()
        self.transmitting = False
        self.finishing = False  # return to receive once the type-ahead is empty
        self.identifying = False  # and send the call sign in Morse first
        self._bytes = AsciiDecoder()
        self._after_return = False
        self._line_ends = LineEnds()

    @property
    def can_send(self) -> bool:
        return self.has(Ability.KEYBOARD)

    # For the operator

    def send(self, data: bytes) -> None:
        """Type UTF-8; a byte that is not is taken as Latin-1."""
        self.type_text(self._bytes.text(data))

    def type_text(self, text: str) -> None:
        if not self.can_send:
            super().send(b"")
        spellings = [(c, self._spell(c)) for c in unicodedata.normalize("NFC", text)]
        accepted = "".join(spelling or "" for _, spelling in spellings)
        if len(accepted) > self.typed.room:
            raise AllmodeError(
                f"The type-ahead holds no more than {MOST_CHARACTERS} characters",
                "Send what is waiting first, or clear it.",
            )
        self.typed.add(accepted)
        if refused := list(dict.fromkeys(c for c, spelling in spellings if spelling is None)):
            named = " ".join(map(repr, refused[:_MOST_NAMED_IN_NOTICE]))
            cause = f"{self.name.upper()} has no code for {named}; the rest will be sent"
            self.context.emit(Notice(cause, "Spell it out, or see HELP CODE for other alphabets."))

    def room(self) -> int:
        return max(_MOST_ASKED_FOR - len(self.typed), 0)

    @property
    def waiting(self) -> str:
        return str(self.typed)

    def backspace(self) -> bool:
        """Take back the last character typed, if it has not left yet."""
        return self.typed.backspace()

    def clear(self) -> None:
        self.typed.clear()

    def transmit(self) -> None:
        if not self.can_send:
            super().send(b"")
        self.transmitting, self.finishing, self.identifying = True, False, False
        self.key_up()

    def receive_now(self) -> None:
        """What has not been sent goes on waiting."""
        self.transmitter.abort()
        self.abort()

    def receive_when_empty(self) -> None:
        self.typed.release()
        self.finishing = self.transmitting

    def toggle_invert(self) -> bool:
        self.settings.invert = not self.settings.invert
        return self.settings.invert

    def next_shift(self) -> str:
        raise AllmodeError(f"{self.name.upper()} has no shift", "Use it in RTTY, ASCII or AMTOR.")

    def speed_key(self, digit: int) -> str:
        """Change speed as Ctrl-C and a digit does, and return the new `banner`."""
        self.set_speed(digit)
        return self.banner

    def set_speed(self, value: float) -> None:
        raise AllmodeError(f"{self.name.upper()} has one speed", "Use it in RTTY, ASCII or CW.")

    def force_letters(self) -> None:
        """LOCK."""

    def force_figures(self) -> None:
        """NUMS."""

    @property
    def banner(self) -> str:
        """What a KAM shows on entering the mode or changing speed, without its dashes."""
        return self.name.upper()

    def abort(self) -> None:
        self.transmitting = self.finishing = self.identifying = False

    # For subclasses

    def has_code(self, character: str) -> bool:
        return False

    def transmission(self) -> Transmission:
        """Audio for as long as `transmitting` is true."""
        raise NotImplementedError

    def key_up(self) -> None:
        """Start the `transmission` if it is wanted and the transmitter is free."""
        if self.transmitting and not self.transmitter.busy:
            self.transmitting = self.transmitter.start(self.transmission())

    def next_character(self) -> str:
        """The next to go on the air, or nothing; a line feed ends a line.

        Acts on the embedded characters, and clears `transmitting` when it is time to stop.
        """
        settings = self.settings
        whole_words = settings.wordout and not self.finishing
        while character := self.typed.take(whole_words=whole_words):
            code = ord(character) or None
            if code in (settings.receive, settings.cwid):
                self.transmitting, self.identifying = False, code == settings.cwid
                self.context.emit(ReturnedToReceive(self.port))
                return ""
            if code == settings.hereis:
                self.typed.put_first(self.sendable(settings.aab))
            elif code == settings.time:
                form = "%d-%b-%y %H:%M:%S" if settings.daystamp else "%H:%M:%S"
                self.typed.put_first(
                    self.sendable(self.context.clock.daytime().strftime(form).upper())
                )
            else:
                return character
        if self.finishing:
            self.transmitting = self.finishing = False
        return ""

    def sendable(self, text: str) -> str:
        """Stored text in this mode's characters; embedded characters have no power there."""
        plain = (c for c in text.replace("\r", "\n") if not self._is_embedded(c))
        return "".join(spell(c, self.has_code) or "" for c in plain)

    @property
    def answerback(self) -> str:
        return self.sendable(self.settings.aab or str(self.settings.mycall[self.port] or ""))

    def morse_sender(self, tone: float, wpm: float) -> MorseSender:
        least = self.settings.behaviour.slowest_character_wpm
        return MorseSender(tone, wpm, weight=self.settings.mweight, character_wpm=least)

    def identification(self, tone: float) -> Transmission:
        """The call sign in Morse, if the CWID character asked for it."""
        call = self.settings.mycall[self.port]
        if self.identifying and call:
            self.identifying = False
            yield from self.morse_sender(tone, self.settings.cwspeed).text(f" {call.base}")

    def show(self, text: str) -> None:
        """Pass on received text."""
        self.show_received(text, text.encode(errors="replace"))

    def show_received(self, text: str, data: bytes) -> None:
        if text or data:
            self.context.emit(TextReceived(self.port, self._line_ends.convert(text), data))

    def show_sent(self, text: str) -> None:
        if text:
            self.context.emit(TextSent(self.port, text))

    def _is_embedded(self, character: str) -> bool:
        settings = self.settings
        embedded = (settings.receive, settings.cwid, settings.hereis, settings.time)
        return character != "\0" and ord(character) in embedded

    def _spell(self, character: str) -> str | None:
        after_return, self._after_return = self._after_return, character == "\r"
        if character in "\r\n":
            return "" if after_return and character == "\n" else "\n"
        return character if self._is_embedded(character) else spell(character, self.has_code)
