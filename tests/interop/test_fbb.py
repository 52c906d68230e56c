"""A running LinFBB forwards mail to us, and moves files both ways by YAPP, through audio."""

import re
import socket
import sys
from contextlib import ExitStack
from pathlib import Path
from random import Random

from modem.engine.events import TransferProgress
from modem.engine.storage.yapp import YappReceiver, send_file, watch_for_offers
from modem.ports import Port, StreamId
from tests.support.air import Air
from tests.support.fbb import FORWARD_PORT, log_in, relay, start_fbb
from tests.support.isolated import run_isolated
from tests.support.packet import call, packet, received
from tests.support.peers import need

FAST = {"hbaud": 9600, "resptime": 1, "txdelay": 5}
CONTENT = Random(1).randbytes(1500)
MAIL = [
    ("N2CALL", "For another", "Text"),
    ("N0CALL", "Had before", "Text"),
    ("N0CALL", "Too long", "A line of the text\n" * 60),
    ("N0CALL", "Welcome", "Text"),
]


def test_fbb_forwards_mail_and_moves_files(tmp_path_factory):
    need("xfbbd", "xfbbC")
    run_isolated("tests.interop.test_fbb", tmp_path_factory.mktemp("f"))  # FBB's paths are short


def forward(air, we, bbs, sysop):
    def titles_after_a_call():
        sysop("FR N0CALL")
        with server.accept()[0] as connection:
            assert call(air, bbs, "N0CALL-1")
            relay(air, bbs, connection, lambda: packet(bbs).stream(0).idle, b"\r\n")
        while "N0CALL" in sysop("%"):  # until it has seen the call end
            pass
        return [message.title for message in we.mailbox.messages]

    def waiting():
        return set(re.findall(r"(?m)^\d+ +PN.*/\d{4} (.*)$", sysop("LL 9")))

    we.mailbox.add(we.context, "N0CALL", "Text", message_id="1_X")
    we.mailbox.kill(we.context, 1)
    with socket.create_server(("127.0.0.1", FORWARD_PORT)) as server:
        server.settimeout(90)
        titles_after_a_call()  # which the long one ends
        assert titles_after_a_call() == ["Welcome"]
        assert waiting() == {"For another", "Too long"}
        we.settings.pbbs, we.settings.thirdparty = 5, True
        assert sorted(titles_after_a_call()) == ["For another", "Too long", "Welcome"]
    assert not waiting()
    assert sum(m.text.count("A line of the text") for m in we.mailbox.messages) == 60


def move_files(air, we, bbs, sysop, home):
    def after(line, words):
        we.log.events.clear()
        if line:
            packet(we).write(0, line + b"\r")
        relay(air, bbs, connection, lambda: words in received(we))

    def reach(state):
        relay(air, bbs, connection, lambda: state in [e.state for e in we.log.of(TransferProgress)])

    (home / "up.bin").write_bytes(CONTENT)
    watch_for_offers(we, home / "received")
    assert call(air, we, "N0BBS")
    with log_in(sysop) as connection:
        after(None, b"first name :")
        for answer in (b"Op", b"Nowhere", b"N0BBS"):
            after(answer, b":")
        after(b"00000", b"help) >")
        after(b"YU up.bin", b"Describe")
        after(b"A file", b"Ready to receive")
        send_file(we, StreamId(Port.VHF, 0), home / "up.bin")
        reach("done")
        after(None, b"help) >")
        assert (home / "dos/yapp/up.bin").read_bytes() == CONTENT
        after(b"YD up.bin", b"Ready to send")
        reach("offered")
        (receiver,) = we.attached(YappReceiver)
        receiver.decide(receiver.offer, accept=True)
        reach("received")
        after(None, b"help) >")
    assert (home / "received/up.bin").read_bytes() == CONTENT


def exchange(home, stack):
    mail = "".join(
        f"SP {to} @ N0CALL < N1CALL ${number}_X\n{title}\n{text}\n/EX\n"
        for number, (to, title, text) in enumerate(MAIL)
    )
    sysop = start_fbb(stack, home, mail)
    air = Air(block=2400)
    we = air.station("N0CALL", mypbbs="N0CALL-1", pbbs=1, thirdparty="OFF", ptext="Hi >", **FAST)
    bbs = air.station("N0BBS", **FAST)
    move_files(air, we, bbs, sysop, home)
    packet(we).disconnect(0)
    air.run(2)
    forward(air, we, bbs, sysop)


if __name__ == "__main__":
    with ExitStack() as stack:
        exchange(Path(sys.argv[1]), stack)
