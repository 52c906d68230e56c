"""POLL: one control site and numbered remotes, in UI frames that take no digipeaters."""

import re

from modem.ax25.frame import Frame
from modem.codes.callsign import Call
from modem.modes.kwm.events import RemotePolled, RemoteReplied
from modem.modes.kwm.framed import FramedMode, carries_data
from modem.modes.packet.events import FrameHeard
from modem.modes.radio import Radio

ID_DIGITS = 4
_TO_REMOTES = Call("POLL")
# A reply carries its number as the destination, which leaves the whole frame for data.
_FROM_REMOTE = re.compile("ID(?!0000)([0-9]{4})")
_ADDRESS = re.compile(b"(?!0000)[0-9]{4}")


class PollMode(FramedMode):
    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self._polled_at: dict[int, float] = {}
        self._overran = False

    @property
    def polls(self) -> bool:
        return self.settings.pollid == 0

    def send_part(self, data: bytes) -> None:
        if self.polls:
            for start in range(0, len(data), self.paclen):
                self._note_poll(data[start : start + self.paclen])
        super().send_part(data)

    def _count_losses(self, *, decoded: bool) -> None:
        if not self.polls:  # a control site counts its unanswered polls instead
            super()._count_losses(decoded=decoded)

    def setting_changed(self, name: str) -> None:
        super().setting_changed(name)
        if name == "pollid":
            self.start()

    def _note_poll(self, packet: bytes) -> None:
        if address := _ADDRESS.match(packet):
            if int(address[0]) in self._polled_at:
                self.health.lost()  # the poll before had no answer
            self._polled_at[int(address[0])] = self.now
            self.context.emit(RemotePolled(int(address[0])))
        elif not self._overran:
            cause = "A poll does not begin with a remote's number, so all of them ignore it"
            self.warn(cause, "Start it with four digits, 0001 to 9999.")
        self._overran = len(packet) == self.paclen
        if self._overran:
            cause = f"A poll reached PACLEN: remotes ignore all after its first {self.paclen} bytes"
            self.warn(cause, "Send shorter polls, or set PACLEN 0 for 256 bytes.")

    def _frame(self, call: Call, packet: bytes) -> Frame:
        destination = _TO_REMOTES if self.polls else Call(f"ID{self.settings.pollid:04}")
        return Frame(call, destination, info=packet)

    def _hear(self, frame: Frame, heard: FrameHeard) -> None:
        if not carries_data(frame) or frame.via:
            return
        if not self.polls:
            address, rest = frame.info[:ID_DIGITS], frame.info[ID_DIGITS:]
            if frame.destination == _TO_REMOTES and address == b"%04d" % self.settings.pollid:
                self.health.heard(heard.details.snr_db)
                self._deliver(rest)
        elif remote := _FROM_REMOTE.fullmatch(frame.destination.base):
            self.health.heard(heard.details.snr_db)
            self._deliver(remote[1].encode() + frame.info)
            polled_at = self._polled_at.pop(int(remote[1]), None)
            latency = None if polled_at is None else self.now - polled_at
            daytime = self.context.clock.daytime().strftime("%H:%M:%S")
            self.context.emit(RemoteReplied(int(remote[1]), frame.info, latency, daytime))
