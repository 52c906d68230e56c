"""The iGate in the whole engine: which audio counts, and where the passcode may appear."""

import time

import numpy as np
import pytest
import soundfile

from app.cli.report import bug_report
from modem import Station, run_script
from modem.commands.catalog import hint, without_secret
from modem.dsp.audio import RATE
from modem.errors import AllmodeError
from modem.modes.packet.events import FrameHeard
from tests.support.aprs_is import AprsIs
from tests.support.engine import engine_in
from tests.support.igate import PASSCODE, audio_of
from tests.support.process import running, wait_until


def gate_to(server, home):
    (home / "settings.toml").write_text(
        f'igate = "RECEIVE"\nigserver = "{server.address}"\nigpass = {PASSCODE}\nlogs = true\n'
    )


def test_serve_gates_live_audio_and_tells_nobody_the_passcode(tmp_path):
    samples = (audio_of("NEAR>APRS:>live") * 32767).astype("<i2").tobytes()
    with AprsIs() as server:
        gate_to(server, tmp_path)
        with running(
            "serve", "--home", tmp_path, "--mycall", "ME", "--vhf-audio", "stdin"
        ) as serve:
            wait_until(lambda: server.poll() or "iGate is connected" in serve.errors)

            def is_gated():
                serve.stdin.write(samples)
                time.sleep(len(samples) / 2 / RATE)
                return server.packets

            assert wait_until(is_gated)[0] == b"NEAR>APRS,qAO,ME:>live"
    logs = "".join(path.read_text() for path in tmp_path.rglob("*.log"))
    assert "NEAR>APRS" in logs and f"pass {PASSCODE} ".encode() in server.received
    assert PASSCODE not in serve.output + serve.errors + logs + bug_report(tmp_path, "")


def test_a_recording_is_not_gated_and_practice_makes_no_connection(tmp_path):
    audio = np.concatenate([np.zeros(2 * RATE), audio_of("NEAR>APRS:>old")])
    soundfile.write(tmp_path / "old.wav", audio, RATE)
    with AprsIs() as server:
        gate_to(server, tmp_path)
        with engine_in(tmp_path, practice=True, paced=False) as engine:
            engine.do(lambda _: engine.advance(0.3))
            assert engine.status.igate.state == "Off, because this band is simulated"
        assert not server.packets and not server.connections
        with engine_in(tmp_path, vhf_audio=f"file:{tmp_path / 'old.wav'}") as engine:
            wait_until(
                lambda: server.poll() or (engine.of(FrameHeard) and engine.status.igate.online)
            )
            engine.set_practice(True).result()
            wait_until(lambda: not engine.status.igate.online)
            assert not engine.status.igate.to_internet and not server.packets


def test_no_answer_shows_the_passcode_and_a_captured_display_keeps_it():
    station = Station()
    replies = run_script(station, f"IGPASS {PASSCODE}\nIGPASS\nIGPASS (hidden)\nDISPLAY O")
    with pytest.raises(AllmodeError) as mistake:
        run_script(station, f"IGPASS {PASSCODE}x")
    values = station.settings.in_force
    assert values["igpass"] == int(PASSCODE) and "IGPASS (hidden)" in replies
    assert PASSCODE not in f"{replies}{mistake.value}{hint('IGPASS', 'KAM', values)}{values}"


@pytest.mark.parametrize("start", ["IGPASS ", " igp ", "KAM:IGPASS ", "IGPASS", "|A IGPASSS  "])
def test_a_typed_passcode_is_hidden(start):
    assert without_secret(start + PASSCODE) == f"{start.rstrip()} (hidden)"
    assert without_secret("IGPASS") == "IGPASS"
    assert without_secret("BTEXT an IGP router") == "BTEXT an IGP router"
