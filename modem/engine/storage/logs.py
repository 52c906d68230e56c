"""Dated logs of monitored frames and of conversations."""

from collections import defaultdict
from functools import partial
from pathlib import Path

from modem.ax25.frame import Frame, FrameType
from modem.ax25.lines import format_frame, format_line
from modem.ax25.states import Reason
from modem.codes.visible import visible
from modem.devices.files import file_error
from modem.engine.storage.disk import Saver, write_file
from modem.events import Event, ModeChanged, TextReceived, TextSent
from modem.modes.packet.events import FrameHeard, FrameSent, LinkChanged, LinkData
from modem.ports import Port, StreamId
from modem.station import Listener, Station

FILE_BYTES = 5 << 20
KIND_BYTES = 100 << 20
_LONGEST_LINE = 400
_WRITE_SECONDS = 1.0
_LINE_SECONDS = 30.0
_LINK_WORDS = {
    Reason.ANSWERED: "connected to",
    Reason.ACCEPTED: "called by",
    Reason.CLOSED: "disconnected from",
    Reason.BUSY: "refused by",
    Reason.RETRIES: "no answer from",
    Reason.ABANDONED: "dropped",
}


def _line(frame: Frame | None, data: bytes) -> str:
    """The channel's reading of a frame comes first, as it knows the link's modulus."""
    return format_frame(frame) if frame else format_line(data)


def append_to_log(folder: Path, kind: str, day: str, content: bytes) -> None:
    """A full file is set aside under a number, and the oldest go when there are too many."""
    path = folder / f"{kind}-{day}.log"
    try:
        if path.exists() and path.stat().st_size + len(content) > FILE_BYTES:
            numbers = [part.suffixes[0][1:] for part in folder.glob(f"{path.stem}.*.log")]
            number = max(map(int, filter(str.isdecimal, numbers)), default=0) + 1
            path.rename(folder / f"{path.stem}.{number:03}.log")
        if not path.exists():
            # By size and never by age, so that a wrong clock costs no logs.
            older = sorted(folder.glob(f"{kind}-????-??-??*.log"))
            excess = sum(each.stat().st_size for each in older) + FILE_BYTES - KIND_BYTES
            while excess > 0 and older:
                excess -= older[0].stat().st_size
                older.pop(0).unlink()
    except OSError as error:
        raise file_error("rotate", path, error) from error
    write_file(path, content, append=True)


class Logs(Listener):
    def __init__(self, station: Station, folder: Path, saver: Saver) -> None:
        self.practice = False  # its logs are kept apart from those of real contacts
        self._settings = station.settings
        self._clock = station.clock
        self._folder = folder
        self._saver = saver
        self._lines: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        self._unfinished: dict[str, tuple[str, float]] = {}
        self._links: dict[tuple[object, ...], tuple[StreamId, int]] = {}  # with the next N(S)
        self._write_at = 0.0
        station.attach(self)

    def on_event(self, event: Event) -> None:
        if isinstance(event, LinkChanged):
            self._follow_link(event)
        if not self._settings.logs:
            return
        match event:
            case FrameHeard(port=port, frame=frame, details=heard) if heard.crc_ok:
                mark = "repaired" if heard.repaired else "heard"
                self._add("monitor", f"{port.name} {mark} {_line(frame, heard.data)}")
            case FrameSent(port=port, frame=frame, data=data):
                self._add("monitor", f"{port.name} sent {_line(frame, data)}")
                if frame and frame.type is FrameType.I:
                    self._say_once(port, frame)
            case LinkChanged(status=status, reason=reason) if reason in _LINK_WORDS:
                self._end_lines(f"{status.stream} ")
                self._add(
                    "conversation", f"{status.stream} *** {_LINK_WORDS[reason]} {status.route}"
                )
            case LinkData(stream=stream, remote=speaker, data=data):
                self._say(f"{stream} {speaker}:", data.decode(errors="replace"))
            case TextReceived(port=port, text=text):
                self._end_lines(f"{port.name} sent:")
                self._say(f"{port.name} heard:", text)
            case TextSent(port=port, text=text):
                self._end_lines(f"{port.name} heard:")
                self._say(f"{port.name} sent:", text)
            case ModeChanged(port=port):
                self._end_lines(f"{port.name} ")

    def tick(self) -> None:
        if self._clock.now >= self._write_at:
            self._write_at = self._clock.now + _WRITE_SECONDS
            for speaker, (_, since) in list(self._unfinished.items()):
                if self._clock.now - since > _LINE_SECONDS:
                    self._end_lines(speaker)
            self._write()

    def flush(self) -> None:
        self._end_lines("")
        self._write()

    def _follow_link(self, event: LinkChanged) -> None:
        status = event.status
        link = (status.stream.port, status.local, status.route and status.route.destination)
        if status.idle:
            self._links.pop(link, None)
        elif event.reason in (Reason.ANSWERED, Reason.ACCEPTED, Reason.RESET):
            self._links[link] = status.stream, 0

    def _say_once(self, port: Port, frame: Frame) -> None:
        """Our side of a conversation, without the frames that had to be repeated."""
        link = (port, frame.source, frame.destination)
        stream, expected = self._links.get(link, (None, None))
        if stream and frame.ns == expected:
            self._links[link] = stream, (frame.ns + 1) % frame.modulus
            self._say(f"{stream} {frame.source}:", frame.info.decode(errors="replace"))

    def _say(self, speaker: str, text: str) -> None:
        begun, since = self._unfinished.pop(speaker, ("", 0.0))
        *lines, rest = (begun + text).replace("\r", "\n").split("\n")
        if len(rest) > _LONGEST_LINE:
            lines, rest = [*lines, rest], ""
        for line in filter(None, lines):
            self._add("conversation", f"{speaker} {line}")
        if rest:
            self._unfinished[speaker] = rest, since if begun and not lines else self._clock.now

    def _end_lines(self, prefix: str) -> None:
        for speaker in [each for each in self._unfinished if each.startswith(prefix)]:
            self._say(speaker, "\n")

    def _add(self, kind: str, line: str) -> None:
        when = self._clock.daytime()
        key = ("practice-" * self.practice + kind, when.date().isoformat())
        self._lines[key].append(f"{when:%H:%M:%S} {visible(line)}\n")

    def _write(self) -> None:
        while self._lines:
            (kind, day), lines = self._lines.popitem()
            content = "".join(lines).encode(errors="replace")
            self._saver.run(partial(append_to_log, self._folder, kind, day, content), content)
