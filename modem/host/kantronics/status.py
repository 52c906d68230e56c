"""The two reports that programs poll for: the streams, and the HF mode."""

from modem.commands.actions.link import describe, links
from modem.declaration import Ability
from modem.modes.base import Mode
from modem.modes.packet.mode import STREAM_ROOM_BYTES
from modem.station import Station

_MODE_LETTERS = {
    "packet": "A",
    "rtty": "B",
    "ascii": "C",
    "amtor": "D",
    "lamtor": "G",
    "navtex": "K",
    "cw": "L",
}
_FEC, _NOT_A_KAM_MODE = "E", "@"
_AMTOR_STATES = {
    "calling": "1",
    "rephasing": "1",
    "sending": "2",
    "receiving": "2",
    "changeover": "2",
    "ending": "3",
    "FEC sending": "4",
    "FEC receiving": "4",
}
_IDLE, _ERROR, _SENDER = 0x01, 0x02, 0x20
_KEYED, _CHANGEOVER = 0x02, 0x04


def stream_report(station: Station) -> bytes:
    """Programs read these lines by column, and take a stream that is not listed as idle."""
    ours = [status for status in links(station) if not status.owner]
    fullest = max((status.queued for status in ours), default=0)
    lines = [f"FREE BYTES {max(0, STREAM_ROOM_BYTES - fullest)}"]
    for status in ours:
        waiting = f"#{status.queued}({status.frames}) " * bool(status.frames)
        lines.append(f"{status.stream} {waiting}{describe(status)}")
    return "".join(f"{line}\r" for line in lines).encode()


def mode_report(mode: Mode) -> bytes:
    """The mode's letter, AMTOR's state, and two bytes of flags."""
    status = mode.status()
    state = status.state if mode.has(Ability.ARQ) else ""
    letter = _FEC if state.startswith("FEC") else _MODE_LETTERS.get(mode.name, _NOT_A_KAM_MODE)
    in_contact = state in ("sending", "receiving")
    link = (
        _SENDER * (state == "sending")
        | _ERROR * (in_contact and not status.pending)
        | _IDLE * (state == "sending" and not getattr(mode, "waiting", ""))
    )
    radio = _KEYED * mode.transmitter.keyed | _CHANGEOVER * (state == "changeover")
    return (letter + _AMTOR_STATES.get(state, "0")).encode() + bytes([link, radio])
