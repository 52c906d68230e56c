"""How long a device's message takes to end, and a transmission to begin."""

from modem.ax25.access import STEP_SECONDS
from modem.dsp.packet.modulator import TAIL_BYTES
from modem.modes.packet.signal import speeds
from modem.settings.model import Settings
from modem.settings.serial import SerialSettings

PACTIME_STEP_SECONDS = 0.1
LONGEST_MESSAGE = 2048  # that is kept in one piece
LEAST_GAP_SECONDS = 0.02  # a USB adapter hands over what it has every 16 ms


def gap_seconds(settings: Settings, serial: SerialSettings) -> float:
    """The silence that ends a message."""
    if not settings.msggap:
        return settings.pactime.steps * PACTIME_STEP_SECONDS
    return max(settings.msggap * serial.character_seconds, LEAST_GAP_SECONDS)


def key_up_seconds(settings: Settings) -> float:
    """What a transmission takes besides its messages."""
    steps = settings.txdelay.vhf + settings.axdelay + settings.txtail.vhf
    return steps * STEP_SECONDS + 8 * TAIL_BYTES / speeds(settings).vhf
