"""Every setting can be given by answers, and a wizard that is run again gives it back."""

import pytest

from app.wizards import audio_questions, keying_questions
from app.wizards.hardware import find_hardware
from app.wizards.questions import mark
from modem.devices.keying.gpio import GpioChip
from modem.ports import Pair, Port
from tests.support.fake_usb import Computer, digirig_mobile, ic_9700

DIGIRIG, ICOM = "USB PnP Sound Device", "USB Audio CODEC"


@pytest.fixture
def hardware(monkeypatch, tmp_path):
    Computer(monkeypatch, tmp_path, *digirig_mobile("1-3"), *ic_9700("1-2"))
    return find_hardware()


def answered(questions, answers):
    marks = mark(questions, answers)
    assert not marks.problems
    return marks.answers


def test_every_source(hardware, tmp_path):
    questions = [*audio_questions.questions(hardware, Port.VHF, tmp_path)]
    for text in (
        *("none", DIGIRIG, f"{ICOM}:right", f"{ICOM}+{DIGIRIG}", "stdin@24000"),
        *(f"pipe:{tmp_path}/a@22050", f"udp:127.0.0.1:7000@48000+{ICOM}:left"),
    ):
        answers = answered(questions, audio_questions.answers_for(text, hardware))
        assert audio_questions.setting(answers) == text


def test_the_keying_goes_with_the_card_that_sends(hardware):
    for text in (DIGIRIG, f"{ICOM}+{DIGIRIG}", f"stdin+{DIGIRIG}"):
        assert audio_questions.sending_card(audio_questions.answers_for(text, hardware)) == DIGIRIG


def test_every_line(hardware, tmp_path):
    found = hardware.found
    found.gpio_chips = [GpioChip(str(tmp_path / "dev/gpiochip0"))]
    questions = [*keying_questions.questions(found)]
    link = tmp_path / "dev/serial/by-id/usb-5ae1"
    pins = ("rts", "-dtr", "rts+dtr", "-rts-dtr", "dtr-rts", "-dtr+rts")
    for text in (
        *(f"{each}:{link}" for each in pins),
        *("vox", "rts:COM9", "cm108:auto", "-cm108:auto:4", "cm108:1-9", "-gpio:pinctrl-rp1:17"),
        *("rigctld:127.0.0.1:1", "rigctld-data:127.0.0.1:2", "flrig:127.0.0.1:3"),
    ):
        answers = answered(questions, keying_questions.answers_for(text, found))
        assert keying_questions.setting(answers, found) == text
    typed = {"way": "Serial", "serial": "another", "serial_name": str(link.resolve())}
    assert keying_questions.setting(answered(questions, typed), found) == f"rts:{link}"
    assert (
        "flrig"
        in mark(questions, {"way": "Rig control", "program": "flrig", "flrig": ":0"}).problems
    )


def test_each_radio_is_proposed_for_the_port_that_suits_it(hardware):
    nothing, one = Pair("", ""), Pair("", "").on(Port.HF, "codec")
    for port, card in (Port.HF, ICOM), (Port.VHF, DIGIRIG):
        assert audio_questions.proposal(hardware, nothing, port)["input"] == card
    assert audio_questions.port_to_set_up(hardware, one) is Port.VHF
    assert audio_questions.port_to_set_up(hardware, nothing.on(Port.VHF, "PnP")) is Port.HF
    assert audio_questions.proposal(hardware, nothing.on(Port.HF, "PnP"), Port.VHF)["input"] == ICOM
