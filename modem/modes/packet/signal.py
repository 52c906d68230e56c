"""What the settings make of a port: its modem, and how many streams it has."""

from modem.dsp.packet.signal import BELL_202, G3RUH_9600, MIN_G3RUH_BAUD, PacketSignal
from modem.ports import Pair, Port
from modem.settings.behaviour import CHOSEN_BY
from modem.settings.model import Settings

SIGNAL_SETTINGS = frozenset({"hbaud", "mark", "space", "maxusers", CHOSEN_BY})


def suits_modem(settings: Settings, vhf_baud: int) -> bool:
    """False for a speed of the modem that a KWM's MAXUSERS has turned off."""
    wants_g3ruh = settings.maxusers.vhf > 0
    return not _maxusers_picks_modem(settings) or wants_g3ruh == (vhf_baud >= MIN_G3RUH_BAUD)


def speeds(settings: Settings) -> Pair[int]:
    """HBAUD, except where MAXUSERS overrules it."""
    if suits_modem(settings, settings.hbaud.vhf):
        return settings.hbaud
    modem = G3RUH_9600 if settings.maxusers.vhf else BELL_202
    return settings.hbaud.on(Port.VHF, round(modem.baud))


def packet_signal(settings: Settings, port: Port) -> PacketSignal:
    baud = speeds(settings)[port]
    # A shift too narrow for the speed cannot be copied, so fast HF packet uses Bell 202 tones.
    if port is Port.HF and abs(settings.mark - settings.space) >= baud / 2:
        return PacketSignal(baud, settings.mark, settings.space)
    return PacketSignal(baud)


def stream_count(settings: Settings, port: Port) -> int:
    """0 means that the port does no packet."""
    if _maxusers_picks_modem(settings):
        return max(settings.maxusers) if port is Port.VHF else 0
    return settings.maxusers[port]


def _maxusers_picks_modem(settings: Settings) -> bool:
    return settings.behaviour.maxusers_picks_modem and not all(settings.maxusers)
