"""What this computer has to connect a radio to, and trying it out without saving anything."""

from typing import Any, NamedTuple

from modem.devices.keying.cm108 import list_cm108
from modem.devices.serial_ports import SerialPort, list_serial_ports
from modem.devices.sound.cards import Card, list_cards
from modem.engine import Engine
from modem.errors import AllmodeError
from modem.ports import Port

_NO_CARD = (
    "No sound card was found. Plug one in, press Esc, and open “Set up a radio” from F2. "
    "Or go back, and practise without a radio."
)


class Hardware(NamedTuple):
    cards: list[Card]
    serial_ports: list[SerialPort]
    cm108: list[str]
    problem: str = ""  # why there are no cards


def find_hardware() -> Hardware:
    """Slow: call it on a worker thread."""
    try:
        cards, problem = list_cards(), _NO_CARD
    except AllmodeError as error:
        cards, problem = [], str(error)
    usable = any(card.inputs for card in cards)
    return Hardware(cards, list_serial_ports(), list_cm108(), "" if usable else problem)


class Overrides:
    """Puts settings in force for the moment, and can put back what was there."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._before: dict[str, Any] = {}
        self._left_practice = False

    def use(self, name: str, value: object, port: Port) -> None:
        whole = self._before.setdefault(name, self._engine.settings.in_force[name]).on(port, value)
        self._hold(name, whole)
        if self._engine.status.practice and not self._left_practice:
            self._left_practice = True
            self._engine.set_practice(False)

    def undo(self, *, keep_band: bool = False) -> None:
        if self._left_practice and not keep_band:
            self._engine.set_practice(True)
        for name, value in self._before.items():
            self._hold(name, value)
        self._before, self._left_practice = {}, False

    def _hold(self, name: str, value: object) -> None:
        self._engine.submit(lambda station: station.settings.override(name, value))
