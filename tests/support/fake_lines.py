"""Stand-ins for a USB serial adapter and for rigctld, which can be made to fail."""

import errno
import socket
import time
from contextlib import contextmanager, suppress
from threading import Event, Thread
from types import SimpleNamespace

import serial
from serial.tools import list_ports

from modem.devices.keying import keyer
from modem.devices.keying.lines import LineMaker
from modem.devices.keying.spec import parse_line_spec
from tests.support.process import wait_until

NOW = time.monotonic


@contextmanager
def keying(text):
    worker = keyer.Keyer(LineMaker().make(parse_line_spec(text)))
    worker.engine_seen = float("inf")
    worker.tried.wait(30)
    try:
        yield worker
    finally:
        worker.close()
        worker.wait_closed(30)


def key(worker, keyed=True):
    worker.change(keyed, NOW)
    wait_until(lambda: worker.line.maybe_keyed == worker.keyed == keyed)


class FakeAdapter:
    """`changes` is every (time, pin, level) that a radio would have seen."""

    def __init__(self, device="/dev/ttyUSB0", serial_number="A1"):
        self.device, self.serial_number = device, serial_number
        self.pins = {"rts": False, "dtr": False, "cts": False, "dsr": False, "cd": False}
        self.changes = []
        self.plugging = 1

    def unplug(self):
        self.device, self.plugging = None, self.plugging + 1
        self.drive("rts", False)
        self.drive("dtr", False)

    def drive(self, pin, level):
        if self.pins[pin] != level:
            self.pins[pin] = level
            self.changes.append((time.monotonic(), pin, level))

    def levels(self, pin):
        return [level for _, changed, level in self.changes if changed == pin]

    def times(self, pin):
        return [moment for moment, changed, _ in self.changes if changed == pin]


class _Port:
    def __init__(self, adapters, device):
        vars(self).update(adapters=adapters, device=device, adapter=None)
        vars(self).update(wanted={"rts": True, "dtr": True})  # as pyserial has them

    def open(self):
        adapter = next((each for each in self.adapters if each.device == self.device), None)
        if not adapter:
            raise serial.SerialException(errno.ENOENT, "could not open port")
        vars(self).update(adapter=adapter, plugging=adapter.plugging)
        for pin, level in self.wanted.items():
            adapter.drive(pin, level)

    def close(self):
        vars(self).update(adapter=None)

    def _live(self):
        if self.adapter.plugging != self.plugging:
            raise OSError(errno.EIO, "Input/output error")
        return self.adapter

    def __getattr__(self, name):
        if name not in ("cts", "dsr", "cd"):
            raise AttributeError(name)
        return self._live().pins[name]

    def __setattr__(self, name, level):
        if name in self.wanted:
            self._live().drive(name, level) if self.adapter else self.wanted.update({name: level})


def plug_in(monkeypatch, *adapters):
    class Listed(SimpleNamespace):
        def __lt__(self, other):
            return self.device < other.device

    usb = {"description": "USB serial", "vid": 1, "pid": 2, "location": "1-1:1.0"}
    monkeypatch.setattr(serial, "serial_for_url", lambda device, **_: _Port(adapters, device))
    monkeypatch.setattr(
        list_ports,
        "comports",
        lambda: [
            Listed(device=each.device, serial_number=each.serial_number, **usb)
            for each in adapters
            if each.device
        ],
    )
    monkeypatch.setattr(keyer, "RETRY_SECONDS", 0.02)
    return adapters[0]


class FakeRigctld:
    """Clearing `awake` makes it hang with commands unread, as a stopped process does."""

    def __init__(self):
        self.keyed = False
        self.dial_hz, self.mode = 14_080_000, "USB"
        self.unkeys_to_lose = 0
        self.commands = []
        self.awake = Event()
        self.awake.set()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.spec = f"rigctld:127.0.0.1:{self._listener.getsockname()[1]}"
        Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.awake.set()
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                Thread(target=self._serve, args=self._listener.accept()[:1], daemon=True).start()

    def _serve(self, link):
        with link, link.makefile("rb") as lines, suppress(OSError):
            for line in lines:
                self.awake.wait()
                answer = self._obey(*line.decode().split())
                with suppress(OSError):
                    link.sendall(f"{answer}\n".encode())

    def _obey(self, command, value=None):
        self.commands.append(command)
        if command == "T" and value == "0" and self.unkeys_to_lose:
            self.unkeys_to_lose -= 1
        elif command == "T":
            self.keyed = value != "0"
        elif command == "F" and int(value) > 60e6:
            return "RPRT -1"
        elif command == "F":
            self.dial_hz = int(value)
        answers = {"f": self.dial_hz, "m": f"{self.mode}\n2400", "t": int(self.keyed)}
        return answers.get(command, "RPRT 0" if value else 0)
