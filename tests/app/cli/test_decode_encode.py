import json
import os
import signal
import subprocess
from typing import NamedTuple

import numpy as np
import pytest
import soundfile
from PIL import Image

from app.cli import progress, run
from tests.support.peers import ALLMODE
from tests.support.process import ROOT, STARTING_SECONDS, Process, run_allmode

FRAMES = "N0CALL>CQ,RELAY*:hello<0x0d>\nN0CALL-7>ID:<0x1b>[2J\n"


class Outcome(NamedTuple):
    status: int
    output: bytes
    errors: str


@pytest.fixture
def allmode(capsysbinary, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "frames").write_text(FRAMES)

    def command(line):
        status = run(line.split())
        output, errors = capsysbinary.readouterr()
        return Outcome(status, output, errors.decode())

    return command


@pytest.mark.parametrize(
    ("mode", "options", "file"),
    [
        ("afsk1200", "--rate 8000", "a.wav"),
        ("afsk1200", "--fec fx25", "a.flac"),
        ("afsk1200", "--fec IL2P --channel right", "a.mp3"),
        ("afsk300", "--rate 11025", "a.raw"),
        ("g3ruh9600", "--fec il2pc", "a.au"),
    ],
)
def test_frames_come_back_alone_on_standard_output(allmode, mode, options, file):
    assert allmode(f"encode --mode {mode} {options} -o {file} frames")[:2] == (0, b"")
    heard = allmode(f"decode --mode {mode} {options * file.endswith('raw')} {file}")
    assert heard[:2] == (0, FRAMES.encode())
    assert heard.errors.startswith("2 frames in ")


@pytest.mark.parametrize(
    "kind", ["rtty --baud 75 --invert", "cw --tone 600 --wpm 30", "amtor", "ascii --framing 7E2"]
)
def test_text_comes_back(allmode, tmp_path, kind):
    (tmp_path / "text").write_text("CQ DE N0CALL")
    allmode(f"encode --mode {kind} -o a.wav text")
    output = allmode(f"decode --mode {kind} a.wav").output
    assert output.strip() == b"CQ DE N0CALL" and output.endswith(b"\n")


def test_an_escape_from_the_air_is_spelt_out(allmode, tmp_path):
    (tmp_path / "text").write_text("abc \x1b[2J def")
    allmode("encode --mode ascii -o a.wav text")
    output = allmode("decode --mode ascii a.wav").output
    assert b"\x1b" not in output and b"[2J def" in output


def test_bell_202_gives_bytes_to_a_pipe_and_no_escapes_to_a_terminal(
    allmode, tmp_path, monkeypatch
):
    (tmp_path / "bytes").write_bytes(bytes(range(256)))
    allmode("encode --mode bell202 -o a.wav bytes")
    assert allmode("decode --mode bell202 a.wav").output == bytes(range(256))
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert b"<0x1a><0x1b>" in allmode("decode --mode bell202 a.wav").output


def test_json_has_one_object_a_line(allmode):
    allmode("encode --mode afsk1200 --fec fx25 -o a.wav frames")
    results = list(map(json.loads, allmode("decode --mode afsk1200 --json a.wav")[1].splitlines()))
    assert [result["text"] for result in results] == FRAMES.splitlines()
    assert bytes.fromhex(results[0]["hex"]).endswith(b"hello\r")
    assert results[0]["repaired"] is False


def test_json_puts_aprs_into_words(allmode, tmp_path):
    (tmp_path / "two").write_text("N0CALL>APRS:!4903.50N/07201.75W-Home\nN0CALL>CQ:hello\n")
    allmode("encode --mode afsk1200 -o a.wav two")
    aprs, plain = map(json.loads, allmode("decode --mode afsk1200 --json a.wav")[1].splitlines())
    assert aprs["aprs"] == "At 49.0583N 72.0292W; Comment: Home; Symbol: house"
    assert "aprs" not in plain


def test_pictures_are_saved_and_numbered(allmode, tmp_path):
    Image.linear_gradient("L").resize((1809, 12)).save("chart.png")
    allmode("encode --mode fax --baud 240 --rate 8000 -o a.raw chart.png")
    (tmp_path / "a.raw").write_bytes((tmp_path / "a.raw").read_bytes() * 2)
    heard = allmode("decode --mode fax --baud 240 --rate 8000 -o out.png a.raw")
    assert "2 pictures" in heard.errors
    assert all(Image.open(name).width > 1000 for name in ("out.png", "out-2.png"))


def test_silence_is_no_error_and_a_long_file_shows_progress(allmode, monkeypatch):
    soundfile.write("a.wav", np.zeros((24_000, 2)), 8000)
    assert allmode("decode --mode afsk1200 a.wav") == (
        0,
        b"",
        "Nothing heard in 3.0 s. This is stereo: try --channel right.\n",
    )
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setattr(progress, "_FIRST_AFTER", 0)
    assert "% of 3.0 s\r" in allmode("decode --mode afsk1200 a.wav").errors


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("decode --mode afsk1200 missing.wav", "No such file"),
        ("decode --mode afsk1200 frames", "no audio"),
        ("decode --mode afsk1200 .", "folder"),
        ("decode --mode pactor frames", "afsk1200"),
        ("decode frames", "--mode"),
        ("decode --mode rtty --baud nan frames", "--baud"),
        ("decode --mode rtty --rate 5 frames", "sample rate"),
        ("decode --mode fax -o a.xyz frames", ".png"),
        ("decode --mode fax -o no/a.png frames", "folder"),
        ("encode --mode afsk1200 -o no/a.wav frames", "Cannot write"),
        ("encode --mode afsk1200 -o a.wav missing", "Cannot read"),
        ("encode --mode rtty --fec fx25 -o a.wav frames", "--fec"),
        ("encode --mode g3ruh9600 --rate 8000 -o a.wav frames", "too low"),
        ("encode --mode cw --tone 30000 -o a.wav frames", "100 to 12000"),
        ("encode --mode ascii -o ./frames frames", "replace its input"),
        ("encode --mode fax -o a.wav frames", ""),
        ("--mycall N0CALL decode", "come after"),
        ("transmit", "No such command"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(allmode, line, words):
    status, output, errors = allmode(line)
    assert (status, output, errors.count("\n")) == (2, b"", 1)
    assert errors.startswith("allmode: ") and words in errors
    assert os.listdir() == ["frames"]


def test_a_pipe_is_decoded_as_it_arrives():
    audio = run_allmode("encode", "--mode", "afsk1200", "-o", "-", stdin=FRAMES.encode()).stdout
    endless = audio[:40] + b"\xff" * 4 + audio[44:]
    process = Process([*ALLMODE, "decode", "--mode", "afsk1200", "-"])
    process.stdin.write(endless + bytes(20_000))
    process.says(FRAMES, STARTING_SECONDS)
    process.stdin.close()
    assert process.wait(60) == 0


def test_a_reader_that_has_gone_is_no_error(allmode, tmp_path):
    allmode("encode --mode afsk1200 -o a.wav frames")
    reading, writing = os.pipe()
    os.close(reading)
    command = [*ALLMODE, "decode", "--mode", "afsk1200", tmp_path / "a.wav"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, cwd=ROOT)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_live_picture_is_saved_when_decode_is_terminated(allmode, tmp_path):
    Image.linear_gradient("L").resize((1809, 200)).save("chart.png")
    allmode("encode --mode fax --baud 240 --rate 8000 -o a.raw chart.png")
    options = ["--mode", "fax", "--baud", 240, "--rate", 8000, "-o", tmp_path / "half.png"]
    process = Process([*ALLMODE, "decode", *options, "-"])
    process.stdin.write((tmp_path / "a.raw").read_bytes()[: 2 * 8000 * 60])
    assert process.stop() == 128 + signal.SIGTERM
    assert Image.open("half.png").height > 50


@pytest.mark.parametrize(
    ("rest", "lines"), [("- <&-", 1), ("a.raw >&-", 1), ("a.raw 2>&-", 0), ("a.raw", 1)]
)
def test_closed_streams_and_a_talkative_mp3_decoder_add_nothing(tmp_path, rest, lines):
    (tmp_path / "a.raw").write_bytes(b"\xff\xff\x04\x00" + bytes(4000))
    line = f'"$@" decode --mode rtty {rest}'.replace("a.raw", str(tmp_path / "a.raw"))
    done = subprocess.run(["sh", "-c", line, "sh", *ALLMODE], capture_output=True, cwd=ROOT)
    assert (done.returncode, done.stdout, done.stderr.count(b"\n")) == (2, b"", lines)


@pytest.mark.parametrize(
    ("mode", "tones"), [("afsk300", "--mark 900 --space 1100"), ("ascii", "--mark 915")]
)
def test_the_centre_or_one_tone_moves_both(allmode, mode, tones):
    allmode(f"encode --mode {mode} {tones} -o a.wav frames")
    for tuning in "--tone 1000", "--space 1090":
        assert allmode(f"decode --mode {mode} {tuning} a.wav").output == FRAMES.encode()


def test_an_option_that_the_mode_lacks_is_mentioned(allmode):
    for line in "encode -o a.wav frames", "decode a.wav":
        status, _, errors = allmode(f"{line} --mode afsk1200 --baud 1200 --tone 700 --wpm 20")
        assert status == 0 and errors.startswith("--mode afsk1200 ignores --tone, --wpm.\n")


def test_a_side_that_holds_only_an_offset_is_silent(allmode):
    allmode("encode --mode afsk1200 --channel right -o a.wav frames")
    audio, rate = soundfile.read("a.wav")
    soundfile.write("a.wav", audio * 0.1 + 0.02, rate)
    assert allmode("decode --mode afsk1200 a.wav").output == FRAMES.encode()


def test_auto_names_the_true_tones_of_hf_packet(allmode):
    allmode("encode --mode afsk300 -o a.wav frames")
    finding = json.loads(allmode("decode --mode auto --json a.wav").output.splitlines()[0])
    assert finding["mode"] == "afsk300" and finding["mark"] == pytest.approx(1600, abs=15)
