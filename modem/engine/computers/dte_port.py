"""The unit's RS-232 port, on whatever wire the settings name."""

from collections.abc import Callable

from modem.devices.wires.spec import open_wire
from modem.devices.wires.wire import Signal, Wire
from modem.engine.computers.arrivals import Arrivals
from modem.engine.computers.pump import Pump
from modem.engine.events import ClientAttached, ClientLeft
from modem.engine.radios.troubles import Trouble
from modem.engine.status import Client, DteStatus
from modem.host.line import SerialLine
from modem.host.port import READ_SIZE
from modem.modes.context import Clock
from modem.station import Station


class DtePort:
    """The wire is opened at once, unless it is given; the port speaks from `power_on`."""

    def __init__(
        self, text: str, *, must_open: bool, now: Callable[[], float], wire: Wire | None = None
    ) -> None:
        self.text = text
        self.wire = wire or open_wire(text, must_open=must_open)
        self.clients: list[Client] = []
        self._trouble = Trouble("serial port")
        self._attached = False
        self._now = now
        self._arrivals = Arrivals(self.wire, now)

    def power_on(self, station: Station, *, rts: bool = False) -> None:
        self._station = station
        from modem.host.dte import Dte  # late: every protocol comes with it

        line = SerialLine(Clock(self._now()), Clock(), self.wire.control_lines, self.wire.uart)
        line.rts = line.rts_wired = rts
        self._dte = Dte(station, autobaud=self.wire.autobaud, line=line)
        self.pump = Pump(self.wire, self._dte, self._read)
        self._dte.peer_attached(self.wire.attached)
        self._attached = self.wire.attached

    def take_in(self) -> None:
        arrivals, dte = self._arrivals, self._dte
        with arrivals.lock:
            if arrivals.waiting:  # it came before whatever the wire has to tell now
                self.pump.take_in()
            if not (arrivals.waiting and dte.room()):
                self._poll()
            self.pump.take_in()
            wanted = dte.carries_messages and self._attached
            arrivals.read_ahead(min(dte.room(), READ_SIZE) if wanted else 0)

    def _read(self, most: int) -> bytes | Signal:
        while arrival := self._arrivals.take(most):
            moment, item = arrival
            if not isinstance(item, Signal):
                self._dte.line.input_clock.now = moment
            if item:
                return item
            self._dte.receive_silence()
            most = min(most, self._dte.room())
            if not self._arrivals.waiting:
                break
        return b""

    def _poll(self) -> None:
        self.wire.poll()
        self._dte.line.uart = self.wire.uart
        self._dte.set_dtr(self.wire.dtr)
        self._trouble.follow(self.wire.problem, self._station.emit)
        if self.wire.attached != self._attached:
            self._attached = self.wire.attached
            self._arrivals.forget_signals()
            self._dte.peer_attached(self._attached)
            for client in self.clients:
                self._station.emit(ClientLeft(client))
            self.clients = [Client("DTE", self.wire.peer or self.text)] * self._attached
            for client in self.clients:
                self._station.emit(ClientAttached(client))

    def give_out(self) -> None:
        if not self._attached:
            return
        self._dte.line.output_clock.now = self._now()
        with self._arrivals.lock:
            self.wire.configure(self._dte.serial_settings)
            self.wire.write_whole(self._dte.writes_whole)
            self.pump.give_out()
            if self.wire.control_lines:
                self.wire.set_lines(cts=self._dte.cts, dcd=self._dte.dcd)

    def status(self) -> DteStatus:
        dte = self._dte
        return DteStatus(
            self.text, dte.protocol_name, self._attached, dte.line.rts, dte.cts, str(self._trouble)
        )

    def power_off(self) -> None:
        self.give_out()
        self._dte.peer_attached(False)
        self._dte.close()

    def release(self) -> Wire:
        """Give up the wire, still open."""
        with self._arrivals.lock:
            self._arrivals.read_ahead(0)
        return self.wire

    def close(self) -> None:
        self.release().close()
