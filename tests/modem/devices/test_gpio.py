"""The real gpiod module, with a stand-in for its requests to the kernel."""

import errno
import os
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import gpiod
import pytest
from gpiod.line import Bias, Direction, Value

from modem.devices.keying import gpio
from modem.devices.keying.lines import check_free
from modem.devices.keying.spec import parse_line_spec
from modem.errors import AllmodeError
from tests.support.fake_lines import key, keying
from tests.support.process import wait_until


class Header:
    """`high` is the level on the pin."""

    fd = high = None

    def request(self, path, config, consumer):
        if self.fd:
            raise OSError(errno.EBUSY, os.strerror(errno.EBUSY))
        ((self.line, self.settings),) = config.items()
        self.path, self.fd = path, os.open(os.devnull, os.O_RDONLY)
        self.set_value(self.line, self.settings.output_value)
        self.first = self.high
        return self

    def set_value(self, line, value):
        assert line == self.line and self.settings.direction is Direction.OUTPUT
        self.high = (value is Value.ACTIVE) != self.settings.active_low

    def release(self):
        os.close(self.fd)
        self.fd = None


@pytest.fixture
def header(monkeypatch, tmp_path):
    (tmp_path / "gpiochip4").touch()
    chip = SimpleNamespace(get_info=lambda: gpiod.ChipInfo("gpiochip4", "pinctrl-rp1", 54))
    monkeypatch.setattr(gpio, "DEVICES", tmp_path)
    monkeypatch.setattr(gpiod, "Chip", lambda path: nullcontext(chip))
    monkeypatch.setattr(gpiod, "request_lines", (pins := Header()).request)
    return pins


@pytest.mark.parametrize(
    ("text", "rest", "bias"),
    [("gpio:4:12", False, Bias.PULL_DOWN), ("-gpio:pinctrl-rp1:GPIO12", True, Bias.PULL_UP)],
)
def test_a_line_starts_stays_and_ends_at_rest(header, tmp_path, text, rest, bias):
    assert gpio.list_gpio_chips() == [(str(tmp_path / "gpiochip4"), "pinctrl-rp1", 54)]
    with keying(text) as worker:
        assert (header.first, header.settings.bias) == (rest, bias)
        assert header.path == str(tmp_path / "gpiochip4")
        header.high = not rest
        wait_until(lambda: header.high == rest)
        key(worker)
        wait_until(lambda: header.high != rest)
    assert (header.high, header.fd) == (rest, None)


def test_a_line_has_one_user(header):
    with keying("gpio:4:12"), keying("gpio:4:12") as second:
        assert "gpioinfo" in second.problem.remedy and "busy" in second.problem.cause
    with pytest.raises(AllmodeError, match="same line"):
        check_free("a", parse_line_spec("gpio:4:12"), {"b": parse_line_spec("-gpio:gpiochip4:12")})


@pytest.mark.parametrize("chip", ["99", os.devnull])
def test_what_is_no_chip_is_explained(chip):
    with keying(f"gpio:{chip}:1") as worker:
        assert "allmode doctor" in worker.problem.remedy


def test_a_missing_gpiod_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "gpiod", None)
    with keying("gpio:0:17") as worker:
        assert "pip install" in worker.problem.remedy
