"""The manuals' worked dialogues, between stations that hear each other's audio."""

import pytest

from modem.commands.console import InputMode
from modem.mailbox.box import Mailbox
from modem.modes.context import run_at_once
from modem.modes.packet.events import FrameSent
from modem.ports import Port
from modem.station import Station
from tests.support.terminal import Operator, linked, operator, overhear

PK232 = {"personality": "PK232"}


def input_mode(me):
    return me.dte.protocol.session.mode


def test_connect_converse_and_disconnect(air):
    me, you = operator(air, "N0APJ"), operator(air, "W0XI", ring="ON")
    me.write("CONNECT W0XI\r")
    assert me.expect("to W0XI") == b"CONNECT W0XI\r\ncmd:\r\n*** CONNECTED to W0XI\r\n"
    assert you.read() == b"\r\n*** CONNECTED to N0APJ\a\a\a\r\n"
    me.write("Hello\r")
    assert you.expect("\n") == b"Hello\r\n"
    me.wait(2)
    me.write("\x03")
    assert me.command("C") == "A/V Link state is: CONNECTED to W0XI"
    assert me.command("C W1AW") == "Can't CONNECT\nA/V Link state is: CONNECTED to W0XI"
    assert me.command("MYCALL W1AW") == me.command("MAXUSERS 3") == "Not while connected"
    assert me.command("MYCALL N0APJ") == "was N0APJ/N0APJ"
    me.command("DISCONNECT")
    assert me.expect("cmd:") == b"\r\n*** DISCONNECTED\r\ncmd:"
    assert you.read() == b"*** DISCONNECTED\r\n"
    assert input_mode(you) is InputMode.CONVERS


def test_an_unanswered_call_is_sent_eleven_times(air):
    me = operator(air, "N0APJ", frack=1, txdelay=1)
    me.command("Connect W0XI")
    assert me.command("C") == "A/V Link state is: CONNECT in progress"
    assert me.expect("cmd:") == b"\r\n*** retry count exceeded\r\n*** DISCONNECTED\r\ncmd:"
    assert len(me.station.log.of(FrameSent)) == 11


def test_a_call_through_a_digipeater_and_a_change_of_path(air):
    me = operator(air, "N0APJ", nomode="ON")
    air.station("W0XI")
    air.station("WA5RGU")
    me.write("CONNECT WA5RGU VIA W0XI\r")
    assert me.expect("to WA5RGU").endswith(b"*** CONNECTED to WA5RGU VIA W0XI\r\n")
    assert me.command("RECONNECT W1AW").startswith("Can't RECONNECT")
    me.command("RECONNECT WA5RGU")
    me.wait(2)
    assert me.command("C").endswith("CONNECTED to WA5RGU")


def test_a_refused_call_is_reported_at_both_ends(air):
    me, you = operator(air, "STNA"), operator(air, "STNB", conok="OFF")
    me.command("C STNB")
    assert me.expect("cmd:") == b"\r\n*** STNB busy\r\n*** DISCONNECTED\r\ncmd:"
    assert you.read() == b"\r\n*** connect request: STNA\r\n"


def test_the_multiple_connect_exercise(air):
    me = operator(air, "WA5RGU", echo="OFF")
    one, two = operator(air, "N0APJ"), operator(air, "W0XI")
    me.command("STREAMSW /$21", "STREAMCA ON", "STREAMEV ON", "USERS 1/2", "C N0APJ")
    assert me.expect("to N0APJ") == b"\r\n!A:N0APJ*** CONNECTED to N0APJ\r\n"
    two.write("C WA5RGU\r")
    assert me.expect("to W0XI") == b"!B:W0XI*** CONNECTED to W0XI\r\n"
    me.write("!B HELLO, WELCOME\r!aBack again\r")
    assert two.expect("WELCOME").endswith(b"WA5RGU\r\n HELLO, WELCOME\r\n")
    assert one.expect("again").endswith(b"WA5RGU\r\nBack again\r\n")
    two.write("Thanks!\r")
    assert me.expect("Thanks") == b"!B:W0XI:Thanks!\r\n"
    me.write("\x03")
    me.command("STREAMCA OFF", "STREAMEV OFF", "STREAMDB ON", "STATSHRT ON")
    one.write("Wow!\rAnd more\r")
    assert me.expect("more") == b"\r\n!AWow!!\r\nAnd more\r\n"
    me.wait(3)
    me.write("CONV\rx\r\x03")
    assert me.command("STATUS").splitlines() == [
        "A/V Stream I/O #CONNECTED to N0APJ",
        "B/V Stream CONNECTED to W0XI",
    ]


def test_the_hf_switch_character_calls_on_hf_and_the_far_end_follows(air):
    me, you = operator(air, "STNA", Port.HF), operator(air, "WA5RGU", Port.HF)
    me.command("STREAMSW 36/37", "$AC WA5RGU")
    assert me.expect("to WA5RGU").endswith(b"$A*** CONNECTED to WA5RGU\r\n")
    you.write("On HF\r")
    assert me.expect("HF") == b"On HF\r\n"


def test_kamport_chooses_the_stream_after_a_reset(air):
    assert operator(air, "STNA").command("KAMPORT HF", "RESET", "C").startswith("A/H")


def test_pk232_channels(air):
    me, you = operator(air, "STNA", **PK232), operator(air, "STNB", **PK232, monitor="OFF")
    me.command(
        "DAYTIME 9104301200", "MON 0", "CHSWITCH $7C", "CHCALL ON", "CBELL ON", "CONSTAMP ON"
    )
    me.command("|3C STNB")
    assert me.expect("\a") == b"\r\n|3:STNB*** CONNECTED to STNB [12:00:01]\a\a\a\r\n"
    me.write("\x03")
    assert me.command("CONPERM ON") == "was OFF"
    assert me.command("CSTATUS S") == "Ch. 3 - IO CONNECTED to STNB (permanent)"
    assert "permanent" in me.command("D")
    assert me.command("TRIES 4", "TRIES") == "TRIES 4"
    me.command("CONPERM OFF", "CONSTAMP OFF", "D")
    assert me.expect("cmd:") == b"\r\n*** DISCONNECTED: STNB\a\a\a\r\ncmd:"
    assert you.read().endswith(b"*** DISCONNECTED: STNA\r\ncmd:")


@pytest.mark.parametrize(
    ("parameters", "connected", "afterwards"),
    [
        ({"newmode": "ON"}, InputMode.CONVERS, InputMode.COMMAND),
        ({"nomode": "ON"}, InputMode.COMMAND, InputMode.COMMAND),
        ({"conmode": "TRANS"}, InputMode.TRANSPARENT, InputMode.TRANSPARENT),
        ({"conmode": "TRANS", "newmode": "ON"}, InputMode.TRANSPARENT, InputMode.COMMAND),
        (PK232 | {"bbsmsgs": "ON"}, InputMode.CONVERS, InputMode.COMMAND),
    ],
)
def test_the_input_mode_follows_the_link(air, parameters, connected, afterwards):
    me, you = linked(air, there=parameters)
    assert input_mode(you) is connected
    me.write("\x03D\r")
    me.expect("DISCONNECTED")
    assert input_mode(you) is afterwards
    assert (b"*** DISCONNECTED\r" in you.read()) == (afterwards is InputMode.COMMAND)


def test_a_call_does_not_take_the_keyboard_in_the_middle_of_a_command(air):
    me, you = operator(air, "STNA"), operator(air, "STNB", dcdconn="ON")
    assert not you.dte.dcd
    you.write("TX")
    me.write("C STNB\r")
    you.expect("CONNECTED")
    assert you.dte.dcd
    assert you.type("D\r") == b"D\r\nTXDELAY 30/15\r\n"
    assert input_mode(you) is InputMode.CONVERS


@pytest.mark.parametrize(("personality", "on_another_stream"), [("KAM", False), ("PK232", True)])
def test_dcd_follows_the_current_stream_on_the_kam(air, personality, on_another_stream):
    me, _ = linked(air, {"personality": personality, "dcdconn": "ON", "streamsw": "$7C"})
    assert me.dte.dcd
    me.write("|B|1")
    assert me.dte.dcd == on_another_stream


def test_dcd_stays_high_on_the_pk232_until_dcdconn_is_on(air):
    me = operator(air, "STNA", **PK232)
    assert me.dte.dcd
    me.command("DCDCONN ON")
    assert not me.dte.dcd


def test_the_time_character_puts_the_time_in_a_packet(air):
    me, you = linked(air, PK232)
    me.write("\x03TIME $01\rDAYTIME 9104301200\rCONVERSE\rIt is \x01\r")
    assert b"It is 12:00:00" in you.expect("\r")


def test_what_could_not_be_delivered_is_reported(air):
    me, you = linked(air, {"retry": 1, "frack": 1})
    air.separate(me.station, you.station)
    me.write("12345\r")
    assert b"*** 6 bytes not acknowledged\r\n" in me.expect("DISCONNECTED")


@pytest.mark.parametrize(("line", "alarm"), [("BYE\r", False), ("A longer last line\r", True)])
def test_a_node_that_answers_bye_by_hanging_up_causes_no_alarm(air, line, alarm):
    me, you = linked(air)
    air.separate(me.station, you.station)
    me.write(line)
    me.wait(1)
    shown = overhear(me, "STNB>STNA <DISC C P>:")
    assert (b"DISCONNECTED" in shown, b"not acknowledged" in shown) == (True, alarm)


def test_a_frame_reject_is_shown_in_hexadecimal(air):
    me, _ = linked(air)
    assert b"*** FRMR received: 0102AB" in overhear(me, "STNB>STNA <FRMR R>:<0x01><0x02><0xab>")


def test_tclear_empties_the_stream(air):
    me, you = linked(air, PK232)
    me.write("never sent\r\x03TCLEAR\rCONV\rsent\r")
    assert you.expect("sent") == b"sent\r\n"


def test_id_is_sent_on_request(air):
    me, you = operator(air, "STNA"), operator(air, "STNB", monitor="ON")
    me.command("ID")
    assert b"STNA>ID:STNA/R" in you.expect("/R")


def test_the_mailbox_from_the_keyboard(air):
    me = operator(air, "WA5RGU")
    assert me.command("PBL") == "PBBS NOT ENABLED"
    assert me.command("PBBS 5", "PBBS") == "PBBS 5"
    me.command("MYPbbs LAW-1", "DAYTIME 870115133814")
    assert me.command("PBS N0APJ,Hello Bud. How do you like the PBBS?") == ""
    heading = "MSG#1 01/15/87 13:38:14 FROM LAW TO N0APJ"
    assert me.command("PBL") == f"{heading}\n4942 BYTES AVAILABLE\nNEXT MESSAGE NUMBER 2"
    assert me.command("PBR 1") == f"{heading}\nHello Bud. How do you like the PBBS?"
    assert me.command("PBK 1") == f"{heading}\nMESSAGE DELETED"
    assert me.command("PBR 1").startswith("There is no message 1")
    assert me.command("PBS N0APJ no comma").endswith("EH?")


def test_the_prompt_after_pbsend_waits_for_the_disk(air, tmp_path):
    station = Station(mailbox=Mailbox(tmp_path / "mail.db"))
    air.add(station)
    jobs = []
    station.context.run_job = lambda *job: jobs.append(job)
    me = Operator(air, station)
    me.command("STNA", "PBBS 5")
    assert me.type("PBS ALL,hello\r") + me.wait(0.1) == b"PBS ALL,hello\r\n"
    run_at_once(*jobs.pop())
    assert me.wait(0.1) == b"cmd:"
    assert me.type("PBS ALL,again\r\nPBR 2\r") + me.wait(0.1) == b"PBS ALL,again\r\n"
    run_at_once(*jobs.pop())
    reply = me.wait(0.1)
    assert reply.startswith(b"cmd:PBR 2\r\nMSG#2") and reply.endswith(b"again\r\ncmd:")


def test_cstamp_dates_both_ends_of_a_contact(air):
    me, _ = operator(air, "STNA", cstamp="ON", nomode="ON"), air.station("STNB")
    me.command("DAYTIME 8701151338", "C STNB")
    assert b"*** CONNECTED to STNB [01/15/87 13:38:0" in me.expect("]")
    me.command("D")
    assert b"*** DISCONNECTED [01/15/87 13:38:0" in me.expect("]")


def test_pbdisconnect_hangs_up_on_a_caller_whom_the_terminal_never_saw(air):
    me, you = operator(air, "STNA", pbbs=5, mypbbs="LAW-1"), operator(air, "STNB")
    you.write("C LAW-1\r")
    you.expect("WELCOME TO STNA")
    assert me.read() == b""
    me.command("PBD")
    you.expect("DISCONNECTED")


def test_mdcheck_logs_on_to_the_maildrop(air):
    me = operator(air, "STNA", **PK232)
    assert me.command("MAILDROP ON", "MDCHECK").endswith("(B,K,L,R,S) >")
    assert me.command("S W1AW") == "Enter message, ^Z (CTRL-Z) to end"
    assert "MESSAGE SAVED" in me.command("Hello", "\x1a")
    assert "Hello" in me.command("R 1")
    assert me.type("B\r").endswith(b"cmd:")
    me.write("MDCHECK\r\x03")
    assert me.station.mailbox.session is None


def test_the_pk232_is_busy_during_mdcheck_even_with_the_maildrop_off(air):
    me, you = operator(air, "STNA", **PK232), operator(air, "STNB")
    me.command("MDCHECK")
    you.write("C STNA\r")
    assert b"STNA busy" in you.expect("DISCONNECTED")


def test_a_call_to_our_own_mailbox_needs_no_radio(air):
    me = operator(air, "STNA", personality="KWM", mypbbs="STNA-1", pbbs=5)
    assert me.command("C STNA-1").startswith("*** CONNECTED to STNA-1\nWELCOME TO STNA")
    assert "MESSAGE SAVED" in me.command("S W1AW", "Hello", "/EX")
    assert me.command("B") == "*** DISCONNECTED"
    me.wait(1)
    assert not me.station.log.of(FrameSent)


def test_our_own_mailbox_through_a_digipeater(air):
    me = operator(air, "STNA", mypbbs="LAW", pbbs=5, resptime=1)
    air.station("RELAY")
    me.write("C LAW V RELAY\r")
    greeting = b"[ALLMODE-1-HM$]\r\nWELCOME TO STNA"
    assert b"*** CONNECTED to LAW VIA RELAY\r\n" + greeting in me.expect(">\r")


@pytest.mark.parametrize(
    ("commands", "path", "outcome"),
    [
        (["CONOK OFF", "MAILDROP ON"], "STNB", "STNB busy"),
        (["CONOK OFF", "CFROM YES STNA"], "STNB", "CONNECTED to STNB"),
        (["DIGIPEAT OFF"], "STNA V STNB", "retry count"),
        (["DIGIPEAT OFF", "DFROM NO W1AW"], "STNA V STNB", "CONNECTED to STNA"),
    ],
)
def test_on_the_pk232_a_list_of_calls_overrules_the_switch(air, commands, path, outcome):
    me, you = operator(air, "STNA", retry=0, frack=2), operator(air, "STNB", **PK232)
    you.command(*commands)
    me.write(f"C {path}\r")
    assert outcome.encode() in me.expect("CONNECTED")


def test_calibrate_between_two_kams(air):
    me, you = operator(air, "STNA"), operator(air, "STNB")
    assert me.command("CAL") == you.command("CAL") == "Calibrate Mode Press R, T, or X"
    me.write("T")
    you.wait(0.6)
    you.write("r")
    reading, advice = you.expect("\n").decode().strip().split("  ")
    assert all(abs(int(part) - 1024) < 40 for part in reading.split("/"))
    assert advice == "Level and balance are good."
    assert me.station.radios.vhf.transmitter.keyed
    assert me.type(" X") == b"Calibrate Mode Press R, T, or X\r\ncmd:"
    assert not me.station.radios.vhf.transmitter.keyed
    assert me.station.radios.vhf.mode.name == "packet"


def test_pk232_calibrate_and_a_terminal_that_vanishes(air):
    me = operator(air, "STNA", **PK232)
    me.command("CAL")
    assert me.type("K HD").decode().splitlines() == [
        "MARK 1200 Hz, PTT ON",
        "SPACE 2200 Hz, PTT ON",
        "SPACE 1800 Hz, PTT ON",
        "DOTTING 1600/1800 Hz, PTT ON",
    ]
    me.wait(0.1)
    assert me.station.radios.vhf.transmitter.keyed
    me.dte.peer_attached(False)
    assert not me.station.radios.vhf.transmitter.keyed
    assert me.type("CAL\rQ").endswith(b"cmd:")
