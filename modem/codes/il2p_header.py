"""The 13-byte IL2P header, which can stand in for the header of a simple AX.25 frame."""

from dataclasses import dataclass

HEADER_BYTES = 13
MAX_PAYLOAD_BYTES = 1023

_SUPERVISORY, _UNNUMBERED = 0, 1  # PID codes of frames that have no PID
_PIDS = {2: 0x20, 3: 0x01, 4: 0x06, 5: 0x07, 6: 0x08, 11: 0xCC, 12: 0xCD, 13: 0xCE, 14: 0xCF}
_PIDS[15] = 0xF0
_PID_CODES = {pid: code for code, pid in _PIDS.items()}
_UI = 0x03
_UNNUMBERED_CONTROLS = (0x2F, 0x43, 0x0F, 0x63, 0x87, _UI, 0xAF, 0xE3)
_POLL = 0x10
_ADDRESS_BYTES = 14


@dataclass(frozen=True)
class Header:
    """`ax25` is the start of the frame; it is empty when the payload is the whole frame."""

    ax25: bytes
    payload_bytes: int
    full_parity: bool  # promised by the reserved bit; without it, only the payload tells


def split(frame: bytes, reserved_bit: int) -> tuple[bytes, bytes]:
    """Header and payload. The header stands in for AX.25's only if it restores every bit."""
    fields = _translate(frame)
    restored = _restore(fields) if fields else None
    if fields is None or restored is None or not frame.startswith(restored):
        fields, restored = bytes(HEADER_BYTES), b""
    payload = frame[len(restored) :]
    if len(payload) > MAX_PAYLOAD_BYTES:
        raise ValueError(f"IL2P carries at most {MAX_PAYLOAD_BYTES} bytes")
    column = reserved_bit << 11 | bool(restored) << 10 | len(payload)
    return _with_column(fields, 7, column), payload


def parse(fields: bytes) -> Header | None:
    column = _column(fields, 7)
    translated, payload_bytes = column >> 10 & 1, column & MAX_PAYLOAD_BYTES
    ax25 = _restore(fields) if translated else b""
    return None if ax25 is None else Header(ax25, payload_bytes, bool(column >> 11))


def _column(fields: bytes, bit: int) -> int:
    """The twelve-bit number made of one bit from each call sign byte."""
    return sum((byte >> bit & 1) << (11 - place) for place, byte in enumerate(fields[:12]))


def _with_column(fields: bytes, bit: int, column: int) -> bytes:
    marked = (byte | (column >> (11 - place) & 1) << bit for place, byte in enumerate(fields[:12]))
    return bytes(marked) + fields[12:]


def _translate(frame: bytes) -> bytes | None:
    if len(frame) <= _ADDRESS_BYTES:
        return None
    control, command = frame[_ADDRESS_BYTES], frame[6] >> 7
    poll, received = control >> 4 & 1, control >> 5
    pid = _PID_CODES.get(frame[_ADDRESS_BYTES + 1]) if len(frame) > _ADDRESS_BYTES + 1 else None
    is_ui = control & ~_POLL == _UI
    if not control & 1:
        packed = received << 3 | control >> 1 & 7
    elif not control & 2:
        pid, packed = _SUPERVISORY, received << 3 | command << 2 | control >> 2 & 3
    elif control & ~_POLL in _UNNUMBERED_CONTROLS:
        pid = pid if is_ui else _UNNUMBERED
        packed = _UNNUMBERED_CONTROLS.index(control & ~_POLL) << 3 | command << 2
    else:
        return None
    if pid is None:
        return None
    calls = bytes((byte >> 1) - 0x20 & 0x3F for byte in frame[:6] + frame[7:13])
    ssids = (frame[6] >> 1 & 15) << 4 | frame[13] >> 1 & 15
    return _with_column(calls + bytes([ssids]), 6, is_ui << 11 | pid << 7 | poll << 6 | packed)


def _restore(fields: bytes) -> bytes | None:
    column = _column(fields, 6)
    is_ui, pid = column >> 11, column >> 7 & 15
    poll, upper, lower = _POLL * (column >> 6 & 1), column >> 3 & 7, column & 7
    command = lower >> 2
    if pid == _SUPERVISORY:
        rest = [upper << 5 | poll | (lower & 3) << 2 | 1]
    elif pid == _UNNUMBERED:
        rest = [_UNNUMBERED_CONTROLS[upper] | poll]
    elif pid not in _PIDS:
        return None
    elif is_ui:
        rest = [_UI | poll, _PIDS[pid]]
    else:
        command, rest = 1, [upper << 5 | poll | lower << 1, _PIDS[pid]]
    calls = [(byte & 0x3F) + 0x20 << 1 for byte in fields[:12]]
    destination = command << 7 | 0x60 | fields[12] >> 4 << 1
    source = (1 - command) << 7 | 0x61 | (fields[12] & 15) << 1
    return bytes([*calls[:6], destination, *calls[6:], source, *rest])
