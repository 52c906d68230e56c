"""Keying by RTS and DTR. One serial port can serve two lines, one on each pin."""

import struct
import sys
from contextlib import suppress
from threading import RLock

import serial

from modem.devices.keying import guard
from modem.devices.keying.line import Line
from modem.devices.keying.spec import SerialSpec
from modem.devices.serial_ports import SerialName, serial_error

_INPUTS = {"CTS": "cts", "DSR": "dsr", "DCD": "cd"}

if sys.platform == "win32":
    _LocalPort = serial.Serial  # Windows gives a port to one program at a time
else:
    import fcntl
    import termios

    class _LocalPort(serial.Serial):
        """Leaves the speed and the data to a CAT program, and keeps later programs out."""

        def _reconfigure_port(self, force_update: bool = False) -> None:
            assert self.fd is not None
            fcntl.flock(self.fd, fcntl.LOCK_EX | fcntl.LOCK_NB)

        def _reset_input_buffer(self) -> None: ...

        def claim(self, pins: dict[str, bool]) -> guard.Guard:
            """`pins` has the level that keys for each pin of one line."""
            port = self.fileno()
            fcntl.ioctl(port, termios.TIOCEXCL)
            with suppress(termios.error):
                modes = termios.tcgetattr(port)
                modes[2] |= termios.CLOCAL | termios.HUPCL  # DCD may be a squelch line
                if not any(pins.values()):
                    modes[2] &= ~termios.HUPCL  # dropping the pins on closing would key
                if "rts" in pins:
                    modes[2] &= ~termios.CRTSCTS  # else the driver raises RTS when it likes
                modes[3] &= ~termios.ECHO  # else a radio's CAT reports go back to it as orders
                termios.tcsetattr(port, termios.TCSANOW, modes)
            bits = {"rts": termios.TIOCM_RTS, "dtr": termios.TIOCM_DTR}
            to_rest = [
                (termios.TIOCMBIC if level else termios.TIOCMBIS, [*struct.pack("I", bits[pin])])
                for pin, level in pins.items()
            ]
            admit = (termios.TIOCNXCL, [0])
            return guard.Guard(guard.control, port, *to_rest, admit, shares=[port], holds=True)

        def close(self) -> None:
            if self.is_open:  # the ban would last for as long as another program has the port
                with suppress(OSError):
                    fcntl.ioctl(self.fileno(), termios.TIOCNXCL)
            super().close()


class SharedPort:
    def __init__(self, name: str) -> None:
        self.name = SerialName(name)
        self.lock = RLock()
        self.at_rest: dict[str, bool] = {}
        self.port: serial.Serial | None = None
        self.users = 0


class SerialPins(Line):
    poll_seconds = 0.05

    def __init__(self, spec: SerialSpec, shared: SharedPort) -> None:
        self._spec = spec
        self._shared = shared
        self._port: serial.Serial | None = None
        shared.at_rest |= {pin: not level for pin, level in spec.pins}

    def open(self) -> None:
        shared = self._shared
        with shared.lock:
            if not shared.users:
                shared.port = shared.name.open(_LocalPort, **shared.at_rest)
            shared.users += 1
            self._port = shared.port
        self.write(False)
        if sys.platform != "win32" and isinstance(self._port, _LocalPort):
            self.guard = self._port.claim(dict(self._spec.pins))
        self.set(False)

    def write(self, keyed: bool) -> None:
        try:
            for pin, level in self._spec.pins:
                setattr(self._port, pin, level == keyed)
        except (OSError, ValueError) as error:
            raise serial_error(self._spec.device, error) from error

    def check(self, keyed: bool) -> None:
        # Every open raises both pins, and neither root nor an earlier user can be kept out.
        if "://" not in self._spec.device:  # a network port has one client, and answers slowly
            self.write(keyed)
        try:
            self.inputs = frozenset(pin for pin, at in _INPUTS.items() if getattr(self._port, at))
        except OSError as error:
            raise serial_error(self._spec.device, error) from error

    def let_go(self) -> None:
        port, self._port, self.inputs = self._port, None, None
        with self._shared.lock:
            self._shared.users -= port is not None
            if port and not self._shared.users:
                with suppress(OSError):
                    port.close()
