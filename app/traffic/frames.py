"""A frame as a row of the monitor, and in full."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from app.dialogs.base import facts, paragraph
from app.text import hex_dump, neutral
from app.widgets.spans import Line, spread, text_of
from modem.ax25.aprs import Packet, decode, describe, may_be_emergency
from modem.ax25.frame import Frame, FrameType
from modem.ax25.lines import format_path, format_type
from modem.ax25.words import in_words
from modem.codes.place import Place
from modem.dsp.packet.signal import HeardFrame
from modem.ports import Port

_TYPES = {
    FrameType.UI: ("secondary", "a broadcast"),
    FrameType.I: ("primary", "data on a connection"),
    FrameType.RR: ("muted", "received, and ready for more"),
    FrameType.RNR: ("warning", "received, but busy"),
    FrameType.REJ: ("warning", "asks for a repeat"),
    FrameType.SREJ: ("warning", "asks for only the missing frames again"),
    FrameType.SABM: ("success", "asks to connect"),
    FrameType.SABME: ("success", "asks to connect with AX.25 version 2.2"),
    FrameType.UA: ("success", "agrees"),
    FrameType.DISC: ("accent", "asks to disconnect"),
    FrameType.DM: ("accent", "not connected, or busy"),
    FrameType.FRMR: ("error", "reports a protocol error"),
    FrameType.XID: ("success", "agrees the link's parameters"),
}
_OTHER_TYPE = ("warning", "rarely used")


def aprs_facts(words: Iterable[str]) -> list[Line]:
    return facts(("" if n else "APRS", line) for n, line in enumerate(words))


@dataclass(frozen=True, slots=True)
class Seen:
    time: datetime
    port: Port
    data: bytes
    frame: Frame | None
    details: HeardFrame | None  # None if we sent it

    def matches(self, words: str) -> bool:
        if not words:
            return True
        text = f"{text_of([*self._body(), *self._marks()])} port:{self.port.name}".lower()
        return all(
            (word[1:] not in text) if word[0] == "-" and word[1:] else (word in text)
            for word in words.lower().split()
        )

    def row(self, width: int) -> Line:
        stamp = [(f"{self.time:%H:%M:%S} ", "muted"), (f"{self.port.letter} ", "bold")]
        return spread([*stamp, *self._body()], self._marks(), width)

    def in_full(self, here: Place | None) -> list[Line]:
        frame = self.frame
        kind = "not AX.25"
        if frame:
            kind = f"{format_type(frame)}: {_TYPES.get(frame.type, _OTHER_TYPE)[1]}"
        lines = facts(
            (
                ("Path", format_path(frame) if frame else ""),
                ("Type", kind),
                ("Heard" if self.details else "Sent", f"{self.time:%H:%M:%S} on {self.port.name}"),
                *self._signal(),
            )
        )
        lines += aprs_facts(describe(frame, here))
        if frame and (words := in_words(frame)):
            lines += facts([("Says", words)])
        elif frame and frame.info:
            lines += [[], *paragraph(frame.info)]
        return [*lines, [], *([(line, "secondary")] for line in hex_dump(self.data))]

    def _body(self) -> Line:
        if (frame := self.frame) is None:
            return [("not AX.25  ", "warning"), (self.data.hex(" "), "muted")]
        ink = _TYPES.get(frame.type, _OTHER_TYPE)[0]
        numbers = [str(frame.ns)] * (frame.type is FrameType.I) + [
            str(frame.nr)
        ] * frame.type.has_nr
        kind = f"{frame.type.name} {'/'.join(numbers)}".strip()
        text = in_words(frame) or neutral(frame.info, lines=True).strip("\n").replace("\n", "↵")
        return [(f"{format_path(frame)}  ", ink), (f"{kind}  ", f"{ink} bold"), (text, "")]

    def _marks(self) -> Line:
        if (heard := self.details) is None:
            return [("  sent", "accent")]
        packet = Packet.of(self.frame)
        report = decode(packet) if packet and may_be_emergency(packet) else None
        return [
            (" EMERGENCY" * bool(report and report.emergency), "error bold"),
            (" repaired" * heard.repaired + " bad CRC" * (not heard.crc_ok), "warning bold"),
            (f" {heard.coding}" * (heard.coding != "AX.25"), "secondary"),
            (f" {heard.snr_db:z2.0f} dB", "muted"),
        ]

    def _signal(self) -> list[tuple[str, str]]:
        if (heard := self.details) is None:
            return []
        check = "good" if heard.crc_ok else "bad CRC: shown only"
        if heard.repaired:
            check = "repaired by guessing at weak bits: shown only"
        figures = (
            f"S/N {heard.snr_db:.0f} dB, {heard.offset_hz:+z.0f} Hz off tune, "
            f"space tone {heard.twist_db:+z.1f} dB against mark"
        )
        return [("Signal", figures), ("Check", f"{heard.coding}, {check}")]
