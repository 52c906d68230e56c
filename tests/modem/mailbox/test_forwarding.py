"""A BBS forwards to us by radio, and acts on each line as LinBPQ's MBLRoutines.c does."""

import pytest

from modem.mailbox.box import Mailbox
from modem.modes.packet.mail import IDLE_SECONDS
from modem.settings.compound import PATH
from tests.support.air import Air
from tests.support.packet import call, packet, received, skip

FAST = {"hbaud": 9600, "resptime": 1, "txdelay": 5}
BPQ = "[BPQ-6.0.25.23-IHJM$]"
ROUTING = "R:261221/0500Z 7@N0BBS.KS.USA.NOAM LinBPQ6.0.25\r\r"


def mail(number, to="N0CALL", text="Text"):
    return f"SP {to} @ N0CALL < N1CALL ${number}_N0BBS", f"Title {number}\r{ROUTING}{text}"


class Bbs:
    def __init__(self, home, **parameters):
        self.air = Air(block=2400)
        self.box = self.air.station("N0CALL", **{"pbbs": 1, **FAST, **parameters})
        self.box.mailbox = self.box.context.mailbox = Mailbox(home / "mail.db")
        self.station = self.air.station("N0BBS", **FAST)
        self.link = packet(self.station)

    def forward(self, *messages, identifier=BPQ, ending="\r/ex\r", midway=None):
        """Returns the numbers of those that it strikes off."""
        self.station.log.events.clear()
        assert call(self.air, self.station, "N0CALL")
        waiting, struck_off, current, is_sent = list(enumerate(messages, 1)), [], None, False
        for line in self.lines():
            if identifier:
                if line.endswith(">"):
                    self.say(f"{identifier}\r")
                    identifier = None
            elif line.startswith("N") and current:
                struck_off.append(current[0])
            elif line.startswith("O") and current:
                self.say(current[1][1] + ending)
                is_sent = True
                if midway:
                    midway()
            elif line.endswith(">"):
                struck_off += [current[0]] if is_sent else []
                current, is_sent = waiting.pop(0) if waiting else None, False
                self.say(f"{current[1][0]}\r" if current else "F>\r")
        return struck_off

    def say(self, text):
        if self.link.stream(0).connected:
            self.link.write(0, text.encode())

    def lines(self):
        self.heard = []

        def unread():
            return received(self.station).decode().split("\r")[len(self.heard) : -1]

        while True:
            assert self.air.run_until(lambda: unread() or self.link.stream(0).idle, 60)
            if not unread():
                return
            self.heard.append(unread()[0])
            yield self.heard[-1]

    @property
    def titles(self):
        return [message.title for message in self.box.mailbox.messages]


@pytest.mark.parametrize(("personality", "ending"), [("KAM", "\r/ex\r"), ("PK232", "\r\x1a")])
def test_mail_arrives_once_even_after_a_kill_and_a_restart(tmp_path, personality, ending):
    bbs = Bbs(tmp_path, personality=personality, mdprompt="Go on >")
    assert bbs.forward(mail(1), mail(2), mail(1), ending=ending) == [1, 2, 3]
    assert bbs.heard[0] == "[ALLMODE-1-HM$]"
    assert [m.text for m in bbs.box.mailbox.messages] == [
        mail(number)[1].replace("\r", "\n") for number in (1, 2)
    ]
    bbs.box.mailbox.kill(bbs.box.context, 1)
    bbs = Bbs(tmp_path)
    assert bbs.forward(mail(1), mail(3)) == [1, 2]
    assert bbs.titles == ["Title 2", "Title 3"]


@pytest.mark.parametrize("refused", [mail(1, to="N2CALL"), ("SP ?? @ X < Y $1_N0BBS", "Title")])
def test_a_refused_message_stays_at_the_bbs_and_holds_up_no_other(tmp_path, refused):
    bbs = Bbs(tmp_path, thirdparty="OFF")
    assert bbs.forward(refused, mail(2)) == [2]
    assert bbs.forward(refused, refused, mail(3)) == []
    assert bbs.forward(refused, mail(3), identifier="[OTHER-1-H$]") == []
    assert bbs.forward(refused, mail(4), refused, mail(5)) == [2, 4]
    assert bbs.titles == ["Title 2", "Title 4", "Title 5"]


def test_a_message_too_long_waits_at_the_bbs_until_there_is_room(tmp_path):
    bbs, long = Bbs(tmp_path), mail(1, text="x" * 1100)
    assert bbs.forward(long, mail(2)) == []
    assert bbs.forward(long, mail(2)) == [2]
    assert "LATER - MAILBOX FULL - MESSAGE NOT SAVED" in bbs.heard
    bbs.box.settings.pbbs = 2
    assert bbs.forward(long) == [1]
    assert bbs.titles == ["Title 2", "Title 1"]


def test_a_failed_write_gets_no_receipt_and_leaves_no_id(tmp_path):
    bbs = Bbs(tmp_path / "home")
    (tmp_path / "home").write_text("in the way")
    assert bbs.forward(mail(1)) == []
    (tmp_path / "home").unlink()
    assert bbs.forward(mail(1)) == [1]
    assert bbs.titles == ["Title 1"]


@pytest.mark.parametrize("mishap", ["silence", "reset", "disconnect"])
def test_half_a_message_gets_no_receipt_and_is_taken_next_time(tmp_path, mishap):
    bbs = Bbs(tmp_path)

    def midway():
        bbs.air.run(2)
        if mishap == "silence":
            skip(bbs.air, IDLE_SECONDS)
        elif mishap == "reset":
            bbs.link.reconnect(0, PATH.parse("N0CALL"))
        else:
            bbs.link.disconnect(0)

    assert (bbs.forward(mail(1), ending="\r", midway=midway), bbs.titles) == ([], [])
    assert (bbs.forward(mail(1)), bbs.titles) == ([1], ["Title 1"])


@pytest.mark.parametrize("offer", ["SP N2CALL < N1CALL", "SP N2CALL $1_X", "SP ?? < N1CALL"])
def test_a_bbs_without_an_identifier_hears_neither_n_nor_a_prompt(tmp_path, offer):
    bbs = Bbs(tmp_path, thirdparty="OFF")
    assert call(bbs.air, bbs.station, "N0CALL")
    bbs.say(f"{offer}\rTitle\rText\r\x1a\r")
    *_, prompt, refusal = bbs.lines()
    assert bbs.heard.count(">") == 1 and prompt == ">"
    assert refusal[0] not in "NO" and refusal.endswith("DISCONNECTING")
