import pytest

from modem.codes.contact import calls_in, is_cq, report, sender


@pytest.mark.parametrize(
    ("text", "call"),
    [
        ("CQ DE G4ABC K\nG4ABC DE N0CALL K\n", "G4ABC"),
        ("cq cq de ea8/dl1xyz/p pse k", "EA8/DL1XYZ/P"),
        ("CQ TEST 9A1A 9A1A CQ\n", "9A1A"),
        ("CQ DX CQ DX 3DA0RU\n", "3DA0RU"),
        ("CQ CQ DE DDK2 DDH7\n", "DDK2"),
        ("W1AW DE K1ABC KN\nK1ABC DE W1AW-7, KN\n", "W1AW"),
        ("CQ CQ DE G4A", ""),
        ("TARIF DE 599 \n", ""),
        ("CQ PSK31 IO91WM 5NN\n", ""),
    ],
)
def test_the_sender_is_the_last_whole_call_after_de_or_cq(text, call):
    assert sender(text, "N0CALL-1") == call


def test_calls_are_told_from_locators_reports_and_equipment():
    text = "g4abc de 2E0XYZ-7: loc IO91WM, 5NN, FT817ND, 100W, PSK31, FT8, op VK2AB/M.\n"
    assert calls_in(text) == ["G4ABC", "2E0XYZ", "VK2AB/M"]


def test_cq_is_a_word():
    assert is_cq("ryry cq de") and not is_cq("ACQUIRE K1CQ")


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("DE W1AW UR 339\nN0CALL DE G4ABC ur rst 579 579, rig 599 watts\n", "579"),
        ("DE W1AW UR 339\nCQ DE G4ABC K\n", ""),
        ("CQ TEST G4ABC\nN0CALL 5NN 459\n", "599"),
        ("de G4ABC 125 watts on 14.599, RSQ: 457\n", "457"),
    ],
)
def test_the_report_belongs_to_this_contact(text, figures):
    assert report(text, "G4ABC") == figures
