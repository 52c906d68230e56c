"""What the iGate tells the world."""

from dataclasses import dataclass


@dataclass(frozen=True)
class GateStatus:
    state: str
    online: bool = False
    to_internet: int = 0  # frames, since the start
    to_radio: int = 0
    dropped: int = 0  # stale, or over IGLIMIT

    @property
    def counts(self) -> str:
        return (
            f"{self.to_internet} to the internet, {self.to_radio} to the radio, "
            f"{self.dropped} dropped"
        )


class GateReporter:
    """The listener that runs the iGate, as the commands know it."""

    @property
    def status(self) -> GateStatus | None:
        """None under IGATE OFF."""
        raise NotImplementedError
