"""The state of the serial line, which outlives the protocols spoken on it."""

from dataclasses import dataclass, field

from modem.modes.context import Clock
from modem.settings.serial import SerialSettings


@dataclass
class SerialLine:
    # When the bytes in hand arrived, or else until when the line is known to have been silent.
    input_clock: Clock
    output_clock: Clock  # when the present turn at writing began
    control_lines: bool = False  # RTS and CTS exist, as they do not on a pty or plain TCP
    uart: bool = False  # bytes take time to cross it
    framing: SerialSettings = field(default_factory=SerialSettings)  # at the protocol's start
    rts: bool = False
    rts_wired: bool = False  # RTS has been seen high, so low means "wait" and not "three wires"
    dtr_holds: bool = False
    peer: bool = True
    sign_on: bool = True  # the protocol starts from a reset, and not from leaving another one
    first_start: bool = True  # and that reset is the program's start

    @property
    def holds_output(self) -> bool:
        return (self.rts_wired and not self.rts) or self.dtr_holds
