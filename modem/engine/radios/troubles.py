"""Tells of each device's trouble once, and of its end."""

from collections.abc import Callable

from modem.engine.events import DeviceBack, DeviceLost
from modem.errors import AllmodeError
from modem.events import Event


class Trouble:
    def __init__(self, device: str, *, each_cause: bool = False) -> None:
        self.device = device
        self._each_cause = each_cause  # or only the first, until it has worked again
        self.problem: AllmodeError | None = None

    def follow(self, problem: AllmodeError | None, emit: Callable[[Event], None]) -> bool:
        """True if the trouble has just begun."""
        began = bool(problem and not self.problem)
        changed = problem and self.problem and problem.cause != self.problem.cause
        if problem and (began or (changed and self._each_cause)):
            emit(DeviceLost(problem.cause, problem.remedy, "error"))
        elif self.problem and not problem:
            emit(DeviceBack(f"The {self.device} is working again", "", "information"))
        self.problem = problem
        return began

    def __str__(self) -> str:
        return str(self.problem or "")
