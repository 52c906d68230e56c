"""The unit's RS-232 port, on whatever wire the settings name."""

from modem.devices.wires.spec import open_wire
from modem.devices.wires.wire import Wire
from modem.engine.computers.pump import Pump
from modem.engine.events import ClientAttached, ClientLeft
from modem.engine.radios.troubles import Trouble
from modem.engine.status import Client, DteStatus
from modem.station import Station


class DtePort:
    """The wire is opened at once; the port speaks from `power_on`."""

    def __init__(self, text: str, *, must_open: bool) -> None:
        self.text = text
        self.wire: Wire = open_wire(text, must_open=must_open)
        self.clients: list[Client] = []
        self._trouble = Trouble("serial port")
        self._attached = False

    def power_on(self, station: Station) -> None:
        self._station = station
        from modem.host.dte import Dte  # late: every protocol comes with it

        self._dte = Dte(station, control_lines=self.wire.control_lines, autobaud=self.wire.autobaud)
        self.pump = Pump(self.wire, self._dte)
        self._dte.peer_attached(self.wire.attached)
        self._attached = self.wire.attached

    def take_in(self) -> None:
        self.wire.poll()
        self._trouble.follow(self.wire.problem, self._station.emit)
        if self.wire.attached != self._attached:
            self._attached = self.wire.attached
            self._dte.peer_attached(self._attached)
            for client in self.clients:
                self._station.emit(ClientLeft(client))
            self.clients = [Client("DTE", self.wire.peer or self.text)] * self._attached
            for client in self.clients:
                self._station.emit(ClientAttached(client))
        self.pump.take_in()

    def give_out(self) -> None:
        if not self._attached:
            return
        self.wire.configure(self._dte.serial_settings)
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

    def close(self) -> None:
        self.wire.close()
