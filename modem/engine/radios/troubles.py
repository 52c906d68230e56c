"""Tells of each device's trouble once, and of its end."""

from collections.abc import Callable

from modem.engine.events import DeviceBack, DeviceLost
from modem.errors import AllmodeError
from modem.events import Event


class Trouble:
    def __init__(self, device: str) -> None:
        self.device = device
        self.problem: AllmodeError | None = None

    def follow(self, problem: AllmodeError | None, emit: Callable[[Event], None]) -> bool:
        """True if the trouble has just begun."""
        began = bool(problem and not self.problem)
        if problem and began:
            emit(DeviceLost(problem.cause, problem.remedy, "error"))
        elif self.problem and not problem:
            emit(DeviceBack(f"The {self.device} is working again", "", "information"))
        self.problem = problem
        return began

    def __str__(self) -> str:
        return str(self.problem or "")
