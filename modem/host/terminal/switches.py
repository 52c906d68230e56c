"""The KAM's soft switches: the key that follows Ctrl-C in a keyboard mode."""

from modem.commands.actions.modes import hf_mode, leave_hf_mode
from modem.commands.console import Console, InputMode
from modem.declaration import Ability
from modem.errors import AllmodeError


def soft_switch(console: Console, key: str) -> None:
    if key.upper() == "X":
        leave_hf_mode(console.station)
        console.enter(InputMode.COMMAND)
        return
    mode = hf_mode(console.station, Ability.TEXT)
    match key.upper():
        case "T":
            mode.transmit()
        case "R":
            mode.receive_now()
        case "E":
            mode.receive_when_empty()
        case "I":
            console.say(f"-INVERT {'ON' if mode.toggle_invert() else 'OFF'}-")
        case "S":
            console.say(f"-{mode.next_shift()}-")
        case digit if digit in list("0123456789"):
            console.say(f"-{mode.speed_key(int(digit))}-")
        case _:
            raise AllmodeError(f"{key!r} is no soft switch", "Use T, R, E, I, S, X or a digit.")
