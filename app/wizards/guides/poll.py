"""The POLL wizard."""

from collections.abc import Iterable
from itertools import cycle, islice

from app.wizards.guide import Order
from app.wizards.guides.protocols import NMEA, TEXT
from app.wizards.guides.serial import SAME_SERIAL, SerialGuide, is_other, protocol
from app.wizards.questions import Answers, Question
from modem.host.packetizer import LONGEST_PACKET
from modem.modes.kwm.poll import ID_DIGITS
from modem.settings.kinds import Number

_ROLES = {
    "Control": "The computer here asks the questions. There is one control site, numbered 0000.",
    "Remote": "The device here answers when its number is called.",
}
_ENDINGS = {
    "A pause": "CONMODE TRANS: a message is sent after 0.1 s of quiet. Any byte may be in it.",
    "A character": "CONMODE CONVERS: a message is sent when its last character comes. For text.",
}


def _frame_bytes(answers: Answers) -> int:
    return int(answers["paclen"]) or LONGEST_PACKET


def _ends_with_character(answers: Answers) -> bool:
    return answers["speaks"] in (NMEA, TEXT) or answers["ending"] == "A character"


def _line_end(answers: Answers) -> str:
    return "$0A" if answers["speaks"] == NMEA else answers["sendpac"]


def _check_length(answers: Answers) -> str:
    longest = _frame_bytes(answers) - ID_DIGITS - 1
    if int(answers["longest"]) <= longest:
        return ""
    return (
        f"With its four-digit number, a poll must be shorter than a frame of "
        f"{_frame_bytes(answers)} bytes. Use longer frames (0 means 256), or shorter polls."
    )


class PollGuide(SerialGuide):
    name = "poll"
    about = (
        "In POLL one computer, the control site, talks to many remotes. It starts each message "
        "with a remote's four-digit number. That remote alone passes the rest to its device.\n\n"
        "Whatever a device answers reaches the control site with the number in front, so the "
        "devices need know nothing of addresses. Damaged frames are thrown away."
    )
    diagram = """
                 ┌─────────┐     ┌─────────────┐
0002PUMP?  ──▶   │         │ ≈≈≈ │ remote 0001 │     (not for me)
                 │ control │     └─────────────┘
                 │  0000   │     ┌─────────────┐ ──▶ PUMP?
0002ON     ◀──   │         │ ≈≈≈ │ remote 0002 │
                 └─────────┘     └─────────────┘ ◀── ON
"""
    test = "A message as long as your longest poll goes to the far end, which sends it back."

    def link_questions(self) -> Iterable[Question]:
        pollid = self.settings.pollid
        yield Question(
            "role", "This station is", "", "Remote" if pollid else "Control", None, _ROLES
        )
        yield Question(
            "remote",
            "Remote's number",
            "POLLID: each remote needs a number of its own. If this is the control site, give "
            "that of the first remote.",
            f"{pollid or 1:04}",
            Number(1, 9999, form="{:04}"),
        )
        yield self.ask_call()
        yield self.ask_far_call()
        yield self.ask_speed()
        yield self.ask_key_up()
        yield Question(
            "ending", "A message ends with", "", "A pause", options=_ENDINGS, asked=is_other
        )
        yield self.ask(
            "sendpac",
            "End-of-line character",
            "SENDPAC, as a code: $0D is a carriage return and $0A a line feed. It is sent too.",
            kind=Number(0, 0x7F, form="${:02X}"),
            asked=lambda answers: _ends_with_character(answers) and answers["speaks"] != NMEA,
        )
        yield self.ask(
            "paclen",
            "Bytes in a frame",
            "PACLEN: 0 means 256, which is best here. A longer answer comes in several frames, "
            "each with the remote's number in front.",
            suggested="0",
            asked=is_other,
        )
        yield Question(
            "longest",
            "Longest poll (bytes)",
            "The longest message that the control site sends, without the number. It is only "
            "checked against the frame size.",
            "32",
            Number(1, 9999),
            check=_check_length,
        )

    def traps(self, answers: Answers) -> Iterable[str]:
        yield (
            f"PACLEN at the control site: keep each poll under {_frame_bytes(answers)} bytes, "
            "number included. The rest of a longer one goes out with no number, and every remote "
            "ignores it. This is the commonest fault, and the screen warns of it."
        )
        if protocol(answers).polled:
            yield (
                f"A stock {answers['speaks']} master will not do: it cannot put the remote's "
                "number in front. Unless yours can, use TUP or LINESUB."
            )
        yield "One number each: two remotes with the same number answer at once and jam each other."
        yield SAME_SERIAL
        yield (
            "No relays or retries: every remote must hear the control site, which must ask again "
            "after a silence."
        )

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield self.call_order(answers)
        yield from self.radio_orders(answers)
        yield from self.serial_orders(answers["serial"])
        if answers["role"] == "Control":
            yield Order("POLLID 0000", "this is the control site")
        else:
            yield Order(f"POLLID {answers['remote']}", "this remote's number")
        yield self.for_port("PACLEN", answers["paclen"], "most bytes in a frame")
        # With a number in front, a poll's checksum no longer tells where it ends.
        yield from self.message_orders(protocol(answers)._replace(msgcheck="NONE"))
        if not _ends_with_character(answers):
            yield Order("CONMODE TRANS", "any byte is data")
        else:
            yield Order("CONMODE CONVERS", "send a line at a time")
            yield Order(f"SENDPAC {_line_end(answers)}", "the character that ends a line")
            yield Order("CR ON", "send that character too")
        yield from self.entering()

    def far_answers(self, answers: Answers) -> Answers:
        role = "Remote" if answers["role"] == "Control" else "Control"
        return {**super().far_answers(answers), "role": role}

    def way_out(self, answers: Answers) -> str:
        if not _ends_with_character(answers):
            return super().way_out(answers)
        return "send 0000QUIT, in capitals, as a line of its own"

    def message(self, answers: Answers) -> bytes:
        end = bytes([int(_line_end(answers)[1:], 16)]) * _ends_with_character(answers)
        text = cycle(b"Report level, flow and alarms. ".replace(end, b""))
        body = bytes(islice(text, int(answers["longest"]) - len(end))) + end
        return answers["remote"].encode() * (answers["role"] == "Control") + body

    def expected_at_far_end(self, answers: Answers, message: bytes) -> bytes:
        if answers["role"] == "Control":
            return message[ID_DIGITS:]
        return answers["remote"].encode() + message
