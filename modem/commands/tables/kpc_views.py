"""What the KWM has from the KPC series: two modems on one radio, and lists with a switch."""


from modem.codes.callsign import Call
from modem.commands.actions import link, system
from modem.commands.command import Parameter, slow_modem_only
from modem.commands.tables.views import WithWords, plain
from modem.dsp.packet.signal import BELL_202, G3RUH_9600, MIN_G3RUH_BAUD
from modem.modes.packet.signal import speeds
from modem.ports import Pair, Port
from modem.settings.compound import Calls, call_at, split_words
from modem.settings.kinds import FLAG, BadValue, Kind, Number
from modem.settings.model import PARAMETERS, Settings

_MOST_CALLS = 10
_Listing = tuple[bool, tuple[Call, ...]]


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


class _SwitchedList(Kind[_Listing]):
    syntax = "ON or OFF, then call signs with commas between, +CALL, -CALL or NONE"
    words = FLAG.words

    def parse(self, text: str, current: _Listing) -> _Listing:
        (on, calls), column = current, 0
        first, *rest = split_words(text) or [("", 0)]
        try:
            on, column = FLAG.parse(first[0], on), rest[0][1] if rest else len(text)
        except BadValue:
            if first[0].isalpha() and not rest and first[0].upper() != "NONE":
                raise  # more likely a misspelt switch than a call sign
        if (listed := text[column:]).startswith(("+", "-")):
            call = call_at(listed[1:], column + 1)
            kept = [each for each in calls if each != call] + [call] * listed.startswith("+")
            return on, Calls(_MOST_CALLS).parse(",".join(map(str, kept)))
        try:
            return on, Calls(_MOST_CALLS).parse_at(listed, column, calls) if listed else calls
        except BadValue as error:
            error.value = on, error.value
            raise

    def show(self, value: _Listing) -> str:
        return FLAG.show(value[0])


def switched_list(switch: str, calls: str) -> Parameter:
    def write(settings: Settings, value: _Listing) -> None:
        settings.set(switch, value[0])
        settings.set(calls, value[1])

    return plain(
        switch,
        kind=_SwitchedList(),
        read=lambda settings: (settings.in_force[switch], settings.in_force[calls]),
        write=write,
    )
