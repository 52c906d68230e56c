"""The MODEM wizard."""

from collections.abc import Iterable

from app.wizards.guide import Order
from app.wizards.guides.serial import SerialGuide, is_other, protocol
from app.wizards.questions import Answers, Question

_KEYING = {
    "RTS": "The device raises its RTS line to key the radio, and waits for CTS before it sends.",
    "DATA": "The first byte keys the radio. For a three-wire cable, or a device that ignores RTS.",
}


class ModemGuide(SerialGuide):
    name = "modem"
    if_not_started = "Have the device drop RTS, and type RESTART."
    fastest = 1200
    serial_hint = (
        "Speed (300, 600 or 1200), parity (N, E or O), data bits and stop bits, as in "
        "1200,N,8,1. They go on the air just as they are."
    )
    handling_seconds = 0.45  # a message is gathered before it comes out
    about = (
        "MODEM turns each bit from the serial port into a tone, 1200 Hz for a one and 2200 Hz for "
        "a zero, and adds nothing. That is the Bell 202 standard, so the far end may be any "
        "such modem.\n\n"
        "The device keys the radio with its RTS (request to send) line, and sends once the CTS "
        "(clear to send) line answers."
    )
    diagram = """
                     ┌──────────────────────────────┐
RTS, from device ────┘                              └────────
                                   ┌────────────────┐
CTS, to device   ──────────────────┘                └────────

on the air           │ steady tone │  d a t a . . .   │
                     ◀── TXDELAY ──▶
"""

    def link_questions(self) -> Iterable[Question]:
        yield self.ask_call()
        yield self.ask_far_call()
        yield self.pick("keying", "The radio is keyed by", "", _KEYING)
        yield self.ask_key_up()

    def suggestions(self, answers: Answers) -> Answers:
        keying = self.present("keying") if is_other(answers) else "DATA"
        return {**super().suggestions(answers), "keying": keying}

    def traps(self, answers: Answers) -> Iterable[str]:
        yield (
            f"Serial settings that differ: every device on the channel must use "
            f"{answers['serial']}, as the tones copy the serial line bit for bit."
        )
        if answers["keying"] == "RTS":
            yield (
                "RTS must be low at the start: if it is high, the station stays at cmd:. Many "
                "programs raise it on opening the port. A port with no RTS keys on data."
            )
        yield "No listening first: the radio keys even if the channel is busy."
        yield "No checks or call sign: errors reach the device, and identifying is up to you."
        yield self.time_out(answers)

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield self.call_order(answers)
        yield from self.serial_orders(answers["serial"])
        yield self.for_port("TXDELAY", answers["txdelay"], "wait between RTS and CTS")
        yield from self.message_orders(protocol(answers)._replace(takes_turns=False))
        yield Order(f"KEYING {answers['keying']}", "what keys the radio")
        yield from self.entering()

    def way_out(self, answers: Answers) -> str:
        by_data = super().way_out(answers)
        if answers["keying"] == "DATA":
            return by_data
        return f"hold RTS high while the station starts, or if the port has no RTS, {by_data}"
