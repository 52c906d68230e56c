import json

import pytest
import soundfile

from app.cli import run
from modem.dsp.audio import RATE
from modem.signals.base import SignalOptions
from tests.support.crowded_band import Sender, mixed

RTTY = Sender("rtty", SignalOptions(tone=900), "CQ CQ DE W1DEMO\nPSE K")
PACKET = Sender("afsk300", SignalOptions(tone=1800), "N0CALL>CQ:hello", start=2)


@pytest.fixture
def decode(tmp_path, capsys):
    soundfile.write(tmp_path / "band.wav", mixed([RTTY.audio(), PACKET.audio()]), RATE)

    def lines(*options):
        assert run(["decode", "--mode", "all", *options, str(tmp_path / "band.wav")]) == 0
        return capsys.readouterr().out.splitlines()

    return lines


def test_each_line_names_its_signal(decode):
    lines = [line.split(None, 3) for line in decode()]
    assert [text for _, _, mode, text in lines if mode == "rtty"] == [
        "(Baudot, 45.45 baud, mark 815 Hz, space 985 Hz)",
        "CQ CQ DE W1DEMO",
        "PSE K",
    ]
    assert ["afsk300", PACKET.text] in [line[2:] for line in lines]


def test_json_gives_the_centre_and_the_mode_of_each_result(decode):
    results = [json.loads(line) for line in decode("--json")]
    texts = [each for each in results if each["kind"] == "text"]
    (frame,) = (each for each in results if each["kind"] == "frame")
    assert "".join(each["text"] for each in texts) == RTTY.text
    assert {(each["hz"], each["mode"]) for each in texts} == {(900, "rtty")}
    assert (frame["mode"], frame["hz"]) == ("afsk300", pytest.approx(1800, abs=10))
    assert frame["time"] == pytest.approx(len(PACKET.audio()) / RATE - 0.1, abs=0.1)
