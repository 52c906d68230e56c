"""A serial device for the bench test, plugged into a simulated station."""

from app.wizards.bench import Bench
from modem.declaration import Ability
from modem.host.dte import Dte
from modem.host.port import READ_SIZE
from modem.station import Station


class Device:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._port = Dte(station, control_lines=True)
        self._received = b""
        self.word_mask = (1 << self._port.serial_settings.bits) - 1

    @property
    def finished(self) -> bool:
        """A plain modem does not listen before it sends, so the far device waits for this."""
        radio = self._station.radios.vhf
        return not (radio.mode.has(Ability.UNFRAMED) and radio.transmitter.busy)

    def read(self) -> bytes:
        """All that has come so far."""
        self._received += self._port.take_output(READ_SIZE)
        return self._received

    def write(self, data: bytes, bench: Bench) -> None:
        self._port.set_rts(True)
        bench.wait(lambda: self._port.cts, 5, "CTS did not follow RTS.")
        self._port.receive(data)
        self._port.set_rts(not self._station.radios.vhf.mode.has(Ability.UNFRAMED))
