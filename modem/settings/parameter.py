"""The one declaration from which parser, DISPLAY, HELP, settings file and docs all derive."""

from collections.abc import Mapping
from typing import Any, Generic, Literal, TypedDict, TypeVar, Unpack

from modem.ports import Pair
from modem.settings.kinds import Kind

T = TypeVar("T")
Held = TypeVar("Held")

Origin = Literal["kam", "kwm", "pk232", "allmode", "setup"]


class Details(TypedDict, total=False):
    origin: Origin
    defaults: Mapping[str, Any]
    no_effect: bool
    secret: bool


class Declaration(Generic[T, Held]):
    """A parameter; as an attribute of `Settings` it reads and writes the value in force.

    `spelling` has the shortest abbreviation in capitals, and `display` is the DISPLAY class.
    `origin` is the manual whose name and units these are, or "allmode" for a command of our own.
    A "setup" parameter describes this computer: it is no command, is saved at once, and outlives
    a return to defaults. `defaults` gives the personalities whose default differs. The value of
    a `secret` is left out of bug reports.
    """

    per_port = False

    def __init__(
        self,
        spelling: str,
        kind: Kind[T],
        default: Held,
        display: str,
        help: str,
        **details: Unpack[Details],
    ) -> None:
        self.spelling = spelling
        self.kind = kind
        self.default = default
        self.display = display
        self.help = help
        self.origin = details.get("origin", "kam")
        self.defaults = details.get("defaults", {})
        self.no_effect = details.get("no_effect", False)
        self.secret = details.get("secret", False)

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, settings: Any, owner: type | None = None) -> Held:
        return settings.in_force[self.name]

    def __set__(self, settings: Any, value: Held) -> None:
        settings.set(self.name, value)

    def default_for(self, personality: str) -> Held:
        return self.defaults.get(personality, self.default)


class Param(Declaration[T, T]):
    """One value for the whole station."""


class PortParam(Declaration[T, Pair[T]]):
    """A value for each radio port."""

    per_port = True


def both(value: T) -> Pair[T]:
    return Pair(value, value)
