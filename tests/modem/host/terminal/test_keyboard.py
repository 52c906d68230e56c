"""The keyboard modes, NAVTEX, TDM and fax on the serial port."""

import numpy as np
import pytest

from modem.codes import epson
from modem.commands.console import InputMode
from modem.dsp.teleprinter.signal import ASCII
from modem.ports import Port
from modem.signals.base import SignalOptions
from modem.signals.registry import encode
from tests.support.keyboard import codes_in, sent
from tests.support.terminal import operator

PK232 = {"personality": "PK232"}


def hf_operator(air, call="STNA", **parameters):
    return operator(air, call, Port.HF, **parameters)


def hf(me):
    return me.station.radios.hf.mode


def play(me, mode, content, **options):
    """Let the operator's HF radio hear a signal, and return what is shown."""
    pause = np.zeros(4 * 48_000 if mode == "cw" else 24_000)  # Morse is read after it is heard
    audio = np.concatenate([*encode(mode, content, SignalOptions(**options)), pause])
    blocks = iter(np.array_split(audio.astype(np.float32), range(960, len(audio), 960)))
    me.air.antenna(me.station, Port.HF).impair = lambda mix: mix + np.resize(next(blocks, 0), 960)
    me.read()
    return me.wait(len(audio) / 48_000)


def test_the_shift_switch_as_in_the_manual(air):
    me = hf_operator(air)
    assert me.type("R\r" + "\x03S" * 4).decode().split("\r\n") == [
        "R",
        "-RTTY 45-",
        "-425 SHIFT-",
        "-850 SHIFT-",
        "-MODEM SHIFT-",
        "-170 SHIFT-",
        "",
    ]
    assert me.type("\x03x") == b"cmd:"
    assert hf(me).name == "packet"


@pytest.mark.parametrize(
    ("command", "banners"),
    [
        ("RTTY 75", [f"-RTTY {n}-" for n in (75, 45, 50, 57, 75, 100, 110, 150, 200, 300, 45)]),
        ("ASCII", [f"-ASCII {n}-" for n in (110, 45, 50, 57, 75, 100, 110, 150, 200, 300, 110)]),
        ("CW 15", [f"-{n}-{n}-" for n in (15, *range(5, 55, 5))]),
    ],
)
def test_the_digit_switches_change_speed(air, command, banners):
    shown = hf_operator(air).type(f"{command}\r" + "".join(f"\x03{n}" for n in "1234567890"))
    assert shown.decode().splitlines()[1:] == banners


def test_the_invert_switch_makes_an_inverted_signal_readable(air):
    me = hf_operator(air)
    assert me.type("R 100\r\x03I").endswith(b"-INVERT ON-\r\n")
    assert b"UPSIDE DOWN" in play(me, "rtty", b"UPSIDE DOWN", baud=100, invert=True)


def test_an_unknown_switch_is_explained_and_two_command_characters_reach_cmd(air):
    me = hf_operator(air)
    assert b"Use T, R, E" in me.type("R\r\x03?")
    assert me.type("\x03\x03") == b"cmd:"
    assert hf(me).name == "rtty"


@pytest.mark.parametrize("command", ["RTTY 100", "ASCII 110", "CW 40", "FEC"])
def test_transmit_and_receive_when_empty(air, command):
    me, you = hf_operator(air), hf_operator(air, "STNB")
    you.command(command)
    me.write(f"{command}\rVVV TEST DE STNX\bA ")
    assert me.wait(0.3).endswith(b"STNX\\A ")
    assert not hf(me).transmitter.busy
    me.write("\x03T\x03E")
    you.expect("TEST DE STNA")
    assert air.run_until(lambda: not hf(me).transmitter.busy, 10)


def test_receive_now_keeps_the_type_ahead_which_can_be_shown_and_cancelled(air):
    me = hf_operator(air)
    me.write("R\rONE\rTWO\x03T\x03R")
    me.wait(0.1)
    assert not hf(me).transmitter.busy
    assert me.type("\x12") == b"\\\r\nONE\r\nTWO"
    me.write("\x18")
    assert hf(me).waiting == "ONE\n"
    me.write("\x19")
    assert hf(me).waiting == ""


def test_xmitecho_echoes_as_characters_leave(air):
    me = hf_operator(air, xmitecho="ON")
    me.command("R 100")
    assert me.type("ry\r\x03T") == b""
    assert me.wait(1.5) == b"RY\r\n"


def test_pmode_starts_without_a_prompt(air):
    assert hf_operator(air, pmode="RTTY").greeting.endswith(b"\r\n-RTTY 45-\r\n")


@pytest.mark.parametrize(
    ("parameters", "text"),
    [
        ({}, b"A\a\r\n\r\n\r\nB"),
        ({"crlfsup": "ON"}, b"A\a\r\nB"),
        ({"filter": "ON"}, b"A\r\n\r\n\r\nB"),
    ],
)
def test_crlfsup_and_filter(air, parameters, text):
    me = hf_operator(air, **parameters)
    me.command("ASCII")
    assert text in play(me, "ascii", b"RYRY A\a\n\n\nB", baud=110)


@pytest.mark.parametrize(
    ("parameters", "shown"),
    [
        ({}, b"A\r\n\r\nB"),
        ({"autolf": "OFF"}, b"A\r\r\nB"),
        ({"autolf": "OFF", "crlfsup": "ON"}, b"A\rB"),
        ({"autolf": "OFF", "marsdisp": "ON"}, b"\x0fA\r\r\nB"),
    ],
)
def test_every_character_of_a_line_end_is_passed_on(air, parameters, shown):
    me = hf_operator(air, **parameters)
    me.command("RTTY")
    codes = bytes.fromhex("0A 15 1F 03 08 08 02 19" + " 1F" * 12)
    assert shown in play(me, "bell202", codes, baud=45, mark=2125, space=2295, framing="5N1.5")


def test_eight_bit_codes_pass_unchanged_both_ways(air):
    me = hf_operator(air, eightbitconv="ON")
    me.command("ASCII")
    assert b"\xe9\xb0\xff" in play(
        me, "bell202", b"RY\xe9\xb0\xff" * 4, baud=110, mark=2125, space=2295
    )
    me.type(b"\xe9\xb0\xff" + "\u00e9\u20ac\b".encode())
    assert hf(me).waiting == "\u00e9\u00b0\u00ff\u00e9"
    me.station.hf = hf(me)
    assert codes_in(sent(me.station, ""), ASCII) == b"\xe9\xb0\xff\xc3\xa9"


def test_an_arq_contact_with_a_changeover(air):
    me, you = hf_operator(air, "WA5RGU"), hf_operator(air, "W0XI")
    you.command("AMTOR")
    me.write("AMTOR WWXI\rHELLO+?")
    me.expect("*** ARQ link with WWXI")
    you.expect("HELLO")
    you.write("GOOD DAY")
    me.expect("GOOD DAY")
    assert you.type("\x03X").endswith(b"cmd:")
    me.expect("*** ARQ link ended")
    assert air.run_until(lambda: hf(you).name == "packet", 5)


@pytest.mark.parametrize(
    ("pmode", "typed", "answers"),
    [
        ("AMTOR", "", True),
        ("FEC", "", False),
        ("NONE", "FEC\r", False),
        ("NONE", "FEC ELSE\r\x03R", False),
        ("FEC", "\x03XAMTOR\r", True),
    ],
)
def test_fec_stands_by_for_broadcasts_but_answers_no_call(air, pmode, typed, answers):
    me, you = hf_operator(air, "WA5RGU"), hf_operator(air, "W0XI", pmode=pmode)
    you.write(typed)
    me.write("FEC\r")
    me.expect("-FEC-")
    assert air.run_until(lambda: hf(you).status().state == "standby", 10)
    me.write("\x03T\rCQ CQ\r\x03E\x03X")
    you.expect("CQ CQ")
    assert air.run_until(lambda: hf(me).name == "packet", 10)
    me.write("AMTOR WWXI\r")
    assert air.run_until(lambda: hf(you).linked, 5) == answers


def test_pk232_arq_takes_the_keyboard_for_as_long_as_the_link_lasts(air):
    me = hf_operator(air, **PK232, myselcal="AAAA")
    you = hf_operator(air, "STNB", **PK232, myselcal="BBBB")
    you.command("AMTOR")
    me.command("ARQ BBBB")
    you.expect("*** ARQ")
    you.write("MINE\x04\x03ACHG\rCONV\r")
    me.expect("MINE")
    assert me.expect("cmd:").endswith(b"*** ARQ link ended\r\ncmd:")


def test_pk232_selfec_reaches_only_the_station_named(air):
    me, you, other = (
        hf_operator(air, f"STN{letter}", **PK232, myselcal=letter * 4) for letter in "ABC"
    )
    you.command("AMTOR")
    other.command("AMTOR")
    me.write("SELFEC BBBB\r\rFOR YOU\r")
    you.expect("FOR YOU")
    assert other.read() == b""


@pytest.mark.parametrize(
    ("command", "sent", "shown"), [("NUMS", "QWE", "123"), ("LOCK", "123", "QWE")]
)
def test_nums_and_lock_force_the_shift(air, command, sent, shown):
    me, you = hf_operator(air, rbaud=100), hf_operator(air, "STNB", **PK232, rbaud=100)
    you.command("BAUDOT")
    me.write(f"RTTY\r\x03T{sent * 3}")
    you.expect(sent * 2)
    you.wait(1)
    you.command(command)
    me.write(sent * 3)
    you.expect(shown)


def test_pk232_xmit_and_the_receive_character(air):
    me, you = hf_operator(air, **PK232, rbaud=100), hf_operator(air, "STNB", **PK232, rbaud=100)
    assert you.command("BAUDOT") == "OPMODE BAUDOT RCVE"
    me.command("BAUDOT", "XMIT")
    me.write("RYRY TEST\x04")
    assert me.expect("cmd:") == b"RYRY TEST\x04\r\ncmd:"
    you.expect("TEST")
    me.wait(0.5)
    assert me.type("X\r\x03").endswith(b"cmd:")
    assert me.command("OPMODE") == "OPMODE BAUDOT SEND"
    assert me.command("RCVE", "OPMODE") == "OPMODE BAUDOT RCVE"


def test_pk232_breaks_morse_lines_between_words(air):
    me = hf_operator(air, **PK232, screenl=20)
    me.command("MORSE 40")
    assert b"THE TEST\r\nIS" in play(me, "cw", b"THE TEST IS IN", wpm=40)


def test_cyrillic_reaches_the_terminal_as_utf_8(air):
    me = hf_operator(air, **PK232)
    me.command("CODE 2", "MORSE 40")
    assert "МИР".encode() in play(me, "cw", b"VVV MIR ", wpm=40)


def test_a_terminal_that_vanishes_does_not_leave_the_transmitter_keyed(air):
    me = hf_operator(air)
    me.write("R\r\x03TRY")
    me.wait(0.5)
    me.dte.peer_attached(False)
    assert air.run_until(lambda: not hf(me).transmitter.busy, 2)


def test_a_long_text_is_held_back_while_it_is_sent(air):
    me = hf_operator(air)
    me.write("R\r\x03T" + "RY" * 6000)
    assert me.unwritten
    assert not me.dte.cts


def test_navtex_prints_messages_and_nothing_between_them(air):
    me = hf_operator(air, **PK232)
    me.command("NAVTEX")
    shown = play(me, "amtor", b"JUNK\nZCZC EA01\nGALE\nNNNN\n")
    assert b"ZCZC EA01\r\nGALE\r\n" in shown
    assert b"JUNK" not in shown


@pytest.mark.parametrize(("name", "command"), [("KAM", "LAMTOR"), ("PK232", "ALIST")])
def test_listening_to_amtor(air, name, command):
    me = hf_operator(air, personality=name)
    me.command(command)
    assert b"OVERHEARD" in play(me, "amtor", b"\nOVERHEARD\n")


def test_lock_starts_a_fax_by_hand_and_justify_needs_a_picture(air):
    me = hf_operator(air, **PK232)
    assert me.command("FAX", "JUSTIFY 2").startswith("No picture")
    me.command("LOCK")
    me.wait(1)
    assert me.command("OPMODE") == "OPMODE FAX SYNC RCVE"
    assert me.command("JUSTIFY 2") == ""
    assert me.command("JUSTIFY 26").endswith("Value out of range")


def test_tdm_prints_the_chosen_channel(air):
    me = hf_operator(air, **PK232)
    me.command("TDCHAN 1", "TDM")
    shown = play(me, "tdm", b"FIRST CHANNEL\fSECOND CHANNEL")
    assert b"SECOND CHANNEL" in shown
    assert b"FIRST" not in shown


def test_signal_and_ok(air):
    me = hf_operator(air, **PK232)
    me.command("SIGNAL")
    text = b"THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG " * 3
    assert b"Baudot, 75 baud" in play(me, "rtty", text, baud=75, invert=True)
    assert me.command("OK") == "OPMODE BAUDOT RCVE"
    assert me.command("RBAUD") == "RBAUD 75"
    assert me.command("RXREV") == "RXREV ON"
    assert b"LAZY DOG" in play(me, "rtty", text[20:44], baud=75, invert=True)


def test_fax_goes_from_one_terminal_to_another_as_printer_graphics(air):
    fast = PK232 | {"fspeed": 4, "aspect": 6, "prfax": "OFF"}
    me, you = hf_operator(air, **fast), hf_operator(air, "STNB", **fast)
    you.command("FAX")
    me.command("FAX", "XMIT")
    assert me.dte.protocol.session.mode is InputMode.TRANSPARENT
    left_half_black = np.repeat([[0, 255]], 480, axis=1).repeat(8, axis=0).astype(np.uint8)
    me.write(epson.band(left_half_black, 1) * 3)
    assert air.run_until(lambda: me.pump() is None or len(you.pump()) > 2000, 90)
    rows = np.array(epson.BandReader().feed(you.read()))
    assert rows[8:16, 20:460].mean() < 20
    assert rows[8:16, 500:940].mean() > 235
    me.escape()
    me.command("RCVE")
    assert air.run_until(lambda: not hf(me).transmitter.busy, 10)
