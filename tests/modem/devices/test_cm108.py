import importlib
import subprocess
import sys
from itertools import groupby

import pytest

from modem.devices.keying import cm108, hid_devices, keyer
from tests.support.fake_lines import key, keying
from tests.support.process import ROOT, wait_until

UNKEYED, KEYED = "0000000400", "0000040400"
# A stand-in for hidapi in a file, so that the guard can import it too. A file is a device.
HIDAPI = """
from pathlib import Path

def enumerate():
    return [
        {"path": bytes(path), "vendor_id": 0x1209, "product_id": 0x7388,
         "product_string": "All-In-One-Cable", "serial_number": path.suffix[1:]}
        for path in Path(__file__).parent.glob("usb*")
    ]

class device:
    def open_path(self, path):
        self.path = Path(path.decode())
        if not self.path.exists():
            raise OSError("open failed")

    def write(self, report):
        if not self.path.exists():
            return -1
        with self.path.open("ab") as reports:
            return reports.write(bytes(report))

    def close(self): ...
"""


@pytest.fixture(autouse=True)
def quickly(monkeypatch):
    monkeypatch.setattr(keyer, "RETRY_SECONDS", 0.02)
    monkeypatch.setattr(cm108, "REWRITE_SECONDS", 0.02)


@pytest.fixture
def plug(monkeypatch, tmp_path):
    def plug(name, identity="00000D8C:0000013C"):
        (facts := tmp_path / "sys" / name / "device").mkdir(parents=True)
        (tmp_path / name).touch()
        (facts / "uevent").write_text(f"HID_ID=0003:{identity}\nHID_PHYS=usb-1/input3\n")
        return tmp_path / name, facts / "uevent"

    monkeypatch.setattr(hid_devices, "HIDRAW", tmp_path / "sys")
    monkeypatch.setattr(hid_devices, "DEVICES", tmp_path)
    return plug


@pytest.fixture
def hidapi(monkeypatch, tmp_path):
    (tmp_path / "hid.py").write_text(HIDAPI)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(hid_devices, "HAS_HIDRAW", False)
    monkeypatch.delitem(sys.modules, "hid", raising=False)
    importlib.import_module("hid")
    yield tmp_path
    del sys.modules["hid"]


def reports(device):
    return device.read_bytes().hex(" ", 5).split()


def changes(device):
    return [report for report, _ in groupby(reports(device))]


def test_reports_and_a_new_number(plug):
    first = plug("hidraw0")
    plug("hidraw5", "00001209:00000001")
    assert [each.path for each in hid_devices.list_hid_devices() if each.is_cm108] == [
        str(first[0])
    ]
    with keying(f"cm108:{first[0]}") as worker:
        for path in first:
            path.unlink()
        wait_until(lambda: worker.problem)
        device, _ = plug("hidraw1")
        wait_until(lambda: not worker.problem)
        key(worker)
    assert changes(device) == [UNKEYED, KEYED, UNKEYED]


def test_the_rest_level_is_written_again_and_a_second_station_is_refused(plug):
    device, _ = plug("hidraw0")
    with keying("cm108:auto"), keying(f"cm108:{device}") as second:
        assert "in use" in second.problem.cause
        wait_until(lambda: len(reports(device)) > 2)
    assert changes(device) == [UNKEYED]


def test_the_udev_rule_is_for_the_device_that_was_found(plug, monkeypatch):
    def barred(path):
        raise PermissionError(13, "Permission denied")

    device, _ = plug("hidraw0", "00001209:00007388")
    monkeypatch.setattr(cm108, "open_hid", barred)
    with keying(f"cm108:{device}") as worker:
        assert 'ATTRS{idVendor}=="1209", ATTRS{idProduct}=="7388"' in worker.problem.remedy


def test_hidapi_follows_a_chip_and_leaves_its_twin_alone(hidapi):
    ours, twin, returned = (hidapi / f"usb{number}" for number in "123")
    ours.touch()
    twin.touch()
    with keying("cm108:auto") as worker:
        assert f"cm108:{twin}" in worker.problem.remedy
    with keying(f"cm108:{ours}") as worker:
        ours.unlink()
        wait_until(lambda: worker.problem and "No such device" in worker.problem.cause)
        twin.rename(returned)
        seen = worker.problem
        wait_until(lambda: worker.problem is not seen)
        seen = worker.problem
        wait_until(lambda: worker.problem is not seen)
        returned.rename(twin)
        returned.touch()
        wait_until(lambda: not worker.problem)
        key(worker)
    assert (changes(returned), changes(twin)) == ([UNKEYED, KEYED, UNKEYED], [])


def test_a_missing_hidapi_is_explained(monkeypatch):
    monkeypatch.setattr(hid_devices, "HAS_HIDRAW", False)
    monkeypatch.setitem(sys.modules, "hid", None)
    with keying("cm108:auto") as worker:
        assert "pip install hidapi" in worker.problem.remedy


def test_the_real_hidapi_lists_and_refuses_as_we_expect(monkeypatch):
    monkeypatch.setattr(hid_devices, "HAS_HIDRAW", False)
    with keying("cm108:nowhere") as worker:
        assert "Plug it in" in worker.problem.remedy


@pytest.mark.parametrize("hidraw", [True, False])
def test_a_killed_process_is_unkeyed(hidapi, hidraw):
    (device := hidapi / "usb1.5e1f").touch()
    name = str(device) if hidraw else "5e1f"
    script = f"""
import sys, time
sys.path.insert(0, {str(hidapi)!r})
from modem.devices.keying import cm108, hid_devices, spec
hid_devices.HAS_HIDRAW = {hidraw}
line = cm108.Cm108(spec.Cm108Spec({name!r}, 3, True))
line.open()
line.set(True)
time.sleep(100)
"""
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT) as process:
        try:
            wait_until(lambda: KEYED in changes(device))
        finally:
            process.kill()
    wait_until(lambda: changes(device) == [UNKEYED, KEYED, UNKEYED])
