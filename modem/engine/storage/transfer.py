"""Sending a file on a packet stream, and capturing a stream to a file."""

from concurrent.futures import Future
from pathlib import Path

from modem.ax25.states import Rules
from modem.codes.text import read_text
from modem.devices.files import file_error
from modem.engine.events import CaptureChanged, TransferProgress, TransferState
from modem.engine.storage.disk import write_file
from modem.errors import AllmodeError
from modem.events import Event, Notice
from modem.modes.packet.events import LinkChanged, LinkData, SendingStopped
from modem.modes.packet.mode import PacketMode
from modem.modes.packet.owners import Diversions
from modem.ports import StreamId
from modem.station import Listener, Station

LARGEST_FILE = 16 << 20


def require_free(station: Station, stream: StreamId) -> None:
    """The stream must be connected, with no file on its way."""
    if not station.mode(stream.port, PacketMode).stream(stream.number).connected:
        raise AllmodeError(f"Stream {stream} is not connected", "Use CONNECT first.")
    is_diverted = stream.number in station.radios[stream.port].keep(Diversions).readers
    if is_diverted or any(other.stream == stream for other in station.attached(FileSender)):
        raise AllmodeError(f"A file is being sent on stream {stream}", "Wait, or stop it.")


def read_file(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise AllmodeError(f"{path} is not a file", "Choose a file.")
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise file_error("read", path, error) from error
    if len(content) > LARGEST_FILE:
        raise AllmodeError(
            f"{path.name} is too large",
            f"Send at most {LARGEST_FILE >> 20} MB at a time.",
        )
    return content


class FileSender(Listener):
    """With `text`, the file goes as UTF-8 with CR for line ends; otherwise byte for byte."""

    def __init__(self, station: Station, stream: StreamId, path: Path, text: bool = False) -> None:
        self.stream: StreamId = stream
        self._station = station
        self._path = Path(path).expanduser()
        self._packet = station.mode(stream.port, PacketMode)
        require_free(station, stream)
        self._content: bytes | None = None
        self._written = 0
        self._sent = -1
        station.attach(self)
        station.context.run_job(lambda: self._read(text), self._loaded)

    def stop(self) -> None:
        if self in self._station.listeners:
            self._packet.clear(self.stream.number)
            self._end("stopped")

    def on_event(self, event: Event) -> None:
        if isinstance(event, SendingStopped) and event.stream == self.stream:
            self._end("stopped")
        elif isinstance(event, LinkChanged) and event.stream == self.stream and event.status.idle:
            if self._content is not None and self._written - event.status.queued == self._total:
                self._sent = self._total
                self._end("done")
            else:
                cause = f"The link ended before all of {self._path.name} had been sent"
                self._end("stopped", AllmodeError(cause, "Connect, and send it again."))

    def tick(self) -> None:
        number = self.stream.number
        if self._content is None or self._packet.stream(number).idle:
            return
        size = Rules(self._station.settings, self.stream.port).packet_bytes
        room = self._packet.room(number) // size * size  # so that every frame is full
        if piece := self._content[self._written : self._written + room]:
            try:
                self._packet.write(number, piece)
            except AllmodeError as error:
                self._end("stopped", error)
                return
            self._written += len(piece)
        sent = max(0, self._sent, self._written - self._packet.stream(number).queued)
        if sent != self._sent:
            self._sent = sent
            if sent == self._total:
                self._end("done")
            else:
                self._tell("sending")

    @property
    def _total(self) -> int:
        return len(self._content or b"")

    def _read(self, text: bool) -> bytes:
        content = read_file(self._path)
        return read_text(content).replace("\n", "\r").encode() if text else content

    def _loaded(self, job: Future[bytes]) -> None:
        try:
            self._content = job.result()
        except AllmodeError as error:
            self._end("stopped", error)

    def _end(self, state: TransferState, error: AllmodeError | None = None) -> None:
        self._station.detach(self)
        self._tell(state)
        if error:
            self._station.emit(Notice(error.cause, error.remedy, "error"))

    def _tell(self, state: TransferState) -> None:
        sent = max(self._sent, 0)
        self._station.emit(TransferProgress(self.stream, self._path.name, sent, self._total, state))


class Capture(Listener):
    """Adds what a stream receives, byte for byte, to the end of a file."""

    def __init__(self, station: Station, stream: StreamId, path: Path) -> None:
        if any(other.stream == stream for other in station.attached(Capture)):
            raise AllmodeError(f"Stream {stream} is being captured", "Stop that capture first.")
        self.stream: StreamId = stream
        self._station = station
        self._path = Path(path).expanduser()
        station.attach(self)
        station.emit(CaptureChanged(stream, self._path.name, True))
        self._append(b"")

    def stop(self) -> None:
        if self in self._station.listeners:
            self._station.detach(self)
            self._station.emit(CaptureChanged(self.stream, self._path.name, False))

    def on_event(self, event: Event) -> None:
        if isinstance(event, LinkData) and event.stream == self.stream:
            self._append(event.data)

    def _append(self, data: bytes) -> None:
        self._station.context.run_job(
            lambda: write_file(self._path, data, append=True), self._written
        )

    def _written(self, job: Future[None]) -> None:
        try:
            job.result()
        except AllmodeError as error:
            if self in self._station.listeners:
                self.stop()
                self._station.emit(Notice(f"{error.cause}; capture has stopped", error.remedy))
