"""What this computer has to connect a radio to, and trying it out without saving anything."""

from contextlib import suppress
from typing import Any, NamedTuple

from modem.devices.radio_interfaces import RadioInterface, recognise
from modem.devices.sound.cards import Card
from modem.devices.sound.names import find_input, find_output
from modem.devices.sound.spec import CardSpec
from modem.devices.survey import Survey, survey
from modem.engine import Engine
from modem.errors import AllmodeError
from modem.ports import Port


class Hardware(NamedTuple):
    found: Survey
    interfaces: list[RadioInterface]

    def interface_of(self, card: str) -> RadioInterface | None:
        return next((each for each in self.interfaces if each.card.name == card), None)

    def card_named(self, spec: CardSpec, *, output: bool = False) -> Card | None:
        """The card that a setting means, if it is there."""
        with suppress(AllmodeError):
            end = (find_output if output else find_input)(spec.name, self.found.cards)
            return end.card if end else None
        return None


def find_hardware() -> Hardware:
    """Slow: call it on a worker thread."""
    found = survey()
    return Hardware(found, recognise(found))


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
