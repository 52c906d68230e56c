"""What every kind of keying line has in common."""

from abc import ABC, abstractmethod

from modem.devices.keying.guard import Guard
from modem.errors import AllmodeError


class Unresponsive(AllmodeError):
    """The device is there, so it is worth waiting for."""


class Line(ABC):
    """Its methods may block for a moment, and raise `AllmodeError` if the device has gone."""

    slowness = 0.002  # how long before the audio it must be told to key, in seconds
    poll_seconds = 0.25
    inputs: frozenset[str] | None = None  # which input pins are high, if there are any
    complaint: AllmodeError | None = None  # it answers, but not as it should
    maybe_keyed = False  # from the order to key until the line is known to be unkeyed
    guard: Guard | None = None

    @abstractmethod
    def open(self) -> None:
        """Leave it unkeyed, and with a `guard` unless the system unkeys it for a dead process."""

    @abstractmethod
    def write(self, keyed: bool) -> None: ...

    @abstractmethod
    def check(self, keyed: bool) -> None:
        """See that it is still there, and as it was set. Nothing slow is done while keyed."""

    @abstractmethod
    def let_go(self) -> None:
        """Never raises, however far `open` has got."""

    def set(self, keyed: bool) -> None:
        self.maybe_keyed |= keyed
        self.reassure_guard()
        self.write(keyed)
        self.maybe_keyed = keyed
        self.reassure_guard()

    def reassure_guard(self) -> None:
        if self.guard:
            self.guard.tell(self.maybe_keyed)

    def close(self) -> None:
        """It may be opened again."""
        if self.guard:
            self.guard.close()
        self.guard = None
        self.let_go()
