import pytest

from modem.devices.keying.cm108 import find_cm108
from modem.devices.radio_interfaces import recognise
from modem.devices.survey import survey
from tests.support import device_lists
from tests.support.fake_sound import FakeCard
from tests.support.fake_usb import (
    Computer,
    Serial,
    all_in_one_cable,
    cm108,
    codec,
    digirig_lite,
    digirig_mobile,
    ic_9700,
    yaesu,
)

LITE, RADIO = "Digirig Lite or other CM108 board", "Radio with USB audio"


@pytest.fixture
def proposed(monkeypatch, tmp_path):
    def proposed(*parts, **how):
        computer = Computer(monkeypatch, tmp_path, *parts, **how)
        interfaces = recognise(survey())
        assert not any(adapter.changes for adapter in computer.adapters)
        assert not any(path.read_bytes() for path in computer.dev.glob("hidraw*"))
        return [(i.name, i.ptt.replace(f"{computer.dev}/serial/", "")) for i in interfaces]

    return proposed


@pytest.mark.parametrize(
    ("parts", "name", "ptt"),
    [
        (digirig_mobile("1-1.3"), "Digirig Mobile", "rts:by-id/usb-5ae1"),
        (digirig_lite("1-1.3"), LITE, "cm108:auto"),
        (cm108("1-2", 0x013A), "CM108 board", "cm108:auto"),
        (all_in_one_cable("1-1.3"), "All-In-One-Cable", "dtr-rts:by-id/usb-e1f21.4"),
        (codec("1-2", 0x2904), "SignaLink USB", "vox"),
        (ic_9700("1-2"), "Icom IC-9700", "rigctld-data"),
        (yaesu("1-2", codec("1-2.2", 0x29B3)), RADIO, "rigctld-data"),
        (yaesu("1-2", cm108("1-2.2", 0x0013)), RADIO, "rigctld-data"),
        ([*codec("1-2.2", 0x29B3), Serial("ttyUSB0", "1-2.1")], RADIO, "rigctld-data"),
        # A GPS or a CAT cable in the next socket is no part of the interface.
        ([*digirig_lite("1-1.3"), Serial("ttyUSB0", "1-1.4")], LITE, "cm108:auto"),
        ([*digirig_lite("1-3"), Serial("ttyUSB0", "1-4")], LITE, "cm108:auto"),
        ([*digirig_lite("1-2.3"), Serial("ttyUSB0", "3-2.4")], LITE, "cm108:auto"),
        ([*codec("1-2.2", 0x29B6), Serial("ttyUSB0", "1-2.1")], "SignaLink USB", "vox"),
    ],
)
def test_an_interface_is_known_by_its_chips(proposed, parts, name, ptt):
    webcam = FakeCard("USB Audio Device ", usb=(0x046D, 0x0825), port="2-1")
    assert proposed(webcam, *parts) == [(name, ptt)]


@pytest.mark.parametrize(
    ("numbers", "names"),
    [("AB", ["by-id/usb-B", "by-id/usb-A"]), ("AA", ["by-path/usb-1-2.1", "by-path/usb-1-3.1"])],
)
def test_twins_get_the_port_on_their_own_hub(proposed, numbers, names):
    parts = digirig_mobile("1-3", "ttyUSB0", numbers[0]) + digirig_mobile(
        "1-2", "ttyUSB1", numbers[1]
    )
    assert proposed(*parts) == [("Digirig Mobile", f"rts:{name}") for name in names]


def test_twin_cm108s_are_named_by_their_usb_ports(proposed):
    found = proposed(*digirig_lite("1-1.4"), *digirig_lite("1-1.2"))
    assert found == [(LITE, "cm108:1-1.2"), (LITE, "cm108:1-1.4")]
    assert find_cm108("1-1.2", survey().cm108s).path.endswith("hidraw1")


def test_a_radio_is_controlled_by_its_first_port(monkeypatch, tmp_path):
    Computer(monkeypatch, tmp_path, *ic_9700("1-2"), *yaesu("1-3", codec("1-3.2", 0x29B3)))
    assert [each.serial_port.device[-7:] for each in recognise(survey())] == ["ttyUSB5", "ttyUSB6"]


@pytest.mark.parametrize("lists", [device_lists.windows, device_lists.macos])
@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (digirig_mobile("1-3", "COM3"), [("Digirig Mobile", "rts:COM3")]),
        (digirig_lite("1-3"), [(LITE, "cm108:auto")]),
        (all_in_one_cable("1-3", "AIOC Audio"), [("All-In-One-Cable", "dtr-rts:ttyACM0")]),
        (codec("1-2", 0x2904), [("SignaLink or other USB codec", "vox")]),
        (
            ic_9700("1-2") + digirig_mobile("1-3", "COM3"),
            [("Icom IC-9700", "rigctld-data"), ("Digirig Mobile", "rts:COM3")],
        ),
        (digirig_mobile("1-2") + digirig_mobile("1-3", "COM4", "B"), [("CM108 board", "")] * 2),
    ],
)
def test_without_usb_ports_only_the_one_candidate_is_paired(proposed, lists, parts, expected):
    assert proposed(*parts, lists=lists) == expected
