"""The values of all parameters: those in force, those saved, and those given for one run."""

from collections.abc import Callable, Mapping
from typing import Any

from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.settings.behaviour import BEHAVIOURS, CHOSEN_BY
from modem.settings.groups.amtor import AmtorSettings
from modem.settings.groups.aprs_station import AprsStationSettings
from modem.settings.groups.clients import ClientSettings
from modem.settings.groups.devices import DeviceSettings
from modem.settings.groups.fax import FaxSettings
from modem.settings.groups.hosts import HostSettings
from modem.settings.groups.identity import IdentitySettings
from modem.settings.groups.keyboard import KeyboardSettings
from modem.settings.groups.kwm import KwmSettings
from modem.settings.groups.link import LinkSettings
from modem.settings.groups.monitor import MonitorSettings
from modem.settings.groups.position import PositionSettings
from modem.settings.groups.screen import ScreenSettings
from modem.settings.groups.terminal import TerminalSettings
from modem.settings.parameter import Declaration, both
from modem.settings.serial import EVEN, ODD, SerialSettings


class Settings(
    IdentitySettings,
    PositionSettings,
    AprsStationSettings,
    LinkSettings,
    MonitorSettings,
    TerminalSettings,
    HostSettings,
    ClientSettings,
    KeyboardSettings,
    AmtorSettings,
    FaxSettings,
    KwmSettings,
    DeviceSettings,
    ScreenSettings,
):
    """Read a parameter as `settings.echo` or `settings.txdelay[port]`; assign to change it.

    Only values that someone chose are kept, so the rest follow the personality's defaults.
    """

    def __init__(self, saved: Mapping[str, Any] | None = None) -> None:
        self.saved = dict(saved or {})
        self.in_force: dict[str, Any] = {}
        self.on_change: Callable[[str], None] = lambda name: None
        self._chosen = dict(self.saved)
        self._overrides: dict[str, Any] = {}
        self._work_out()

    def set(self, name: str, value: Any, port: Port | None = None) -> None:
        """Change a parameter. One value without a port sets both ports."""
        self._chosen[name] = self._whole(name, value, port)
        self._overrides.pop(name, None)
        if PARAMETERS[name].origin == "setup" or not self.behaviour.changes_need_perm:
            self.saved[name] = self._chosen[name]
        self._work_out(name)

    def set_text(self, name: str, text: str, port: Port | None = None) -> None:
        """Change a parameter to a value as it would be typed; raises `BadValue`."""
        parameter, current = declaration(name), self.in_force[name]
        if parameter.per_port:
            current = current[Port.VHF if port is None else port]
        self.set(name, parameter.kind.parse(text.strip(), current), port)

    def override(self, name: str, value: Any, port: Port | None = None) -> None:
        """Hold a value for this run only, as a command-line option does."""
        self._overrides[name] = self._whole(name, value, port)
        self._work_out(name)

    def is_set(self, name: str) -> bool:
        """Whether someone chose the value, even if it is the default."""
        return name in self._chosen or name in self._overrides

    def default(self, name: str) -> Any:
        return declaration(name).default_for(self.personality)

    def show(self, name: str) -> str:
        parameter, value = declaration(name), self.in_force[name]
        return "/".join(map(parameter.kind.show, value if parameter.per_port else [value]))

    def serial_settings(self) -> SerialSettings:
        """The framing on the wire."""
        if self.behaviour.parity_is_framing:
            return self.serial._replace(parity={ODD: "O", EVEN: "E"}.get(self.parity, "N"))
        return self.serial

    @property
    def heeds_squelch(self) -> bool:
        return self.behaviour.squelch_holds_channel and self.squelch

    @property
    def speaks_pk232(self) -> bool:
        """For the dialect of `commands` and `host` alone; all else asks `behaviour`."""
        return self.personality == "PK232"

    @property
    def unsaved(self) -> list[str]:
        """The parameters that a restart would lose."""
        return [
            name
            for name, value in self._chosen.items()
            if value != self.saved.get(name, self.default(name))
        ]

    def make_permanent(self) -> None:
        for name, value in self._overrides.items():
            if PARAMETERS[name].origin != "setup":
                self._chosen[name] = value
        self.saved = dict(self._chosen)

    def revert(self) -> None:
        """Forget what has not been saved."""
        self._chosen = dict(self.saved)
        self._work_out()

    def restore_defaults(self) -> None:
        self.saved = _setup_only(self.saved)
        self._overrides = _setup_only(self._overrides)
        self.revert()

    def _whole(self, name: str, value: Any, port: Port | None) -> Any:
        if not declaration(name).per_port or isinstance(value, Pair):
            return value
        return both(value) if port is None else self.in_force[name].on(port, value)

    def _work_out(self, touched: str = "") -> None:
        given = self._chosen | self._overrides
        personality = _personality(given)
        self.behaviour = BEHAVIOURS[personality]
        before = self.in_force
        self.in_force = {name: p.default_for(personality) for name, p in PARAMETERS.items()} | given
        for name, value in before.items():
            if name == touched or self.in_force[name] != value:
                self.on_change(name)


PARAMETERS: dict[str, Declaration[Any, Any]] = {
    name: member
    for group in Settings.__bases__
    for name, member in vars(group).items()
    if isinstance(member, Declaration)
}


def declaration(name: str) -> Declaration[Any, Any]:
    if name not in PARAMETERS:
        raise AllmodeError(f"There is no parameter {name!r}", "See docs/commands.md for the names.")
    return PARAMETERS[name]


def default_among(given: Mapping[str, Any], name: str) -> Any:
    """A parameter's default, where these values have been chosen."""
    return PARAMETERS[name].default_for(_personality(given))


def _personality(given: Mapping[str, Any]) -> str:
    return given.get(CHOSEN_BY, PARAMETERS[CHOSEN_BY].default)


def _setup_only(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if PARAMETERS[name].origin == "setup"}
