import os

import pytest

from modem.devices.address import Address
from modem.devices.keying.spec import (
    Cm108Spec,
    FlrigSpec,
    GpioSpec,
    RigctldSpec,
    SerialSpec,
    parse_line_spec,
)
from modem.errors import AllmodeError
from tests.support.fake_lines import NOW, FakeAdapter, key, keying, plug_in
from tests.support.process import wait_until


@pytest.mark.parametrize(
    ("text", "spec"),
    [
        ("VOX", None),
        ("RTS:COM3", SerialSpec("COM3", (("rts", True),))),
        ("!dtr:/dev/a:b", SerialSpec("/dev/a:b", (("dtr", False),))),
        ("rts-dtr:x", SerialSpec("x", (("rts", True), ("dtr", False)))),
        ("rigctld:localhost", RigctldSpec(Address("localhost", 4532))),
        ("rigctld:4000", RigctldSpec(Address("127.0.0.1", 4000))),
        ("rigctld:[::1]:4000", RigctldSpec(Address("::1", 4000))),
        ("cm108:/dev/hidraw2:4", Cm108Spec("/dev/hidraw2", 4, True)),
        ("cm108:DevSrvsID:4294969", Cm108Spec("DevSrvsID:4294969", 3, True)),
        ("rigctld-data:pi:4000", RigctldSpec(Address("pi", 4000), data_input=True)),
        ("flrig", FlrigSpec(Address("127.0.0.1", 12345))),
        ("gpio:gpiochip0:17", GpioSpec("gpiochip0", 17, True)),
        ("-gpio:/dev/gpiochip4:GPIO12", GpioSpec("/dev/gpiochip4", "GPIO12", False)),
    ],
)
def test_specs(text, spec):
    assert parse_line_spec(text) == spec


@pytest.mark.parametrize(
    "text",
    ["rts", "rts:", "rts+rts:x", "cts:x", "vox:x", "rigctld:h:99999", "gpio:17", "gpio:0:-1"],
)
def test_bad_specs(text):
    with pytest.raises(AllmodeError):
        parse_line_spec(text)


@pytest.mark.parametrize(
    ("form", "rts", "dtr"),
    [
        ("rts", [True, False], []),
        ("dtr", [], [True, False]),
        ("-rts", [True, False, True], []),
        ("rts+dtr", [True, False], [True, False]),
        ("rts-dtr", [True, False], [True, False, True]),
    ],
)
def test_serial_pins_never_key_on_opening_and_unkey_on_closing(monkeypatch, form, rts, dtr):
    adapter = plug_in(monkeypatch, FakeAdapter())
    with keying(f"{form}:/dev/ttyUSB0") as worker:
        key(worker)
    assert (adapter.levels("rts"), adapter.levels("dtr")) == (rts, dtr)


def test_a_pty_is_no_keying_line():
    master, slave = os.openpty()
    with keying(f"rts:{os.ttyname(slave)}") as worker:
        assert "no control lines" in worker.problem.cause
    os.close(master)
    os.close(slave)


def test_changes_wait_for_their_moment(monkeypatch):
    adapter = plug_in(monkeypatch, FakeAdapter())
    with keying("rts:/dev/ttyUSB0") as worker:
        due = NOW() + 0.1
        worker.change(True, NOW)
        worker.change(False, lambda: due)
        wait_until(lambda: len(adapter.changes) == 2)
    assert adapter.times("rts")[1] >= due


def test_an_adapter_is_followed_to_its_new_name_and_a_stranger_is_left_alone(monkeypatch):
    ours, stranger = FakeAdapter(), FakeAdapter(None, "B2")
    plug_in(monkeypatch, ours, stranger)
    with keying("rts:/dev/ttyUSB0") as worker:
        key(worker)
        ours.unplug()
        stranger.device = "/dev/ttyUSB0"
        wait_until(lambda: worker.problem)
        ours.device = "/dev/ttyUSB1"
        wait_until(lambda: not worker.problem)
        key(worker)
    assert (ours.levels("rts"), stranger.changes) == ([True, False] * 2, [])


@pytest.mark.parametrize(("name", "value"), [("limit_seconds", 0.05), ("engine_seen", -1e9)])
def test_the_watchdog_unkeys_by_itself_and_stays_off(monkeypatch, name, value):
    adapter = plug_in(monkeypatch, FakeAdapter())
    with keying("rts:/dev/ttyUSB0") as worker:
        key(worker)
        setattr(worker, name, value)
        wait_until(lambda: worker.tripped and not worker.keyed)
        worker.change(True, NOW)
        wait_until(lambda: not worker._changes)
    assert adapter.levels("rts") == [True, False]
