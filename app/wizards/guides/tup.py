"""The TUP wizard."""

from collections.abc import Iterable

from app.wizards.guide import Order
from app.wizards.guides.serial import SAME_SERIAL, SerialGuide, is_other, protocol
from app.wizards.questions import Answers, Question

_LISTENING = {
    "Far end": "Other stations on the channel cannot put bytes into your device (BUDLIST).",
    "Everyone": "For three or more sites. Beacons from other stations come out as data too.",
}


class TupGuide(SerialGuide):
    name = "tup"
    about = (
        "TUP (Transparent Unproto Packet) joins serial devices by radio. Bytes that go in at one "
        "end come out unchanged at the other, in frames that carry a checksum.\n\n"
        "A damaged frame is thrown away and is not sent again, so your device gets good data or "
        "none. Other stations can relay the frames to reach further."
    )
    diagram = """
┌────────┐ serial ┌─────┐     ┌╌╌╌╌╌╌╌┐     ┌─────────┐ serial ┌────────┐
│ device ├────────┤ you │ ≈≈≈ ╎ relay ╎ ≈≈≈ │ far end ├────────┤ device │
└────────┘        └─────┘     └╌╌╌╌╌╌╌┘     └─────────┘        └────────┘
  4.72 m  ──▶         [ address │ 4.72 m │ check ]        ──▶    4.72 m
"""

    def link_questions(self) -> Iterable[Question]:
        yield self.ask_call()
        yield self.ask_far_call()
        yield self.ask_speed()
        yield self.ask_key_up()
        yield self.ask(
            "paclen",
            "Bytes in a frame",
            "PACLEN: longer messages are split into several frames. 0 means 256. "
            "Short frames get through a poor path more often.",
            suggested="0",
            asked=is_other,
        )
        yield Question("listen", "Take data from", "", "Far end", options=_LISTENING)
        yield self.ask_path()
        yield self.ask(
            "tuptime",
            "Extra wait (100 ms)",
            "TUPTIME: added to the time that everyone keeps quiet while a frame is relayed. "
            "Raise it on a busy channel, and use the same value at every site.",
            asked=lambda answers: answers["via"],
        )

    def traps(self, answers: Answers) -> Iterable[str]:
        yield (
            f"Unequal TXDELAY: use {answers['txdelay']} at every site, relays included. Each site "
            "works out from it how long to keep quiet while a frame is relayed."
        )
        yield SAME_SERIAL
        yield (
            "No retries: a lost frame stays lost. The program that asks must notice the silence "
            "and ask again."
        )
        yield self.time_out(answers)

    def orders(self, answers: Answers) -> Iterable[Order]:
        via = f" VIA {answers['via']}" if answers["via"] else ""
        yield self.call_order(answers)
        yield from self.radio_orders(answers)
        yield from self.serial_orders(answers["serial"])
        yield self.for_port("UNPROTO", answers["far_call"] + via, "where frames go")
        yield self.for_port("PACLEN", answers["paclen"], "most bytes in a frame")
        yield from self.message_orders(protocol(answers))
        if via:
            yield Order(f"TUPTIME {answers['tuptime']}", "extra wait for relays")
        if answers["listen"] == "Far end":
            yield Order(f"BUDCALLS {answers['far_call']}", "the station to listen to")
            yield Order("BUDLIST ON", "and no other; the monitor obeys it too")
        else:
            yield Order("BUDLIST OFF", "listen to everyone")
        yield from self.entering()
