"""CWID: the call sign in Morse, between a device's messages."""

from modem.ax25.access import STEP_SECONDS
from modem.dsp.audio import KeyLine, Transmission, silence
from modem.modes.packet.channel import MORSE_WPM
from modem.modes.radio import Radio

_LULL_SECONDS = 2  # by then, an answer to our last message has begun
_PATIENCE_SECONDS = 20  # with a link that has no such lull
_TONE_HZ = 800  # outside both modems' tones, so that no device is given it as data


class Identifier:
    """A station that has sent no data since it last identified stays silent."""

    def __init__(self, radio: Radio) -> None:
        self._port = radio.port
        self._settings = radio.context.settings
        self._clock = radio.context.clock
        self._since: float | None = None
        self._busy_at = 0.0

    def sent(self) -> None:
        if self._since is None or not self._settings.cwid_interval.every:
            self._since = self._clock.now
        self.heard()

    def heard(self) -> None:
        self._busy_at = self._clock.now

    @property
    def due(self) -> bool:
        minutes, now = self._settings.cwid_interval.steps, self._clock.now
        if self._since is None or not minutes or not self._settings.mycall[self._port]:
            return False
        late = now - self._since - 60 * minutes
        return late >= (0 if now - self._busy_at >= _LULL_SECONDS else _PATIENCE_SECONDS)

    def take_call(self) -> str:
        self._since, call = None, self._settings.mycall[self._port]
        return call.base if call else ""

    def transmission(self) -> Transmission:
        from modem.dsp.cw.sender import MorseSender

        pieces = MorseSender(_TONE_HZ, MORSE_WPM).text(self.take_call())
        yield silence(self._settings.txdelay[self._port] * STEP_SECONDS)
        yield from (piece for piece in pieces if not isinstance(piece, KeyLine))
