"""GPSPORT: a GPS receiver on a serial port of its own."""

from modem.devices.wires.serial_device import SerialDevice
from modem.engine.computers.pump import Pump
from modem.engine.radios.troubles import Trouble
from modem.host.gps import GpsReader
from modem.settings.serial import GpsPortSettings, SerialSettings
from modem.station import Station


class GpsReceiver:
    """A receiver that is missing is waited for."""

    clients = ()

    def __init__(self, text: str, port: GpsPortSettings) -> None:
        self.text = text
        self._port = port
        self._wire = SerialDevice(port.device, must_open=False)
        self._trouble = Trouble("GPS receiver")

    def power_on(self, station: Station) -> None:
        self._station = station
        self._pump = Pump(self._wire, GpsReader(station, checked=self._port.checked))

    def take_in(self) -> None:
        self._wire.poll()
        self._wire.configure(SerialSettings(self._port.baud))
        self._trouble.follow(self._wire.problem, self._station.emit)
        self._pump.take_in()

    def give_out(self) -> None:
        self._pump.give_out()

    def power_off(self) -> None:
        self._pump.port.close()

    def close(self) -> None:
        self._wire.close()
