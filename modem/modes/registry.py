"""Finds a mode's class, importing its module when it is first used."""

from modem.declaration import load
from modem.errors import AllmodeError
from modem.mode_table import MODES
from modem.modes.base import Mode
from modem.ports import Port


def mode_class(name: str, port: Port) -> type[Mode]:
    offered = [known for known, entry in MODES.items() if port in entry.ports]
    if name not in offered:
        raise AllmodeError(
            f"The {port.name} port has no mode {name!r}", f"Use one of {', '.join(offered)}."
        )
    return load("modem.modes", MODES[name].source)
