"""When the LT buffers are due to be sent, by their BLT schedules."""

from collections.abc import Iterator

from modem.codes.callsign import Route
from modem.modes.context import Context
from modem.settings.groups.hosts import GPS_BUFFERS
from modem.settings.schedule import Schedule


class Tracker:
    def __init__(self, context: Context) -> None:
        self._settings = context.settings
        self._clock = context.clock
        self._plans: dict[int, tuple[Schedule, float]] = {}  # each with the DAYTIME it assumed
        self._due_at: dict[int, float] = {}

    def due(self) -> Iterator[tuple[Route, bytes]]:
        values, now = self._settings.in_force, self._clock.now
        for number in GPS_BUFFERS:
            schedule: Schedule = values[f"blt{number}"]
            if self._plans.get(number) != (plan := (schedule, self._clock.daytime_offset)):
                self._plans[number] = plan
                self._due_at[number] = now + self._first_wait(schedule)
            if not schedule.every or now < self._due_at[number]:
                continue
            self._due_at[number] = (
                now + schedule.every - (now - self._due_at[number]) % schedule.every
            )
            text, route = values[f"lt{number}"], values[f"ltp{number}"]
            if text and route:
                yield route, text.encode(errors="replace")
                if schedule.clear:
                    self._settings.override(f"lt{number}", "")

    def _first_wait(self, schedule: Schedule) -> float:
        """A START that has passed today still fixes the slot, so that trackers can take turns."""
        if schedule.start is None or not schedule.every:
            return schedule.every
        time = self._clock.daytime()
        midnight = time.replace(hour=0, minute=0, second=0, microsecond=0)
        wait = schedule.start - (time - midnight).total_seconds()
        return wait if wait >= 0 else wait % schedule.every
