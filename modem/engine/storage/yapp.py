"""YAPP between the disk and one of the operator's streams."""

from collections import deque
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import Generic, TypeVar

from modem.ax25.states import Reason, Rules
from modem.engine.events import TransferProgress, TransferState
from modem.engine.storage.received import safe_name, save_new
from modem.engine.storage.transfer import LARGEST_FILE, FileSender, read_file, require_free
from modem.errors import AllmodeError
from modem.events import Event, Notice
from modem.modes.packet.events import LinkChanged, SendingStopped
from modem.modes.packet.mode import PacketMode
from modem.modes.packet.owners import Diversions
from modem.ports import Port, StreamId
from modem.station import Listener, Station
from modem.yapp.end import End, Stage
from modem.yapp.packets import SEND_INIT
from modem.yapp.receiver import Receiver
from modem.yapp.sender import Sender

E = TypeVar("E", bound=End)

_BY_OPERATOR = "Stopped by the operator"


class YappTransfer(Listener, Generic[E]):
    """Has its stream to itself until it is over."""

    def __init__(self, station: Station, stream: StreamId, end: E) -> None:
        self.stream: StreamId = stream
        self._station, self._end = station, end
        self._packet = station.mode(stream.port, PacketMode)
        self._diversions = station.radios[stream.port].keep(Diversions)
        self._diversions.readers[stream.number] = end.feed
        self._ticked_at = station.clock.now
        self._told: TransferProgress | None = None
        station.attach(self)

    def stop(self) -> None:
        self._end.cancel(_BY_OPERATOR)

    def on_event(self, event: Event) -> None:
        if isinstance(event, LinkChanged) and event.stream == self.stream:
            if event.status.idle:
                self._abandon("The link ended")
            elif event.reason is Reason.RESET:
                self._end.cancel("The link was reset, and data may be missing")

    def tick(self) -> None:
        now = self._station.clock.now
        elapsed, self._ticked_at = now - self._ticked_at, now
        self._end.tick(elapsed)
        self._work()
        try:
            while self._end.outgoing:
                self._write(self._end.outgoing.pop(0))
        except AllmodeError as error:
            self._end.abandon(error.cause)
        self._report()

    def _work(self) -> None:
        raise NotImplementedError

    def _progress(self) -> TransferProgress | None:
        raise NotImplementedError

    def _write(self, packet: bytes) -> None:
        self._packet.write(self.stream.number, packet, diverted=True)

    def _abandon(self, why: str) -> None:
        self._end.abandon(why)
        self._report()

    def _report(self) -> None:
        if (progress := self._progress()) and progress != self._told:
            self._told = progress
            self._station.emit(progress)
        if self._end.stage is Stage.OVER and self in self._station.listeners:
            self._station.detach(self)
            del self._diversions.readers[self.stream.number]

    def _event(self, name: str, state: TransferState, detail: str = "") -> TransferProgress:
        return TransferProgress(
            self.stream, name, self._end.position, self._end.size, state, detail
        )


class YappSender(YappTransfer[Sender]):
    def __init__(self, station: Station, stream: StreamId, end: Sender) -> None:
        super().__init__(station, stream, end)
        self._queued: deque[bytes] = deque()  # at least those that the link has not sent
        self._queued_bytes = 0
        self._has_failed = False

    def on_event(self, event: Event) -> None:
        super().on_event(event)
        if isinstance(event, SendingStopped) and event.stream == self.stream:
            self._abandon(_BY_OPERATOR)  # even a cancel would key the transmitter again

    def _work(self) -> None:
        number = self.stream.number
        queued = self._packet.stream(number).queued
        while self._queued and self._queued_bytes - len(self._queued[0]) >= queued:
            self._queued_bytes -= len(self._queued.popleft())
        if self._end.failure and not self._has_failed:
            self._has_failed = True
            self._take_back()
        frame_bytes = Rules(self._station.settings, self.stream.port).packet_bytes
        self._end.fill(self._packet.room(number), queued, frame_bytes)

    def _write(self, packet: bytes) -> None:
        super()._write(packet)
        self._queued.append(packet)
        self._queued_bytes += len(packet)

    def _take_back(self) -> None:
        """Empty the link's queue, but finish a packet of which a part has gone."""
        unsent = self._packet.clear(self.stream.number)
        for packet in reversed(self._queued):
            if 0 < unsent < len(packet):
                self._end.outgoing.insert(0, packet[-unsent:])
            unsent -= len(packet)

    def _progress(self) -> TransferProgress:
        end = self._end
        if end.is_complete:
            return self._event(end.name, "done")
        return self._event(end.name, "stopped" if end.failure else "sending", end.failure)


class YappReceiver(YappTransfer[Receiver]):
    def __init__(self, station: Station, stream: StreamId, folder: Path) -> None:
        super().__init__(station, stream, Receiver(LARGEST_FILE))
        self.folder = folder
        route = self._packet.stream(stream.number).route
        self._sender = str(route.destination) if route else ""
        self._is_saving = False

    @property
    def offer(self) -> TransferProgress | None:
        """The file that waits for `decide`."""
        is_waiting = self._end.stage is Stage.DECIDING
        return self._event(self._name, "offered", self._sender) if is_waiting else None

    def decide(self, offer: TransferProgress, *, accept: bool) -> None:
        if offer != self.offer:
            raise AllmodeError(f"{offer.name} is no longer on offer", "Ask for it again.")
        if accept:
            self._end.accept()
        else:
            self._end.refuse("Refused by the operator")

    @property
    def _name(self) -> str:
        return safe_name(self._end.name)

    def _work(self) -> None:
        if self._end.stage is Stage.FILE_ENDED and not self._is_saving:
            self._is_saving = True
            save = partial(save_new, self.folder, self._name, bytes(self._end.content))
            self._station.context.run_job(save, self._saved)

    def _saved(self, job: Future[Path]) -> None:
        self._is_saving = False
        try:
            path = job.result()
        except AllmodeError as error:
            self._end.cancel("The file could not be saved")
            self._report()
            self._station.emit(Notice(error.cause, error.remedy, "error"))
        else:
            self._end.saved()
            self._station.emit(self._event(path.name, "received", str(self.folder)))

    def _progress(self) -> TransferProgress | None:
        end = self._end
        if end.is_complete or not (end.name or end.size or end.failure):
            return None
        if end.failure:
            return self._event(self._name, "stopped", end.failure)
        return self.offer or self._event(self._name, "receiving")


def send_file(station: Station, stream: StreamId, path: Path) -> None:
    def loaded(job: Future[bytes]) -> None:
        try:
            sender = Sender(path.name, job.result(), station.clock.daytime())
            require_free(station, stream)
        except AllmodeError as error:
            station.emit(Notice(error.cause, error.remedy, "error"))
        else:
            YappSender(station, stream, sender)

    require_free(station, stream)
    station.context.run_job(lambda: read_file(path.expanduser()), loaded)


def watch_for_offers(station: Station, folder: Path) -> None:
    """With a serial port open, offers are left to the program on it, which may speak YAPP."""

    def watch(port: Port, number: int, data: bytes) -> bytes:
        stream, text = StreamId(port, number), data.removesuffix(SEND_INIT)
        if text == data or text[-1:] not in b"\r\n":
            return data
        is_sending = any(each.stream == stream for each in station.attached(FileSender))
        if is_sending or station.settings.dte.lower() not in ("", "none"):
            return data
        YappReceiver(station, stream, folder)
        return text

    for port in Port:
        station.radios[port].keep(Diversions).watch = partial(watch, port)
