from datetime import UTC, datetime
from random import Random

import pytest

from modem.codes.callsign import Call, Route
from modem.engine.storage import logs
from modem.engine.storage.disk import Saver
from modem.engine.storage.logs import Logs
from modem.engine.storage.settings_file import SettingsFile
from modem.engine.storage.transfer import Capture, CaptureChanged, FileSender, TransferProgress
from modem.errors import AllmodeError
from modem.events import Notice, TextReceived, TextSent
from modem.modes.packet.mode import STREAM_ROOM_BYTES, PacketMode
from modem.ports import Port, StreamId
from tests.support.air import Air

STREAM = StreamId(Port.VHF, 0)


class Contact:
    def __init__(self, home):
        self.air = Air(block=2400)
        fast = {"hbaud": "9600", "txdelay": "5", "resptime": "0", "maxframe": "7"}
        self.we, self.they = (self.air.station(call, **fast) for call in ("N0AAA", "N0BBB"))
        self.we.clock.wall = datetime(2030, 5, 6, 23, 59, tzinfo=UTC).timestamp()
        self.logs = Logs(self.we, home, Saver(self.we, home, SettingsFile(home / "settings")))
        self.ours, self.theirs = (s.mode(Port.VHF, PacketMode) for s in (self.we, self.they))
        self.ours.connect(0, Route(Call.parse("N0BBB")))
        assert self.air.run_until(lambda: self.ours.stream(0).connected)

    def transfer_ends(self):
        assert self.air.run_until(lambda: not self.we.attached(FileSender), 300)
        self.we.deliver_events()
        return self.we.log.of(TransferProgress)[-1]


@pytest.fixture
def contact(tmp_path):
    return Contact(tmp_path)


def test_conversations_and_frames_are_logged_by_date(tmp_path, contact):
    deaf = contact.air.antenna(contact.they)
    deaf.impair = lambda samples: 0 * samples
    contact.ours.write(0, b"hello\r")
    contact.air.run(2)
    deaf.impair = None
    assert contact.air.run_until(lambda: not contact.ours.stream(0).frames)
    contact.we.clock.wall += 60
    contact.theirs.write(0, b"bye \x1b[2J")
    contact.air.run(3)
    contact.logs.flush()
    first, second = (tmp_path / f"conversation-2030-05-0{day}.log" for day in (6, 7))
    assert [line[9:] for line in first.read_text().splitlines()] == [
        "A/V *** connected to N0BBB",
        "A/V N0AAA: hello",
    ]
    assert second.read_text()[8:] == " A/V N0BBB: bye <0x1b>[2J\n"
    assert (tmp_path / "monitor-2030-05-06.log").read_text().count("hello<0x0d>") == 2


def test_keyboard_text_is_logged_unless_logs_are_off(tmp_path, contact):
    for text in ("CQ C", "Q\n", "E" * 500):
        contact.we.emit(TextReceived(Port.HF, text))
    contact.we.deliver_events()
    contact.we.settings.logs = False
    contact.we.emit(TextReceived(Port.HF, "SECRET\n"))
    contact.air.run(2)
    lines = (tmp_path / "conversation-2030-05-06.log").read_text().splitlines()
    assert [line[9:] for line in lines[1:]] == ["HF heard: CQ CQ", f"HF heard: {'E' * 500}"]


def test_overs_without_line_ends_are_logged_in_order(tmp_path, contact):
    for kind, text in ((TextReceived, "CQ K"), (TextSent, "DE ME"), (TextReceived, "R R\n")):
        contact.we.emit(kind(Port.HF, text))
    contact.air.run(2)
    lines = (tmp_path / "conversation-2030-05-06.log").read_text().splitlines()
    assert [line[12:] for line in lines[1:]] == ["heard: CQ K", "sent: DE ME", "heard: R R"]


def test_logs_rotate_and_the_oldest_go(tmp_path, monkeypatch):
    monkeypatch.setattr(logs, "FILE_BYTES", 100)
    monkeypatch.setattr(logs, "KIND_BYTES", 500)
    (other := tmp_path / "monitor-notes.log").write_text("mine" * 200)
    for number in range(200):
        logs.append_to_log(tmp_path, "monitor", f"2030-01-0{1 + number // 90}", b"%09d\n" % number)
    kept = b"".join(path.read_bytes() for path in sorted(tmp_path.glob("monitor-2*")))
    assert list(map(int, kept.split())) == list(range(150, 200))
    assert other.exists()


def test_a_file_is_sent_with_back_pressure_and_captured_whole(tmp_path, contact):
    (tmp_path / "out").write_bytes(content := Random(1).randbytes(12_000))
    Capture(contact.they, STREAM, tmp_path / "in")
    FileSender(contact.we, STREAM, tmp_path / "out")
    contact.air.step()
    assert 0 < contact.ours.stream(0).queued <= STREAM_ROOM_BYTES
    assert contact.transfer_ends() == TransferProgress(STREAM, "out", 12_000, 12_000, "done")
    progress = [event.sent for event in contact.we.log.of(TransferProgress)]
    assert len(progress) > 5 and progress == sorted(progress)
    assert (tmp_path / "in").read_bytes() == content


def test_text_goes_with_carriage_returns(tmp_path, contact):
    (tmp_path / "out").write_bytes("é\r\nb\n".encode("utf-16"))
    Capture(contact.they, STREAM, tmp_path / "in")
    FileSender(contact.we, STREAM, tmp_path / "out", text=True)
    contact.transfer_ends()
    assert (tmp_path / "in").read_bytes() == "é\rb\r".encode()


@pytest.mark.parametrize(
    "interrupt",
    [
        lambda contact: contact.we.stop_transmitting(),
        lambda contact: contact.we.attached(FileSender)[0].stop(),
        lambda contact: contact.theirs.disconnect(0),
        lambda contact: contact.we.set_mode(Port.VHF, "tup"),
    ],
)
def test_a_transfer_that_is_cut_short_says_so(tmp_path, contact, interrupt):
    (tmp_path / "out").write_bytes(bytes(50_000))
    FileSender(contact.we, STREAM, tmp_path / "out")
    contact.air.run(1)
    interrupt(contact)
    assert contact.transfer_ends().state == "stopped"


def test_files_and_streams_that_cannot_be_used(tmp_path, contact):
    with pytest.raises(AllmodeError, match="not connected"):
        FileSender(contact.we, StreamId(Port.VHF, 1), tmp_path)
    FileSender(contact.we, STREAM, tmp_path / "missing")
    Capture(contact.we, STREAM, tmp_path)
    contact.air.step()
    reading, writing = contact.we.log.of(Notice)
    assert "Cannot read" in reading.text and "capture has stopped" in writing.text
    assert [event.on for event in contact.we.log.of(CaptureChanged)] == [True, False]
