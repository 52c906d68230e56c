"""AX.25 frames, to and from their bytes (without the check sequence)."""

from dataclasses import dataclass
from enum import Enum, IntEnum

from modem.codes.callsign import MAX_DIGIPEATERS, Call, Route

MODULUS, EXTENDED_MODULUS = 8, 128
MAX_INFO_BYTES = 256
PID_TEXT = 0xF0
ADDRESS_BYTES = 7
MARK_BIT = 0x80  # command or response on the two ends; "has been repeated" on a digipeater

_RESERVED_BITS = 0x60
_LAST_ADDRESS = 0x01
_POLL_BIT = 0x10
_USUAL_PIDS = (PID_TEXT, 0x08, 0xCC, 0xCD, 0xCF)  # segments, IP, ARP and NET/ROM


class FrameType(IntEnum):
    """The control byte, without sequence numbers and the poll bit."""

    I = 0x00  # noqa: E741
    RR = 0x01
    RNR = 0x05
    REJ = 0x09
    SREJ = 0x0D
    UI = 0x03
    SABM = 0x2F
    SABME = 0x6F
    DISC = 0x43
    DM = 0x0F
    UA = 0x63
    FRMR = 0x87
    XID = 0xAF
    TEST = 0xE3
    UNKNOWN = 0xEF

    @classmethod
    def of(cls, control: int) -> "FrameType":
        if not control & 1:
            return cls.I
        return _TYPES.get(control & (~_POLL_BIT if control & 2 else 0x0F), cls.UNKNOWN)

    @property
    def is_supervisory(self) -> bool:
        return self & 3 == 1

    @property
    def has_nr(self) -> bool:
        return self & 3 != 3

    @property
    def has_pid(self) -> bool:
        return self in (FrameType.I, FrameType.UI)


_TYPES = {int(kind): kind for kind in FrameType}


class Role(Enum):
    """The marks on destination and source. Version 1 did not tell commands from responses."""

    COMMAND = (True, False)
    RESPONSE = (False, True)
    VERSION_1 = (False, False)


@dataclass(frozen=True)
class Frame:
    source: Call
    destination: Call
    type: FrameType = FrameType.UI
    via: tuple[Call, ...] = ()
    repeated: int = 0  # how many of `via` it has passed
    role: Role = Role.COMMAND
    poll: bool = False  # or final
    ns: int = 0
    nr: int = 0
    pid: int | None = PID_TEXT  # None unless the type is I or UI
    info: bytes = b""
    extended: bool = False  # numbered modulo 128, in two control bytes

    def __post_init__(self) -> None:
        if not self.type.has_pid:
            object.__setattr__(self, "pid", None)

    @classmethod
    def parse(cls, data: bytes, extended: bool | None = None) -> "Frame | None":
        """None if the bytes are not laid out as AX.25. Call signs may hold any characters.

        Only its link knows whether an I frame is `extended`; untold, this guesses by the PID.
        """
        count = count_addresses(data)
        if not count:
            return None
        fields = [data[n * ADDRESS_BYTES : (n + 1) * ADDRESS_BYTES] for n in range(count)]
        destination, source, *via = map(decode_address, fields)
        to_mark, from_mark, *passed = (bool(field[-1] & MARK_BIT) for field in fields)
        control, rest = data[count * ADDRESS_BYTES], data[count * ADDRESS_BYTES + 1 :]
        kind = FrameType.of(control)
        extended = _is_extended(control, rest, extended)
        if extended:
            poll, ns, nr, rest = rest[0] & 1, control >> 1, rest[0] >> 1, rest[1:]
        else:
            poll, ns, nr = control & _POLL_BIT, control >> 1 & 7, control >> 5
        return cls(
            source,
            destination,
            kind,
            tuple(via),
            repeated=max((place for place, done in enumerate(passed, 1) if done), default=0),
            role=Role.VERSION_1 if to_mark == from_mark else Role((to_mark, from_mark)),
            poll=bool(poll),
            ns=ns if kind is FrameType.I else 0,
            nr=nr if kind.has_nr else 0,
            pid=rest[0] if rest else None,
            info=rest[1:] if kind.has_pid else rest,
            extended=extended,
        )

    def numbered(self, *, extended: bool) -> "Frame":
        """As a link of that kind reads it."""
        if self.type is not FrameType.I or extended == self.extended:
            return self
        return Frame.parse(bytes(self), extended) or self

    def __bytes__(self) -> bytes:
        calls = (self.destination, self.source, *self.via)
        marks = (*self.role.value, *(place < self.repeated for place in range(len(self.via))))
        header = bytearray(b"".join(map(encode_address, calls, marks)))
        header[-1] |= _LAST_ADDRESS
        header += self.control
        if self.pid is not None:
            header.append(self.pid)
        return bytes(header) + self.info

    @property
    def control(self) -> bytes:
        ns = self.ns << 1 if self.type is FrameType.I else 0
        if self.extended:
            return bytes([self.type | ns, self.nr << 1 | self.poll])
        nr = self.nr << 5 if self.type.has_nr else 0
        return bytes([self.type | ns | nr | self.poll * _POLL_BIT])

    @property
    def modulus(self) -> int:
        return EXTENDED_MODULUS if self.extended else MODULUS

    @property
    def acknowledges(self) -> bool:
        """Whether it says that all before N(R) has arrived."""
        return self.type.has_nr and (self.poll or self.type is not FrameType.SREJ)

    @property
    def wanted(self) -> list[int]:
        """The numbers that an SREJ asks for. A pair with the low bit set is a range (X.25)."""
        numbers, in_range = [self.nr], False
        for byte in self.info:
            count = ((byte >> 1) - numbers[-1]) % EXTENDED_MODULUS if in_range else 1
            numbers += [((byte >> 1) - back) % EXTENDED_MODULUS for back in reversed(range(count))]
            in_range = bool(byte & 1) and not in_range
        return numbers

    @property
    def arrived(self) -> bool:
        """Whether it has passed all its digipeaters."""
        return self.repeated == len(self.via)

    @property
    def route_back(self) -> Route:
        return Route(self.source, self.via[::-1])


def _is_extended(control: int, rest: bytes, known: bool | None) -> bool:
    kind = FrameType.of(control)
    if not rest or kind is not FrameType.I:
        return bool(rest) and kind.is_supervisory and control == kind
    if known is not None:
        return known
    return rest[0] != PID_TEXT and len(rest) > 1 and rest[1] in _USUAL_PIDS


def count_addresses(data: bytes) -> int:
    """How many addresses come before the control byte; 0 if that cannot be told."""
    for count in range(1, MAX_DIGIPEATERS + 3):
        end = count * ADDRESS_BYTES
        if end >= len(data):
            break
        if data[end - 1] & _LAST_ADDRESS:
            return count if count > 1 else 0
    return 0


def decode_address(field: bytes) -> Call:
    return Call(bytes(byte >> 1 for byte in field[:6]).decode().rstrip(" "), field[6] >> 1 & 15)


def encode_address(call: Call, marked: bool = False) -> bytes:
    letters = bytes(byte << 1 for byte in call.base.encode().ljust(6))
    return letters + bytes([marked * MARK_BIT | _RESERVED_BITS | call.ssid << 1])
