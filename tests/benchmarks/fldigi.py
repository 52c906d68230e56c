"""PSK31 and PSK63 between allmode and Debian's fldigi, each way, in about three minutes.

    python -m tests.benchmarks.fldigi

fldigi's XML-RPC server listens on every address, so all of this runs in a network namespace with
loopback alone. The exit status is 1 if either miscopies the other's clean signal.
"""

import os
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from xmlrpc.client import ServerProxy

import numpy as np

from modem.dsp.audio import RATE
from tests.benchmarks.keyboard_modes import edits
from tests.support import impairments as air
from tests.support.isolated import run_isolated, virtual_screen
from tests.support.keyboard import operating, sent
from tests.support.peers import need
from tests.support.process import wait_until
from tests.support.pulse import SINKS, pulse_audio
from tests.support.sync_audio import copied

CONTACT = "CQ de W1AAA: the quick brown fox, 599 in Köln. "
EVERY_CHARACTER = "".join(map(chr, range(0x20, 0x7F))) + " Grüße Жук "
WEAK_DB = -12
_RAW = ["--raw", "--format=float32le", "--channels=1", f"--rate={RATE}"]
_PULSE_AUDIO = 2
_CONFIGURATION = f"""<FLDIGI_DEFS>
<MYCALL>N0CALL</MYCALL>
<AUDIOIO>{_PULSE_AUDIO}</AUDIOIO>
<CHECK_FOR_UPDATES>0</CHECK_FOR_UPDATES>
</FLDIGI_DEFS>
"""


class Fldigi:
    def __init__(self, stack):
        server = stack.enter_context(pulse_audio())
        home = Path(server.env["HOME"])
        (home / "fldigi_def.xml").write_text(_CONFIGURATION)
        self._env = os.environ | server.env
        cables = {"PULSE_SOURCE": f"{SINKS[0]}.monitor", "PULSE_SINK": SINKS[1]}
        process = subprocess.Popen(
            ["fldigi", "--home-dir", home, "--config-dir", home],
            env=self._env | cables | {"DISPLAY": virtual_screen(stack)},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        stack.callback(process.kill)
        self._recording = home / "sent.raw"
        self._remote = ServerProxy("http://127.0.0.1:7362", use_builtin_types=True)
        self.version = wait_until(self._answer)

    def tune(self, baud):
        self._remote.modem.set_by_name(f"BPSK{baud}")
        wait_until(lambda: self._remote.modem.get_name() == f"BPSK{baud}")
        self._remote.modem.set_carrier(1000)
        self._remote.main.set_squelch(False)

    def copy(self, audio):
        self._remote.main.set_afc(False)  # with the squelch open it would wander in the silence
        self._remote.rx.get_data()
        audio = np.pad(0.5 * audio / np.abs(audio).max(), (0, 2 * RATE)).astype("<f4")
        play = ["paplay", *_RAW, f"--device={SINKS[0]}"]
        subprocess.run(play, input=audio.tobytes(), env=self._env, check=True)
        return self._remote.rx.get_data().decode(errors="replace")

    def send(self, text):
        with self._recording.open("wb") as file:
            record = ["parec", *_RAW, "--latency-msec=100", f"--device={SINKS[1]}.monitor"]
            recorder = subprocess.Popen(record, stdout=file, env=self._env)
            wait_until(lambda: self._recording.stat().st_size)
            self._remote.text.add_tx(f"{text}^r")
            self._remote.main.tx()
            for state in ("tx", "rx"):
                while self._remote.main.get_trx_status() != state:
                    time.sleep(0.2)
            time.sleep(2)
            recorder.kill()
            recorder.wait()
        return np.fromfile(self._recording, "<f4")

    def _answer(self):
        with suppress(OSError):
            return self._remote.fldigi.version()


def compare():
    with ExitStack() as stack:
        fldigi = Fldigi(stack)
        print(f"fldigi {fldigi.version}")
        for baud, text in ((31, CONTACT), (63, EVERY_CHARACTER)):
            fldigi.tune(baud)
            errors = edits(text, fldigi.copy(sent(operating(f"PSK31 {baud}"), text)))
            print(f"PSK{baud} to fldigi: {errors} errors in {len(text)}" + "  short" * bool(errors))
            audio = fldigi.send(text)
            errors = edits(text, copied("psk31", audio, baud=baud))
            # On a busy computer fldigi's audio has gaps, and then it cannot copy that itself.
            own = edits(text, fldigi.copy(audio)) if errors else 0
            verdict = f", and fldigi itself {own}" * bool(errors) + "  short" * int(errors > own)
            print(f"PSK{baud} from fldigi: {errors} errors in {len(text)}{verdict}")
        fldigi.tune(31)
        text = CONTACT * 5
        weak = air.white(sent(operating("PSK31"), text), WEAK_DB, np.random.default_rng(1))
        ours, theirs = (edits(text, c) for c in (copied("psk31", weak), fldigi.copy(weak)))
        print(f"PSK31 at {WEAK_DB} dB, {len(text)} characters: {ours} errors, fldigi {theirs}")


def main():
    if sys.argv[1:] == ["isolated"]:
        return compare()
    need("fldigi", "Xvfb", "pulseaudio", "paplay", "parec")
    report = run_isolated("tests.benchmarks.fldigi", "isolated", seconds=400)
    print(report, end="")
    return "short" in report


if __name__ == "__main__":
    sys.exit(main())
