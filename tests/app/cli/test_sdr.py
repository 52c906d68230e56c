"""The station on live audio from standard input, a pipe and UDP."""

import asyncio
import math
import os
import socket
import subprocess
import time

import numpy as np
import pytest
import soundfile
import soxr

from modem.devices.sound import feeds
from modem.dsp.audio import RATE
from modem.dsp.packet.signal import BELL_202
from modem.engine import Engine, StationOptions
from modem.errors import AllmodeError
from modem.modes.packet.events import FrameHeard
from modem.ports import Port
from tests.support.engine import engine_in
from tests.support.fake_sound import FakeCard, FakeSound
from tests.support.packet_audio import transmit, ui_frame
from tests.support.peers import ALLMODE, free_port, recording
from tests.support.process import ROOT, STARTING_SECONDS, Talk, wait_until
from tests.support.screen import operating

FEND = b"\xc0"


def pcm(audio, rate=RATE):
    return (soxr.resample(audio, rate, 24_000) * 32767).astype("<i2").tobytes()


def packet(text):
    return pcm(0.4 * transmit(BELL_202, [ui_frame(text)]))


@pytest.fixture
def piped_in():
    """The writing end of a pipe that is this process's standard input."""
    (reading, writing), before = os.pipe(), os.dup(0)
    os.dup2(reading, 0)
    with open(writing, "wb", buffering=0) as pipe:
        yield pipe
    os.dup2(before, 0)
    os.close(reading), os.close(before)
    feeds.standard_input.cache_clear()


def pace(data, send, size=2048):
    """Never faster than real time, since a burst after a hold-up would overflow a UDP socket."""
    for start in range(0, len(data), size):
        time.sleep(size / 2 / 24_000)
        send(data[start : start + size])


@pytest.mark.parametrize("source", ["stdin", "udp"])
async def test_a_recording_in_real_time_reaches_the_monitor_and_kiss(
    tmp_path, monkeypatch, piped_in, source
):
    # On a busy computer no detector is shed, and no hold-up is taken for a closed squelch.
    monkeypatch.setattr("modem.engine.load.WINDOW_SECONDS", math.inf)
    monkeypatch.setattr("modem.devices.sound.live.QUIET_SECONDS", math.inf)
    audio, rate = soundfile.read(recording("afsk1200/italy_aprs_17.au"), dtype="float32")
    kiss_port, udp_port = free_port(), free_port()
    spec = "stdin@24000" if source == "stdin" else f"udp:{udp_port}@24000"
    options = {"practice": False, "vhf_audio": spec, "kiss": kiss_port}
    async with operating(tmp_path, paced=True, **options) as op:
        with Talk(kiss_port) as kiss, socket.socket(type=socket.SOCK_DGRAM) as udp:
            udp.connect(("127.0.0.1", udp_port))
            await asyncio.to_thread(wait_until, lambda: op.engine.status.clients)
            send = piped_in.write if source == "stdin" else udp.send
            await asyncio.to_thread(pace, pcm(0.9 * audio, rate) + bytes(24_000), send)
            await asyncio.to_thread(wait_until, lambda: kiss.gather().count(FEND) == 2 * 17)
        await op.settle()
        assert len(op.app.query_one("#monitor").items) == 17
        await asyncio.to_thread(wait_until, lambda: op.engine.status.ports.vhf.live)


def test_the_workstation_hears_the_pipe_and_takes_its_keys_from_the_terminal(tmp_path):
    options = ["--home", tmp_path, "--mycall", "N0CALL", "--vhf-audio", "stdin@24000"]
    with Talk() as terminal:
        screen = {"stdout": terminal.slave, "stderr": terminal.slave}
        env = os.environ | {"TERM": "xterm", "COLUMNS": "120", "LINES": "40"}
        command = [*ALLMODE, *map(str, options)]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, cwd=ROOT, env=env, **screen
        ) as program:
            try:
                program.stdin.write(packet("from the dongle"))
                program.stdin.flush()
                terminal.expect("from the dongle", STARTING_SECONDS)
                terminal.send("PACLEN\r")
                terminal.expect("128")
                program.stdin.close()
                terminal.expect("has ended")
            finally:
                program.kill()
                os.close(terminal.slave)


def test_a_squelched_receiver_on_a_pipe_with_a_card_to_answer(tmp_path, monkeypatch):
    FakeSound(monkeypatch, card := FakeCard("USB"))
    pipe = tmp_path / "sdr"
    with engine_in(tmp_path, vhf_audio=f"pipe:{pipe}@24000+USB") as engine:
        for number in range(8):
            pipe.write_bytes(packet(f"burst {number}"))
        wait_until(lambda: len(engine.of(FrameHeard)) == 8)
        first = card.playback
        with pipe.open("wb", buffering=0) as writer:  # it stalls just as the tone begins
            engine.set("audio_buffer", "60")  # which must not close the pipe
            wait_until(lambda: card.playback is not first and not first.open)
            wait_until(lambda: engine._radio_io.ports.vhf.audio.usable)
            writer.write(bytes(4096))
            engine.test_ptt(Port.VHF, 0.3).result()
            wait_until(lambda: np.count_nonzero(card.output()) > 0.9 * 0.3 * RATE)
    assert not card.capture


def test_a_recording_and_the_practice_band_are_not_live(tmp_path, monkeypatch):
    FakeSound(monkeypatch, FakeCard("USB"))
    soundfile.write(tmp_path / "old.wav", np.zeros(100), RATE)
    with engine_in(tmp_path, vhf_audio="USB", hf_audio=f"file:{tmp_path}/old.wav") as engine:
        assert engine.status.ports.vhf.live and not engine.status.ports.hf.live
        engine.set_practice(True).result()
        assert not any(port.live for port in engine.status.ports)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"dte": "stdio"}, r"both the audio and the DTE.*pipe:PATH"),
        ({"hf_audio": "stdin@8000"}, "Both ports take their audio from standard input"),
    ],
)
def test_standard_input_cannot_be_had_twice(tmp_path, piped_in, options, words):
    with pytest.raises(AllmodeError, match=words):
        Engine(StationOptions(home=tmp_path, vhf_audio="stdin", **options))


def test_a_terminal_is_no_source_of_audio(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "isatty", lambda _: True)
    with pytest.raises(AllmodeError, match=r"is the terminal.*rtl_fm"):
        Engine(StationOptions(home=tmp_path, vhf_audio="stdin"))
