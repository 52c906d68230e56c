"""The LINESUB wizard."""

from collections.abc import Iterable

from app.wizards.guide import Order
from app.wizards.guides.serial import SAME_SERIAL, SerialGuide, protocol
from app.wizards.questions import Answers, Question


class LinesubGuide(SerialGuide):
    name = "linesub"
    about = (
        "LINESUB (line substitution) stands in for a serial cable. Every byte goes out between a "
        "start and an end sequence, at nearly the full speed of the radio, and noise between "
        "messages stays out of your device.\n\n"
        "There are no addresses and no checks, so it suits protocols that have their own, such "
        "as Modbus RTU or DNP3."
    )
    diagram = """
┌────────┐ serial ┌─────┐                  ┌─────────┐ serial ┌────────┐
│ device ├────────┤ you │ ≈≈≈≈≈≈≈≈≈≈≈≈≈≈≈≈ │ far end ├────────┤ device │
└────────┘        └─────┘                  └─────────┘        └────────┘
 01 03 7F ──▶          [ start │ 01 03 7F │ end ]        ──▶   01 03 7F
"""

    def link_questions(self) -> Iterable[Question]:
        yield self.ask_call()
        yield self.ask_far_call()
        yield self.ask_speed()
        yield self.ask_key_up()

    def traps(self, answers: Answers) -> Iterable[str]:
        yield (
            "No checks: interference can change a byte without warning. If your devices have no "
            "checksum of their own, use TUP."
        )
        yield (
            "No call sign goes out: every LINESUB station in range gets the data, and identifying "
            "as your licence requires is up to you. CWID EVERY n does it in Morse."
        )
        yield SAME_SERIAL
        yield self.time_out(answers)

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield self.call_order(answers)
        yield from self.radio_orders(answers)
        yield from self.serial_orders(answers["serial"])
        yield from self.message_orders(protocol(answers))
        yield from self.entering()
