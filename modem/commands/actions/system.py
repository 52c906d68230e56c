"""Saving, resetting and the clock."""

import re
from datetime import datetime

from modem.commands.console import Console
from modem.declaration import Ability
from modem.settings.kinds import BadValue, Choice
from modem.settings.model import Settings

# Programs tell the units apart by these words.
_BANNERS = {
    "KAM": "KANTRONICS ALL MODE COMMUNICATOR VERSION 2.0",
    "KWM": "KANTRONICS KWM",
    "PK232": "AEA PK-232 Data Controller",
}


def banner(settings: Settings, release: str = "") -> str:
    return f"{_BANNERS[settings.personality]} (emulated by {f'allmode {release}'.strip()})"


def version(console: Console) -> None:
    from importlib import metadata  # slow to import

    console.say(banner(console.settings, metadata.version("allmode")))


def perm(console: Console) -> None:
    console.station.save_settings()


def reset(console: Console) -> None:
    console.station.reset()


def reset_after_change(console: Console) -> None:
    """Whoever has left a serial data mode to tune it must not have the next commands sent."""
    station = console.station
    station.reset(stay_in_packet=not station.radios.vhf.mode.has(Ability.SERIAL_DATA))


def restart(console: Console) -> None:
    console.station.restart()


def restore_defaults(console: Console) -> None:
    console.station.restore_defaults()


def restore(console: Console, argument: str) -> None:
    try:
        Choice("Defaults").parse(argument)
    except BadValue:
        raise BadValue("RESTORE loses every parameter", "Type RESTORE D to confirm.") from None
    restore_defaults(console)


def daytime(console: Console, argument: str) -> None:
    clock = console.station.clock
    if not argument:
        console.say(f"DAYTIME {date_and_time(console.settings, clock.daytime())}")
        return
    remedy = "Give yymmddhhmm or yymmddhhmmss, in digits alone."
    if not re.fullmatch("[0-9]{10}([0-9]{2})?", argument):
        raise BadValue(f"{argument!r} is not a time", remedy)
    try:
        year = datetime.strptime(argument[:2], "%y").year
        month, day, hour, minute, second = map(int, re.findall("..", argument.ljust(12, "0"))[1:])
        clock.set_daytime(datetime(year, month, day, hour, minute, second))
    except ValueError:
        raise BadValue("There is no such date or time", remedy, problem="range") from None


def date_and_time(settings: Settings, moment: datetime) -> str:
    if settings.speaks_pk232:
        return moment.strftime("%d-%b-%y %H:%M:%S")
    return moment.strftime("%m/%d/%y %H:%M:%S" if settings.dayusa else "%d/%m/%y %H:%M:%S")


def stamp(settings: Settings, moment: datetime) -> str:
    """The time as CSTAMP, MSTAMP and MHEARD show it."""
    return date_and_time(settings, moment) if settings.daystamp else moment.strftime("%H:%M:%S")
