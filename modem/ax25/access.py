"""When a station with something to send may key up."""

from math import inf
from random import Random

from modem.ax25.states import Priority
from modem.ports import Port
from modem.settings.model import Settings

STEP_SECONDS = 0.01  # the unit of DWAIT, SLOTTIME, TXDELAY and the rest
MOST_BACK_OFF_SLOTS = 15
SHORTEST_BACK_OFF_STEPS = 5  # so that retries drift apart even with no TXDELAY


class ChannelAccess:
    def __init__(self, settings: Settings, port: Port, random: Random) -> None:
        self._settings = settings
        self._port = port
        self._random = random
        self._heard_at = -inf
        self._held_until = -inf
        self._plan: tuple[Priority, float] | None = None  # when the next try is

    def heard(self, now: float) -> None:
        """The channel is in use at this moment."""
        self._heard_at, self._plan = now, None

    def hold_off(self, until: float) -> None:
        """Treat the channel as taken until then, for all but digipeating."""
        self._held_until, self._plan = max(self._held_until, until), None

    def may_send(self, now: float, priority: Priority) -> bool:
        """Ask again and again while the channel is clear."""
        settings = self._settings
        if priority is Priority.DIGIPEAT:
            return True
        if priority is Priority.ACKNOWLEDGE and settings.ackprior:
            return now >= self._held_until
        if not self._plan or priority < self._plan[0]:
            self._plan = priority, self._first_try(now, priority)
        if now < self._plan[1]:
            return False
        if self._persists and self._random.randrange(256) > settings.persist:
            self._plan = priority, now + settings.slottime * STEP_SECONDS
            return False
        self._plan = None
        return True

    def key_up_seconds(self, now: float) -> float:
        settings = self._settings
        steps = settings.txdelay[self._port]
        repeater_is_up = now - self._heard_at < settings.axhang * STEP_SECONDS
        if self._port is Port.VHF and not repeater_is_up:
            steps += settings.axdelay
        return steps * STEP_SECONDS

    @property
    def _persists(self) -> bool:
        settings = self._settings
        return settings.ppersist or (settings.behaviour.kiss_always_persists and settings.kissmode)

    def _first_try(self, now: float, priority: Priority) -> float:
        settings = self._settings
        slot = max(settings.txdelay[self._port], SHORTEST_BACK_OFF_STEPS)
        skips_dwait = settings.behaviour.persistence_replaces_dwait and self._persists
        steps = 0 if skips_dwait else settings.dwait[self._port]
        if settings.ackprior:
            steps += slot
        moment = max(now, max(self._heard_at, self._held_until) + steps * STEP_SECONDS)
        if priority is Priority.RETRY:
            moment += self._random.randint(0, MOST_BACK_OFF_SLOTS) * slot * STEP_SECONDS
        return moment
