"""Debian's flrig, with a stand-in radio, since it serves nothing until one answers.

flrig listens on every address, so the test runs in a network namespace with loopback alone.
"""

import os
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from xmlrpc.client import ServerProxy

from modem.ports import Port
from tests.support.engine import engine_in
from tests.support.fake_radio import FakeKenwood
from tests.support.isolated import run_isolated, virtual_screen
from tests.support.peers import need
from tests.support.process import STARTING_SECONDS, wait_until

PREFERENCES = "; FLTK preferences file format 1.0\n; vendor: w1hkj.com\n; application: flrig\n[.]\n"
KEY_AND_DIE = """
import os
from modem.devices.keying import flrig, spec
line = flrig.Flrig(spec.parse_line_spec("flrig"))
line.open()
line.set(True)
input()
os.kill(os.getpid(), 9)
"""


def test_flrig_is_keyed_unkeyed_and_tuned(tmp_path):
    need("flrig", "Xvfb")
    run_isolated("tests.interop.test_flrig", tmp_path)


def start_flrig(folder, radio, stack):
    # The speed is a place in flrig's list, 115200 baud; it waits for each answer accordingly.
    choices = f"xcvr_serial_port:{radio.device}\ncomm_baudrate:9\nptt_via_cat:1\n"
    (folder / "flrig.prefs").write_text(f"{PREFERENCES}xcvr_name:TS-590S\n")
    (folder / "TS-590S.prefs").write_text(f"{PREFERENCES}version:1.4.7\n{choices}")
    environment = os.environ | {"DISPLAY": virtual_screen(stack), "HOME": str(folder)}
    stack.callback(subprocess.Popen(["flrig", "--config-dir", folder], env=environment).kill)

    def has_radio():
        with suppress(OSError), ServerProxy("http://127.0.0.1:12345") as flrig:
            return flrig.rig.get_xcvr()

    wait_until(has_radio, STARTING_SECONDS)


def work_the_radio(home, radio):
    with engine_in(home, hf_ptt="flrig:127.0.0.1:12345") as engine:
        wait_until(lambda: engine.status.ports.hf.sideband == "USB")
        engine.do(lambda _: engine.move_dial(Port.HF, 7_040_000))
        engine.do(lambda _: engine.move_dial(Port.HF, 100, relative=True))
        wait_until(lambda: radio.dial_hz == engine.status.ports.hf.dial_hz == 7_040_100)
        radio.values["MD"] = "1"
        wait_until(lambda: engine.status.ports.hf.sideband == "LSB")
        engine.test_ptt(Port.HF, 10).result()
        wait_until(lambda: radio.sending_from)
        engine.do(lambda station: station.stop_transmitting())
        wait_until(lambda: not radio.sending_from)
    with subprocess.Popen([sys.executable, "-c", KEY_AND_DIE], stdin=subprocess.PIPE) as process:
        wait_until(lambda: radio.sending_from)
        process.communicate(b"\n")
    wait_until(lambda: not radio.sending_from)


if __name__ == "__main__":
    with FakeKenwood() as radio, ExitStack() as stack:
        start_flrig(Path(sys.argv[1]), radio, stack)
        work_the_radio(Path(sys.argv[1], "home"), radio)
