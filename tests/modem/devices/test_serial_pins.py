"""Real opens of a pty, which is given the control pins of a Linux serial port."""

import fcntl
import os
import struct
import termios
from contextlib import closing

import pytest
import serial

from modem.devices.keying import guard
from tests.support.fake_lines import key, keying
from tests.support.process import wait_until

TIOCGEXCL = 0x80045440
RTS, DTR = termios.TIOCM_RTS, termios.TIOCM_DTR


class Uart:
    """Every open raises RTS and DTR."""

    def __init__(self, monkeypatch):
        self.master, self.other_program = os.openpty()
        self.name, self.pins = os.ttyname(self.other_program), 0
        self._open, self._ioctl = os.open, fcntl.ioctl
        monkeypatch.setattr(os, "open", self.open)
        monkeypatch.setattr(fcntl, "ioctl", self.ioctl)

    def open(self, path, *details, **more):
        descriptor = self._open(path, *details, **more)
        self.pins |= (RTS | DTR) * (path == self.name)
        return descriptor

    def ioctl(self, descriptor, request, argument=0):
        if request == termios.TIOCMBIS:
            self.pins |= struct.unpack("I", argument)[0]
        elif request == termios.TIOCMBIC:
            self.pins &= ~struct.unpack("I", argument)[0]
        elif request != termios.TIOCMGET:
            return self._ioctl(descriptor, request, argument)
        return struct.pack("I", self.pins)

    @property
    def exclusive(self):
        return any(self._ioctl(self.other_program, TIOCGEXCL, bytes(4)))

    def close(self):
        os.close(self.master)
        os.close(self.other_program)


@pytest.fixture
def uart(monkeypatch):
    with closing(Uart(monkeypatch)) as port:
        yield port


def test_the_pin_falls_again_after_a_second_open(uart):
    with keying(f"rts:{uart.name}") as worker:
        assert (worker.problem, uart.pins) == (None, 0)
        uart.ioctl(uart.other_program, termios.TIOCNXCL)  # as if by root, whom nothing keeps out
        with serial.Serial(uart.name):
            assert uart.pins & DTR
            wait_until(lambda: not uart.pins & RTS)
        with keying(f"rts:{uart.name}") as second:
            assert "Close the other program" in second.problem.remedy
        wait_until(lambda: not uart.pins & RTS)


def test_a_pin_that_another_program_drops_is_raised_again(uart):
    with keying(f"dtr:{uart.name}") as worker:
        key(worker)
        uart.pins = 0
        wait_until(lambda: uart.pins == DTR)


def test_later_programs_are_kept_out_only_while_we_have_the_port(uart):
    with keying(f"rts:{uart.name}"):
        assert uart.exclusive
    assert not uart.exclusive


def test_a_cat_program_keeps_its_speed_framing_and_unread_answer(uart):
    with serial.Serial(uart.name, 38400, stopbits=2, timeout=5) as cat:
        before = termios.tcgetattr(cat.fd)
        os.write(uart.master, b"ID021;")
        wait_until(lambda: cat.in_waiting)
        with keying(f"rts:{uart.name}") as worker:
            key(worker)
            after = termios.tcgetattr(cat.fd)
        assert after[4:6] == before[4:6] == [termios.B38400] * 2 and after[2] & termios.CSTOPB
        assert cat.read(6) == b"ID021;"


@pytest.mark.parametrize(("form", "at_rest"), [("rts", 0), ("-dtr", DTR), ("rts-dtr", DTR)])
def test_the_guards_orders_put_the_pins_at_rest(uart, monkeypatch, form, at_rest):
    orders, start = [], guard.Guard
    monkeypatch.setattr(guard, "Guard", lambda *a, **k: orders.extend(a) or start(*a, **k))
    with keying(f"{form}:{uart.name}") as worker:
        key(worker)
        worker.line.write = lambda keyed: None  # as if frozen
        wait_until(lambda: orders[0](*orders[1:]) or uart.pins == at_rest)


def test_the_guard_lets_other_programs_in_when_we_die(uart):
    with keying(f"rts:{uart.name}") as worker:
        orphan, worker.line.guard = worker.line.guard, None
        orphan._process.stdin.close()
        wait_until(lambda: not uart.exclusive)
