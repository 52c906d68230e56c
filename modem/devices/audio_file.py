"""Reads a recording of any length, format and rate as the engine's audio."""

import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from io import BufferedReader
from typing import IO, Literal, Self

import numpy as np

from modem.devices.files import file_error
from modem.devices.pcm import PcmFormat, finite, read_header
from modem.devices.resample import Resampler, checked_rate
from modem.dsp.audio import RATE, Samples, silence
from modem.errors import AllmodeError

Side = Literal["left", "right"]

_SIGNATURES = (b"RIFF", b"RIFX", b"RF64", b"fLaC", b"OggS", b"ID3", b".snd", b"FORM", b"caff")
_SILENT_SIDE = 1000  # times less energy than the other


class AudioFile:
    """`path` may be `-`. A file without a header is signed 16-bit mono at `raw_rate`.

    Without `side`, stereo is read from the left, unless that is silent.
    """

    def __init__(self, path: str, *, raw_rate: int | None = None, side: Side | None = None) -> None:
        self.name = "standard input" if path == "-" else path
        self.seconds: float | None = None  # the whole length, where it is known
        self.seconds_read = 0.0
        self.damaged = False  # it could not be read to its end
        self._side = side
        self._energy = np.zeros(2)
        with ExitStack() as self._resources:
            try:
                self._open(path, raw_rate)
            except OSError as error:
                raise file_error("read", self.name, error) from error
            self._resources = self._resources.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._resources.close()

    def blocks(self) -> Iterator[Samples]:
        """Up to a second at a time; from a pipe, whatever has come."""
        resampler = Resampler(self.rate, RATE)
        try:
            for frames in self._frames:
                self.seconds_read += len(frames) / self.rate
                if len(samples := resampler.feed(self._one_side(frames))):
                    yield samples
        except OSError as error:
            raise file_error("read", self.name, error) from error
        if len(samples := resampler.feed(silence(0), last=True)):
            yield samples

    def _open(self, path: str, raw_rate: int | None) -> None:
        source = sys.stdin.fileno() if path == "-" else path
        stream = open(source, "rb", closefd=path != "-")  # noqa: SIM115
        self._resources.enter_context(stream)
        status = os.fstat(stream.fileno())
        size = status.st_size if stat.S_ISREG(status.st_mode) else None
        taken = bytearray()

        def read(count: int) -> bytes:
            taken.extend(data := stream.read(count))
            return data

        start = read(12)
        if raw_rate and not start.startswith(_SIGNATURES) and not path.lower().endswith(".mp3"):
            self._open_pcm(PcmFormat(raw_rate), stream, size, start)
        elif not start:
            raise AllmodeError(f"There is nothing in {self.name}", "Give a recording.")
        elif layout := read_header(start, read):
            self._open_pcm(layout, stream, size and size - len(taken))
        elif size is None:
            self._open_coded(self._spooled(bytes(taken), stream))
        else:
            self._open_coded(stream)

    def _open_pcm(
        self, layout: PcmFormat, stream: BufferedReader, size: int | None, start: bytes = b""
    ) -> None:
        self.rate, self.channels = checked_rate(layout.rate), layout.channels
        if size is not None:
            self.seconds = min(size, layout.length or size) / layout.frame_bytes / self.rate
        held = [start] if start else []
        self._frames = layout.blocks(lambda n: held.pop() if held else stream.read1(n), self.rate)

    def _spooled(self, start: bytes, stream: BufferedReader) -> IO[bytes]:
        """The decoders of compressed audio have to seek, which a pipe cannot."""
        if not start.startswith((*_SIGNATURES, b"\xff")):
            raise self._not_audio()
        spool = self._resources.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        spool.write(start)
        shutil.copyfileobj(stream, spool)
        return spool

    def _open_coded(self, stream: IO[bytes]) -> None:
        import soundfile

        stream.flush()
        os.lseek(stream.fileno(), 0, os.SEEK_SET)
        try:
            # libsndfile closes a descriptor that it cannot read, whatever it is told.
            sound = self._resources.enter_context(soundfile.SoundFile(os.dup(stream.fileno())))
        except soundfile.SoundFileError as error:
            raise self._not_audio() from error
        self.rate, self.channels = checked_rate(sound.samplerate), sound.channels
        if sound.frames < 1 << 62:
            self.seconds = sound.frames / self.rate
        # Otherwise soundfile seeks after each read, which fails where the length is unknown.
        sound.seekable = lambda: False

        def frames() -> Iterator[Samples]:
            try:
                while len(block := sound.read(self.rate // 4, "float32", always_2d=True)):
                    yield finite(block)
            except soundfile.SoundFileError:
                self.damaged = True

        self._frames = frames()

    def _not_audio(self) -> AllmodeError:
        return AllmodeError(
            f"There is no audio that can be read in {self.name}",
            "Give WAV, FLAC, OGG, MP3 or AU; `allmode decode --rate HZ` reads raw 16-bit samples.",
        )

    def _one_side(self, frames: Samples) -> Samples:
        if self.channels == 1 or self._side == "left":
            return frames[:, 0]
        if self._side == "right" or not len(frames):
            return frames[:, 1]
        self._energy += [frames[:, side].var() * len(frames) for side in (0, 1)]  # less any DC
        left, right = self._energy
        return frames[:, int(right > left * _SILENT_SIDE)]
