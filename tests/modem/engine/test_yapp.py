"""YAPP by radio: between two of us, and against the bytes that LinBPQ and FBB send."""

from random import Random

import pytest

from modem.engine.events import TransferProgress
from modem.engine.storage.received import safe_name
from modem.engine.storage.yapp import YappReceiver, YappSender, send_file, watch_for_offers
from modem.errors import AllmodeError
from modem.events import Notice
from modem.ports import Port, StreamId
from modem.yapp.end import STALL_SECONDS
from modem.yapp.receiver import DECIDE_SECONDS
from tests.support.air import Air
from tests.support.packet import call, packet, received, sent, skip

STREAM = StreamId(Port.VHF, 0)
CONTENT = Random(1).randbytes(3000)


class Contact:
    def __init__(self, home):
        self.air = Air(block=2400)
        fast = {"hbaud": "9600", "txdelay": "5", "resptime": "0", "maxframe": "7"}
        self.we, self.they = (self.air.station(name, **fast) for name in ("N0AAA", "N0BBB"))
        self.folder, self.file = home / "received", home / "data.bin"
        self.file.write_bytes(CONTENT)
        watch_for_offers(self.we, self.folder)
        assert call(self.air, self.we, "N0BBB")

    def until(self, station, state):
        def latest():
            return (station.log.of(TransferProgress) or [None])[-1]

        assert self.air.run_until(lambda: latest() and latest().state == state, 60), latest()
        return latest()

    def decide(self, accept=True):
        offer = self.until(self.we, "offered")
        self.we.attached(YappReceiver)[0].decide(offer, accept=accept)
        return offer

    def say(self, *frames):
        for frame in frames:
            packet(self.they).write(0, frame)

    def hear(self, ending):
        assert self.air.run_until(lambda: received(self.they).endswith(ending), 30)
        data = received(self.they)
        self.they.log.events.clear()
        return data

    def is_free_again(self):
        stations = (self.we, self.they)
        assert self.air.run_until(
            lambda: not any(s.attached(YappSender | YappReceiver) for s in stations), 20
        )
        self.say(b"BBS>\r")
        assert self.air.run_until(lambda: received(self.we).endswith(b"BBS>\r"), 20)
        return received(self.we) == b"BBS>\r"


@pytest.fixture
def contact(tmp_path):
    return Contact(tmp_path)


def test_files_cross_whole_and_overwrite_nothing(contact):
    for content, name in ((CONTENT, "data.bin"), (b"", "data-2.bin")):
        contact.file.write_bytes(content)
        send_file(contact.they, STREAM, contact.file)
        assert contact.decide().detail == "N0BBB"
        with pytest.raises(AllmodeError, match="during a file transfer"):
            packet(contact.we).write(0, b"typed")
        assert contact.until(contact.we, "received").name == name
        contact.until(contact.they, "done")
        contact.air.run(2)
    assert [(contact.folder / n).read_bytes() for n in ("data.bin", "data-2.bin")] == [CONTENT, b""]
    assert len({event.sent for event in contact.they.log.of(TransferProgress)}) > 3
    assert contact.is_free_again()


@pytest.mark.parametrize("stopper", ["we", "they"])
def test_either_end_cancels_and_no_part_is_kept(contact, stopper):
    contact.file.write_bytes(CONTENT * 10)
    send_file(contact.they, STREAM, contact.file)
    contact.decide()
    assert contact.air.run_until(lambda: contact.we.log.of(TransferProgress)[-1].sent)
    getattr(contact, stopper).attached(YappSender | YappReceiver)[0].stop()
    for station in (contact.we, contact.they):
        assert "by the operator" in contact.until(station, "stopped").detail
    assert contact.is_free_again() and not contact.folder.exists()
    assert len(sent(contact.they)) < 40


def test_a_cancel_finishes_a_packet_that_spans_frames(contact):
    contact.they.settings.set_text("paclen", "2")
    send_file(contact.they, STREAM, contact.file)
    contact.decide()
    assert contact.air.run_until(lambda: contact.we.log.of(TransferProgress)[-1].sent)
    contact.they.attached(YappSender)[0].stop()
    assert "by the operator" in contact.until(contact.we, "stopped").detail


def test_a_refusal_reaches_the_sender(contact):
    send_file(contact.they, STREAM, contact.file)
    contact.decide(accept=False)
    assert "refused it: Refused by" in contact.until(contact.they, "stopped").detail


def test_a_file_that_cannot_be_saved_is_not_acknowledged(contact):
    contact.folder.write_text("in the way")
    send_file(contact.they, STREAM, contact.file)
    contact.decide()
    assert "could not be saved" in contact.until(contact.they, "stopped").detail
    assert "Cannot write" in contact.we.log.of(Notice)[-1].text


@pytest.mark.parametrize(
    ("header", "answer", "data"),
    [
        (b"\x01\x0aa.txt\x00258\x00", b"\x06\x02", b"\x02\x00" + b"a" * 256 + b"\x02\x02bc"),
        (
            b"\x01\x1aC:\\a.txt\x00    258\x005D952800\x00",
            b"\x06\x06",
            b"\x02\xfa" + b"a" * 250 + b"\xba\x02\x08aaaaaabc\x0b",
        ),
    ],
    ids=["plain", "FBB with checksums"],
)
def test_a_download(contact, header, answer, data):
    contact.say(b"Ready to send\r\x05\x01", b"\x05\x01")
    assert contact.hear(b"\x06\x01") == b"\x06\x01"
    contact.say(header)
    contact.decide()
    assert contact.hear(answer) == answer
    contact.say(data + b"\x03\x01")
    contact.hear(b"\x06\x03")
    assert (contact.folder / "a.txt").read_bytes() == b"a" * 256 + b"bc"
    contact.say(b"\x04\x01Done\r")
    contact.hear(b"\x06\x04")
    assert received(contact.we) == b"Ready to send\rDone\r"


@pytest.mark.parametrize(
    ("answer", "data"),
    [
        (b"\x06\x02", b"\x02\x04abcd"),
        (b"\x06\x06", b"\x02\x04abcd\x8a"),
        (b"\x15\x06R\x002\x00C\x00", b"\x02\x02cd\xc7"),
    ],
    ids=["plain", "checksums", "resumed"],
)
def test_an_upload(contact, answer, data):
    contact.file.write_bytes(b"abcd")
    send_file(contact.we, STREAM, contact.file)
    contact.hear(b"\x05\x01")
    contact.say(b"Ready to receive\r", b"\x06\x01", b"\x06\x01")
    assert contact.hear(b"\x00").startswith(b"\x01\x14data.bin\x004\x00")
    contact.say(answer)
    assert contact.hear(b"\x03\x01") == data + b"\x03\x01"
    contact.say(b"\x06\x03")
    contact.hear(b"\x04\x01")
    contact.until(contact.we, "done")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\x02\x02ab\x00", "checksum"),
        (b"\x02\x03abc\x26", "longer"),
        (b"\x02\x01aa\x03\x01", "shorter"),
        (b"Disconnected\r", "Text came"),
        (b"\x02\x02a", "Nothing moved"),
    ],
)
def test_a_bad_or_stalled_download_is_cancelled(contact, data, cause):
    contact.say(b"\x05\x01", b"\x01\x0da\x002\x005D952800\x00")
    contact.decide()
    contact.say(data)
    contact.air.run(2)
    skip(contact.air, STALL_SECONDS)
    assert cause in contact.until(contact.we, "stopped").detail
    assert contact.is_free_again() and not contact.folder.exists()
    assert b"\x06\x06\x18" in received(contact.they)


@pytest.mark.parametrize(
    ("header", "cause"),
    [(b"a\x0016777217\x00", "limit"), (b"a\x00-1\x00", "no name"), (b"a\x001\x00", "not answer")],
)
def test_an_offer_too_large_or_unanswered_is_refused(contact, header, cause):
    contact.say(b"\x05\x01", bytes((1, len(header))) + header)
    contact.air.run(2)
    skip(contact.air, DECIDE_SECONDS * (cause == "not answer"))
    assert cause in contact.until(contact.we, "stopped").detail
    assert contact.is_free_again() and received(contact.they).startswith(b"\x06\x01\x15")


def test_asking_a_station_without_yapp_ends(contact):
    send_file(contact.we, STREAM, contact.file)
    for _ in range(6):
        contact.air.run(1)
        skip(contact.air, 20)
    assert "did not start" in contact.until(contact.we, "stopped").detail
    assert received(contact.they) == b"\x05\x01" * 6


@pytest.mark.parametrize("mishap", ["stop key", "disconnect"])
def test_the_stop_key_or_the_end_of_the_link_ends_it(contact, mishap):
    send_file(contact.they, STREAM, contact.file)
    contact.decide()
    assert contact.air.run_until(lambda: contact.we.log.of(TransferProgress)[-1].sent)
    contact.they.stop_transmitting() if mishap == "stop key" else packet(contact.we).disconnect(0)
    contact.until(contact.they, "stopped")
    assert not contact.they.attached(YappSender)


def test_a_program_on_the_serial_port_gets_the_offer_itself(contact):
    contact.we.settings.dte = "tcp:8010"
    contact.say(b"\x05\x01")
    assert contact.air.run_until(lambda: received(contact.we) == b"\x05\x01", 5)


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("../../.bashrc", "bashrc"),
        ("C:\\FBB\\A B.ZIP", "A_B.ZIP"),
        ("..", "file"),
        ("-rf \x1b[2J", "rf___2J"),
        ("nul.txt", "_nul.txt"),
        ("x" * 200 + ".zip", "x" * 60 + ".zip"),
    ],
)
def test_names_are_made_safe(name, safe):
    assert safe_name(name) == safe
