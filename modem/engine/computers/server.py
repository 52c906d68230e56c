"""A TCP server for KISS or AGWPE, with many clients. A bad one harms only itself."""

import time
from pkgutil import resolve_name

from modem.devices.wires.tcp import TcpListener
from modem.engine.computers.pump import Pump
from modem.engine.events import ClientAttached, ClientLeft
from modem.engine.status import Client
from modem.events import Notice
from modem.station import Station

MOST_CLIENTS = 32
MOST_BACKLOG = 1 << 20
_STEP_SECONDS = 0.005
# By name, so that they are imported on the engine's thread and do not delay the first paint.
_PROTOCOLS = {"KISS": "modem.host.kiss:KissClient", "AGW": "modem.host.agw:AgwClient"}


class Server:
    """It listens at once, and callers wait until `power_on`."""

    def __init__(self, kind: str, text: str) -> None:
        self.text = text
        self._kind = kind
        self._listener = TcpListener(text)
        self._pumps: dict[Client, Pump] = {}
        self._full = False

    @property
    def clients(self) -> list[Client]:
        return list(self._pumps)

    def power_on(self, station: Station) -> None:
        self._protocol = resolve_name(_PROTOCOLS[self._kind])
        self._station = station

    def take_in(self) -> None:
        self._accept()
        deadline = time.monotonic() + _STEP_SECONDS
        for client, pump in sorted(self._pumps.items(), key=lambda each: each[1].moved_at):
            pump.take_in()
            if pump.port.closed or not pump.wire.attached:
                self._drop(client)
            if time.monotonic() > deadline:
                break

    def give_out(self) -> None:
        for client, pump in list(self._pumps.items()):
            pump.give_out()
            if pump.backlog > MOST_BACKLOG:
                self._drop(client)
                cause = f"The {self._kind} client at {client.address} was dropped: it does not read"
                self._station.emit(Notice(cause, "Start that program again."))

    def power_off(self) -> None:
        for client in self.clients:
            self._drop(client)

    def close(self) -> None:
        self._listener.close()
        for pump in self._pumps.values():
            pump.wire.close()

    def _accept(self) -> None:
        for _ in range(MOST_CLIENTS):
            if not (connection := self._listener.accept()):
                return
            if len(self._pumps) < MOST_CLIENTS:
                client = Client(self._kind, connection.peer)
                if client in self._pumps:
                    self._drop(client)
                self._pumps[client] = Pump(connection, self._protocol(self._station))
                self._station.emit(ClientAttached(client))
                self._full = False
                continue
            connection.close()
            if not self._full:
                self._full = True
                cause = f"A {self._kind} client was refused: {MOST_CLIENTS} are attached"
                self._station.emit(Notice(cause, "Close one of them."))

    def _drop(self, client: Client) -> None:
        pump = self._pumps.pop(client)
        pump.give_out()
        pump.port.close()
        pump.wire.close()
        self._station.emit(ClientLeft(client))
