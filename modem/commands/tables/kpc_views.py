"""What the KWM has from the KPC series: two modems on one radio, and lists with a switch."""

from modem.commands.actions import link, system
from modem.commands.command import Parameter, slow_modem_only
from modem.commands.tables.views import WithWords, plain
from modem.dsp.packet.signal import BELL_202, G3RUH_9600, MIN_G3RUH_BAUD
from modem.modes.packet.signal import speeds
from modem.ports import Pair, Port
from modem.settings.compound import SwitchedCalls, SwitchedList
from modem.settings.kinds import FLAG, Number
from modem.settings.model import PARAMETERS, Settings

_MOST_CALLS = 10


def write_maxusers(settings: Settings, streams: Pair[int]) -> None:
    """A value that was chosen for the other modem comes into use with it."""
    was_slow = slow_modem_only(settings)
    settings.maxusers = streams
    if slow_modem_only(settings) == was_slow:
        return
    for name, parameter in PARAMETERS.items():
        if parameter.per_port and parameter.origin != "setup" and name != "maxusers":
            spare, in_use = settings.in_force[name]
            if spare not in (in_use, parameter.default_for(settings.personality).hf):
                settings.set(name, Pair(in_use, spare))


def _read_modem(settings: Settings) -> int:
    return 1 if speeds(settings).vhf < MIN_G3RUH_BAUD else 2


def _write_modem(settings: Settings, number: int) -> None:
    if number == _read_modem(settings):
        return
    if all(settings.maxusers):
        settings.set("hbaud", round((BELL_202, G3RUH_9600)[number - 1].baud), Port.VHF)
    else:
        write_maxusers(settings, Pair(*reversed(settings.maxusers)))


KWM_PORT = Parameter(
    "PORt",
    "The modem in use: 1 is 1200 baud, and 2 is 9600",
    Number(1, 2),
    "O",
    read=_read_modem,
    write=_write_modem,
    check=link.require_no_links,
    after_change=system.reset_after_change,
)
PORT = plain(
    "kamport",
    spelling="PORt",
    classes="O",
    kind=WithWords(PARAMETERS["kamport"].kind, {"1": "VHF", "2": "HF"}),
    help="Another name for KAMPORT; 1 is VHF and 2 is HF",
)


class _SwitchShown(SwitchedCalls):
    """The list has a command of its own."""

    def show(self, value: SwitchedList) -> str:
        return FLAG.show(value[0])


def switched_list(switch: str, calls: str) -> Parameter:
    def write(settings: Settings, value: SwitchedList) -> None:
        settings.set(switch, value[0])
        settings.set(calls, value[1])

    return plain(
        switch,
        kind=_SwitchShown(_MOST_CALLS),
        read=lambda settings: (settings.in_force[switch], settings.in_force[calls]),
        write=write,
    )
