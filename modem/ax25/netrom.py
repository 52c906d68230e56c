"""What NET/ROM nodes say to each other, in words."""

from modem.ax25.frame import ADDRESS_BYTES, decode_address
from modem.ax25.lines import escape, format_call

PID_NETROM = 0xCF

_ROUTES, _ROUTES_WANTED = b"\xff", b"\xfe"
_ALIAS_BYTES = 6
_ROUTE_BYTES = 2 * ADDRESS_BYTES + _ALIAS_BYTES + 1
_HEADER_BYTES = 2 * ADDRESS_BYTES + 6  # with the hop limit, and five bytes about the circuit
_CHOKE = 0x80


def broadcast_in_words(info: bytes) -> str:
    """Empty if it is no NODES broadcast."""
    kind, alias, routes = info[:1], _alias(info[1:]), info[1 + _ALIAS_BYTES :]
    if kind not in (_ROUTES, _ROUTES_WANTED) or len(info) <= _ALIAS_BYTES:
        return ""
    node = f"NET/ROM node {alias}".rstrip()
    if kind == _ROUTES_WANTED:
        return f"{node} asks for routes"
    starts = range(0, len(routes) - _ROUTE_BYTES + 1, _ROUTE_BYTES)
    reached = ", ".join(_route(routes[start : start + _ROUTE_BYTES]) for start in starts)
    return f"{node} reaches {reached}" if reached else f"{node} is here"


def packet_in_words(info: bytes) -> str:
    """What a link between two nodes carries; empty if it is too short to be NET/ROM."""
    if info.startswith(_ROUTES):
        return "NET/ROM route times (INP3)"
    if len(info) < _HEADER_BYTES:
        return ""
    flags, rest = info[_HEADER_BYTES - 1], info[_HEADER_BYTES:]
    match flags & 0x0F:
        case 1 if len(rest) > ADDRESS_BYTES:
            says = f"{_call(rest[1:])} asks to connect"
        case 2:
            says = "refuses to connect" if flags & _CHOKE else "agrees to connect"
        case 3:
            says = "asks to disconnect"
        case 4:
            says = "has disconnected"
        case 5:
            says = escape(rest.rstrip(b"\r"))
        case 6:
            says = "received, but busy" if flags & _CHOKE else "received"
        case other:
            says = f"operation {other}"
    return f"NET/ROM {_call(info)} to {_call(info[ADDRESS_BYTES:])}: {says}"


def _route(route: bytes) -> str:
    name = ":".join(filter(None, (_alias(route[ADDRESS_BYTES:]), _call(route))))
    return f"{name} by {_call(route[ADDRESS_BYTES + _ALIAS_BYTES :])} (quality {route[-1]})"


def _call(data: bytes) -> str:
    return format_call(decode_address(data[:ADDRESS_BYTES]))


def _alias(data: bytes) -> str:
    return escape(data[:_ALIAS_BYTES].rstrip(b" \0"))
