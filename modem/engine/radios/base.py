"""What a station's radios are joined to: real devices, or the practice band."""

from modem.engine.status import PortStatus
from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.station import Station


class RadioIO:
    finished = True  # no recording is playing

    def step(self, station: Station) -> bool:
        """Exchange the audio that is due; True if more is waiting."""
        raise NotImplementedError

    def status(self) -> Pair[PortStatus]:
        raise NotImplementedError

    def problem(self, port: Port) -> AllmodeError | None:
        """Why this port cannot transmit just now."""
        return None

    def move_dial(self, port: Port, hertz: int, *, relative: bool) -> None:
        raise NotImplementedError

    def hold_off(self, held: bool) -> None:
        """From any thread: unkey before returning, and key nothing until released."""

    def close(self) -> None: ...
