"""Audio from an SDR: in bursts, with or without a header, from writers that come and go."""

import io
import os
import socket
from queue import Queue
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile
import soxr

from modem.devices.address import Address
from modem.devices.sound.feeds import END, open_feed
from modem.devices.sound.live import LivePath
from modem.dsp.audio import RATE
from modem.dsp.packet.signal import BELL_202
from modem.errors import AllmodeError
from tests.support.packet_audio import receive, transmit, ui_frame
from tests.support.peers import free_port
from tests.support.process import wait_until


def burst(text, rate, container="RAW", subtype="PCM_16", channels=1):
    """A frame with no silence after it, as a squelch cuts it."""
    audio = soxr.resample(0.4 * np.trim_zeros(transmit(BELL_202, [ui_frame(text)])), RATE, rate)
    file = io.BytesIO()
    soundfile.write(file, np.tile(audio[:, None], channels), rate, subtype, format=container)
    return file.getvalue()


class Listener:
    """A port on a simulated clock."""

    def __init__(self, rate):
        self.now, self.blocks = 0.0, []
        self.feed = SimpleNamespace(chunks=Queue(), live=True, problem=None)
        self.path = LivePath(self.feed, rate, clock=lambda: self.now)

    def give(self, data, size=4096):
        for start in range(0, len(data), size):
            self.feed.chunks.put(data[start : start + size])

    def wait(self, seconds):
        """Returns for how long the port has heard something, or silence."""
        before = len(self.blocks)
        for _ in range(round(seconds / 0.025)):
            self.now += 0.025
            self.blocks.append(self.path.read())
        return sum(map(len, self.blocks[before:])) / RATE

    def texts(self):
        heard = receive(BELL_202, np.concatenate(self.blocks))
        return [frame.data[16:].decode() for frame in heard]


@pytest.mark.parametrize("rate", [8000, 22_050, 48_000])
def test_eight_bursts_with_no_samples_between_them(rate):
    listener = Listener(rate)
    for number, pause in enumerate([0, 0.1, 0.6, 1.3, 0, 3, 0.9, 1.5]):
        listener.give(burst(str(number), rate), size=1001)
        listener.wait(pause)
    assert listener.texts() == list("01234567")


def test_a_writer_that_pauses_within_a_frame_does_not_spoil_it():
    listener, data = Listener(24_000), burst("in pieces", 24_000)
    for start in range(0, len(data), 3333):
        listener.give(data[start : start + 3333])
        listener.wait(0.7)
    listener.wait(1)
    assert listener.texts() == ["in pieces"]


def test_silence_keeps_time_while_the_source_is_away_and_a_flood_is_paced_and_not_live():
    listener = Listener(RATE)
    assert listener.wait(10) == pytest.approx(10, abs=0.03)
    assert listener.path.live
    listener.give(bytes(2 * 10 * RATE))
    assert 2 < listener.wait(1) < 4
    listener.wait(2.5)
    assert not listener.path.live
    listener.wait(3)
    assert listener.path.live


def test_each_writers_header_is_obeyed_and_leaves_with_it():
    listener = Listener(24_000)
    listener.give(burst("wav", 11_025, "WAV"), size=7)
    listener.give(burst("stereo", 44_100, "WAV", "FLOAT", channels=2))
    listener.feed.chunks.put(END)
    listener.give(burst("au", 9600, "AU", "PCM_S8"))
    listener.feed.chunks.put(END)
    listener.give(burst("raw", 24_000) + b"x")
    listener.feed.chunks.put(END)
    listener.give(burst("raw again", 24_000))
    listener.wait(3)
    assert listener.texts() == ["wav", "stereo", "au", "raw", "raw again"]


def test_compressed_audio_is_refused_until_its_writer_has_gone():
    listener = Listener(8000)
    listener.give(burst("x", 8000, "WAV", "GSM610"))
    listener.wait(0.1)
    assert "16-bit PCM" in listener.path.problem.remedy
    listener.feed.chunks.put(END)
    listener.wait(0.1)
    assert not listener.path.problem and not np.concatenate(listener.blocks).any()


def test_a_pipe_is_made_and_outlasts_its_writers_and_its_removal(tmp_path):
    feed = open_feed(pipe := tmp_path / "sdr")
    for words in (b"first", b"second"):
        wait_until(pipe.is_fifo)
        pipe.write_bytes(words)
        assert [feed.chunks.get(timeout=60) for _ in range(2)] == [words, END]
        pipe.unlink()
    feed.close()


def test_udp_is_on_loopback_and_free_again_once_closed():
    address = Address.parse(str(free_port()))
    for _ in range(2):
        feed = open_feed(address)
        assert feed._socket.getsockname() == ("127.0.0.1", address.port)
        with pytest.raises(AllmodeError, match=r"Cannot listen.*another port"):
            open_feed(address)
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            sender.sendto(bytes(20_000), address)
        assert len(feed.chunks.get(timeout=60)) == 20_000
        feed.close()


def test_what_is_no_pipe_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(AllmodeError, match="file:PATH"):
        open_feed(tmp_path / "file")
    with pytest.raises(AllmodeError, match="folder"):
        open_feed(tmp_path / "absent" / "sdr")
    assert os.listdir(tmp_path) == ["file"]
