import pytest
from hypothesis import given
from hypothesis import strategies as st

from modem.commands import catalog
from modem.commands.interpreter import complaint
from modem.commands.personality import NAMES, personality
from modem.engine.storage.settings_text import SettingsText
from modem.errors import AllmodeError
from modem.events import SaveSettings
from modem.settings.model import Settings
from modem.station import Station
from tests.support.air import Recorder
from tests.support.parameters import ROWS
from tests.support.terminal import Prompt


def mistake(cmd, line):
    with pytest.raises(AllmodeError) as caught:
        cmd(line)
    return complaint(caught.value)


@pytest.mark.parametrize(
    ("line", "result"),
    [
        ("MAX 2/3", "2/3"),
        ("MAX 4/", "4/4"),
        ("MAX /7", "1/7"),
        ("MAX 6", "6/6"),
        ("max $2/ 5", "2/5"),
    ],
)
def test_the_slash_sets_one_radio_or_both(line, result):
    assert Prompt()(line, "MAX") == f"MAXFRAME {result}"


@pytest.mark.parametrize(
    ("line", "marks", "message"),
    [
        ("C KV7B V", "        $", "EH?"),
        ("FROB", "$", "EH?"),
        ("  TXD 3X", "       $", "EH?"),
        ("TXD 30/256", "       $", "Value out of range"),
        ("BUDCalls QST,WB9FLW K9NG", "                    $", "Input ignored"),
        ("PERM NOW", "     $", "EH?"),
        ("BLT 1 EVERY 99", "            $", "EH?"),
        ("LT 5", "   $", "Value out of range"),
        ("BT " + "x" * 300, " " * 255 + "$", "Value out of range"),
    ],
)
def test_the_dollar_points_at_the_mistake(line, marks, message):
    assert mistake(Prompt(), line) == [" " * len("cmd:") + marks, message]


def test_what_came_before_ignored_input_is_used():
    cmd = Prompt()
    mistake(cmd, "BUDCalls QST,WB9FLW K9NG")
    assert cmd("BUDC") == "BUDCALLS QST,WB9FLW"


@pytest.mark.parametrize(
    ("name", "lines", "reply"),
    [
        ("KAM", ["MYCALL WA5RGU", "MYCALL /WA5RGU-1", "MY"], "MYCALL WA5RGU/WA5RGU-1"),
        ("KAM", ["MY W0XI", "MYSELCAL"], "MYSELCAL WWXI"),
        ("KAM", ["MY W0XI", "MYGATE"], "MYGATE W0XI"),
        ("KAM", ["AX25 ON", "AX25 OFF"], "was ON/ON"),
        ("KAM", ["STREAMSW 36/37", "STR"], "STREAMSW $24/$25"),
        ("KAM", ["8 ON", "SENDPAC $FF", "SE"], "SENDPAC $FF"),
        ("KAM", ["ECHO N", "ECHO YES"], "was OFF"),
        ("KAM", ["BT %", "BT"], "BTEXT"),
        ("KAM", ["PACT EVERY 3", "PACT 5", "PACT"], "PACTIME EVERY 5"),
        ("KAM", ["DISP TXD"], "TXDELAY 30/15"),
        ("KAM", ["DA 860102223000", "DA"], "DAYTIME 01/02/86 22:30:00"),
        ("KAM", ["DA 8601022230", "DAYUSA OFF", "DA"], "DAYTIME 02/01/86 22:30:00"),
        ("KAM", ["STATSHRT ON", "S"], "A/V Stream I/O DISCONNECTED"),
        ("KAM", ["STATSHRT ON", "MAXU 0/3", "S"], "A Stream I/O DISCONNECTED"),
        ("KAM", ["C"], "A/V Link state is: DISCONNECTED"),
        (
            "KAM",
            ["BLT 2 00:20:00 START 1:02:03 CLEAR", "BLT 2"],
            "BLT 2 EVERY 00:20:00 START 01:02:03 CLEAR",
        ),
        ("KAM", ["PK232:MONITOR 5", "MRESP"], "MRESP ON/ON"),
        ("KWM", ["MODE 9600,NONE,8,1", "MODE,,7", "MODE"], "MODE 9600,N,7,1"),
        ("KWM", ["MODE 2400,E,7,2", "MODE 4800", "MODE"], "MODE 4800,E,7,2"),
        ("KWM", ["INT LSUB", "IN"], "INTFACE LINESUB"),
        ("KWM", ["POLLID 12", "PO"], "POLLID 0012"),
        ("PK232", ["RXREV TOG", "RXREV"], "RXREV ON"),
        ("PK232", ["MON 0", "MON ON", "MON"], "MONITOR 4"),
        ("PK232", ["CUSTOM $17", "MON YES", "MON"], "MONITOR 6"),
        ("PK232", ["CUSTOM 0", "CUSTOM Y", "CUSTOM"], "CUSTOM $0015"),
        ("PK232", ["BT hello", "BT NONE", "BT"], "BTEXT"),
        ("PK232", ["CFROM NO W1AW", "CFROM %", "CFROM"], "CFROM ALL"),
        ("PK232", ["CWID OFF", "CWID ON", "CWID"], "CWID $06"),
        ("PK232", ["CS S"], "Ch. 0 - IO DISCONNECTED"),
        ("PK232", ["CUSTOM $1D", "CS S"], "Ch. A - IO DISCONNECTED"),
        ("PK232", ["DA 9104301200", "DA"], "DAYTIME 30-Apr-91 12:00:00"),
        ("PK232", ["OPMODE"], "OPMODE PACKET"),
        ("PK232", ["BAUDOT", "O"], "OPMODE BAUDOT RCVE"),
        ("PK232", ["FAX", "O"], "OPMODE FAX STBY RCVE"),
        ("PK232", ["MORSE", "PACKET", "O"], "OPMODE PACKET"),
        ("PK232", ["TRIES"], "TRIES 0"),
    ],
)
def test_replies(name, lines, reply):
    assert Prompt(name)(*lines) == reply


@pytest.mark.parametrize(
    ("name", "line", "lines"),
    [
        ("KAM", "C W0XI", ["Enter Proper MYCALL"]),
        ("KAM", "D", ["Can't DISCONNECT", "A/V Link state is: DISCONNECTED"]),
        ("KAM", "RE W0XI", ["Can't RECONNECT", "A/V Link state is: DISCONNECTED"]),
        ("KAM", "AMTOR", ["Enter Proper MYSelcal"]),
        ("KAM", "PBL", ["PBBS NOT ENABLED"]),
        ("KAM", "PACTOR W0XI", ["PACTOR is not supported. Use AMTOR or packet instead."]),
        ("PK232", "PTCONN W0XI", ["PACTOR is not supported. Use AMTOR or packet instead."]),
        ("KAM", "GTOR", ["G-TOR is not supported. Use AMTOR or packet instead."]),
    ],
)
def test_refusals(name, line, lines):
    assert mistake(Prompt(name), line) == lines


def test_status_lists_every_stream():
    assert len(Prompt()("STATUS").splitlines()) == 20
    assert Prompt("PK232")("CSTATUS").splitlines()[-1] == "Ch. 9 - DISCONNECTED"


@pytest.mark.parametrize("name", NAMES)
def test_help_lists_and_explains_every_command(name):
    cmd = Prompt(name)
    listed = cmd("HELP").split()
    for command in personality(name).commands:
        assert command.name in listed
        assert command.help.split()[0] in cmd(f"HELP {command.name}")


def test_kam_keeps_changes_over_a_reset_but_over_a_restart_only_after_perm():
    cmd = Prompt()
    assert cmd("TXD 50", "RESET", "TXD") == "TXDELAY 50/50"
    assert cmd("RESTART", "TXD") == "TXDELAY 30/15"
    assert cmd("TXD 50", "PERM", "TXD 60", "RESTART", "TXD") == "TXDELAY 50/50"


@pytest.mark.parametrize(("name", "restore"), [("KWM", "RESTORE D"), ("PK232", "RESET")])
def test_others_save_at_once_and_keep_a_backup_when_defaults_return(name, restore):
    cmd, log = Prompt(name), Recorder()
    cmd.station.attach(log)
    assert cmd("PERSIST 9", "RESTART", "PERSIST") == "PERSIST 9"
    assert cmd(restore, "PERSIST") == Prompt(name)("PERSIST")
    cmd.station.deliver_events()
    assert log.of(SaveSettings)[-1].keep_backup
    assert cmd.settings.personality == name


@pytest.mark.parametrize(
    ("kam", "pk232"),
    [
        ("AXHANG 200", "AXHANG 20"),
        ("CMDTIME 3", "CMDTIME 30"),
        ("ASCBAUD 300", "ABAUD 300"),
        ("ABAUD 4800", "TBAUD 4800"),
        ("PARITY 0", "PARITY 1"),
        ("PARITY 4", "PARITY 0"),
        ("DELETE $7F", "DELETE ON"),
        ("LCOK OFF", "CASEDISP 2"),
        ("SCREENL 40", "ACRDISP 40"),
        ("CR OFF", "ACRPACK OFF"),
        ("AUTOCR 50", "ACRRTTY 50"),
        ("AUTOLF OFF", "ALFDISP OFF"),
        ("LFADD ON", "ALFPACK ON"),
        ("LFSUP OFF", "ILFPACK OFF"),
        ("RING ON", "CBELL ON"),
        ("STREAMCA ON", "CHCALL ON"),
        ("STREAMDB ON", "CHDOUBLE ON"),
        ("CSTAMP ON", "CONSTAMP ON"),
        ("PBMON OFF", "MDMON OFF"),
        ("KAMPORT HF", "VHF OFF"),
        ("PBBS 8", "MAILDROP ON"),
        ("CWSPEED 33", "MSPEED 33"),
        ("TXDAMTOR 7", "ADELAY 7"),
        ("INVERT ON", "RXREV ON"),
        ("XMITECHO ON", "EAS ON"),
        ("PID ON/ON", "MPROTO ON"),
        ("MALL OFF/OFF", "MONITOR 1"),
        ("MYCALL W1AW-3/W1AW-3", "MYCALL W1AW-3"),
    ],
)
def test_a_value_set_under_one_personality_is_converted_for_the_other(kam, pk232):
    assert Prompt("KAM")(kam, "PERSONALITY PK232", pk232.split()[0]) == pk232
    assert Prompt("PK232")(pk232, "PERSONALITY KAM", kam.split()[0]) == kam


def test_nulls_are_a_count_on_the_kam_and_a_switch_on_the_pk232():
    assert Prompt("PK232")("NUCR ON", "NULLS 5", "PERSO KAM", "NUCR") == "NUCR 5"
    cmd = Prompt("KAM")
    cmd("NULF 7", "PERSO PK232")
    assert [cmd(word) for word in ("NUCR", "NULF", "NULLS")] == ["NUCR OFF", "NULF ON", "NULLS 7"]


@pytest.mark.parametrize("name", NAMES)
def test_whatever_can_be_set_is_read_back_from_the_file_and_shown_by_every_personality(name):
    rows = ROWS[name]
    for choice in range(max(len(row.accepted) for row in rows)):
        cmd = Prompt(name)
        cmd(*(f"{row.name} {row.accepted[choice % len(row.accepted)]}" for row in rows), "PERM")
        content = SettingsText(b"", "file").changed({}, cmd.settings.saved)
        values = SettingsText(content, "file").values
        assert values == cmd.settings.saved
        for other in NAMES:
            opened = Prompt(station=Station(Settings(values | {"personality": other})))
            assert "TXDELAY" in opened("DISPLAY O", "DISPLAY")


def test_completion_and_hint():
    assert catalog.complete("tx", "KAM")[0] == "TXDELAY"
    assert catalog.complete("CONMODE t", "KAM") == ["CONMODE TRANSPARENT"]
    assert catalog.complete("MONITOR ON/OF", "KAM") == ["MONITOR ON/OFF"]
    assert "(30/15)" in catalog.hint("txd", "KAM", Settings().in_force)
    assert catalog.hint("zzz", "KAM", Settings().in_force) == ""


ARGUMENTS = st.lists(
    st.sampled_from([*"/,$%- 0179A", "ON", "OFF", "VIA ", "EVERY ", "YES ", "W1AW", "255", "NONE"])
    | st.text(max_size=3),
    max_size=5,
).map("".join)


@pytest.mark.parametrize("name", NAMES)
@given(data=st.data())
def test_any_line_gets_a_reply_or_a_complaint(name, data):
    cmd = Prompt(name)
    cmd("MYCALL N0CALL")
    words = st.sampled_from([each.name for each in personality(name).commands]) | st.text()
    for word, argument in data.draw(st.lists(st.tuples(words, ARGUMENTS), max_size=12)):
        line = f"{word} {argument}"
        catalog.complete(line, name)
        catalog.hint(line, name, cmd.settings.in_force)
        try:
            cmd(line)
        except AllmodeError as error:
            assert complaint(error)[-1]
    assert "MYCALL" in cmd("DISPLAY I")
