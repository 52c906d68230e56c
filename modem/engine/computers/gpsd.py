"""GPSD: a GPS receiver that gpsd shares with other programs."""

from modem.devices.address import Address
from modem.devices.wires.tcp_client import TcpClient
from modem.engine.radios.troubles import Trouble
from modem.host.gps import GpsReader
from modem.station import Station

_WATCH = b'?WATCH={"enable":true,"nmea":true};\n'  # it translates binary receivers too


class Gpsd:
    clients = ()

    def __init__(self, text: str) -> None:
        self.text = text
        self._client = TcpClient("gpsd", Address.parse(text), silent_seconds=60, longest_wait=30)
        self._trouble = Trouble("GPS receiver")

    def power_on(self, station: Station) -> None:
        self._station = station
        self._reader = GpsReader(station)

    def take_in(self) -> None:
        client = self._client
        if client.poll(self._station.clock.now):
            client.write(_WATCH)
        if data := client.read():
            self._reader.receive(data)
        if b"$G" in data:  # without a receiver, gpsd still greets us
            client.problem = None
        self._trouble.follow(client.problem, self._station.emit)

    def give_out(self) -> None:
        """GPSINIT is not sent, since gpsd looks after the receiver."""

    def power_off(self) -> None:
        self._reader.close()

    def close(self) -> None:
        self._client.close()
