"""The commands that come from the KPC series and from later firmware."""

import os

import pytest

from modem.codes.callsign import Call
from modem.engine.storage.settings_file import SettingsFile
from modem.events import Notice
from modem.host.dte import Dte
from modem.modes.packet.events import FrameSent
from modem.settings.kinds import BadValue
from modem.settings.model import Settings
from modem.settings.serial import SerialSettings
from modem.station import Station
from tests.support.air import Air, Recorder
from tests.support.engine import engine_in
from tests.support.process import Talk, wait_until
from tests.support.serial_data import Device
from tests.support.terminal import Operator, Prompt, operator

SENTENCE = "$GPGLL,4916.45,N,12311.12,W,225444,A*31"


@pytest.mark.parametrize("first", [True, False])
def test_in_kwm_the_left_value_is_the_1200_baud_ports(first):
    prompt, values = Prompt("KWM"), ["TXDELAY 100/", "UNPROTO FAR/"]
    prompt(*(["MAXUSERS 1/0", *values] if first else [*values, "MAXUSERS 1/0"]))
    settings = prompt.settings
    assert (settings.txdelay.vhf, str(settings.unproto.vhf)) == (100, "FAR")
    assert prompt("MAXUSERS") == "MAXUSERS 1/0"
    assert prompt("TXDELAY 80/20", "TXDELAY") == "TXDELAY 80/20" and settings.txdelay.vhf == 80
    assert prompt("MAXUSERS 0/1", "TXDELAY") == "TXDELAY 80/20" and settings.txdelay.vhf == 20


def test_a_lone_value_on_the_right_still_reaches_the_radio():
    prompt = Prompt("KWM")
    prompt("MAXUSERS 1/0", "TXDELAY /40", "HBAUD /1200")
    assert (prompt.settings.txdelay.vhf, prompt.settings.hbaud.vhf) == (40, 1200)


def test_port_chooses_the_modem_in_kwm_and_the_radio_elsewhere():
    prompt = Prompt("KWM")
    assert prompt("PORT") == "PORT 1"
    prompt("PORT 2")
    assert prompt.station.radios.vhf.mode.status().baud == 9600
    assert prompt("MAXUSERS 0/3", "PORT 1", "MAXUSERS") == "MAXUSERS 3/0"
    assert prompt.station.radios.vhf.mode.status().baud == 1200
    assert Prompt()("PORT 2", "KAMPORT") == "KAMPORT HF"


def test_version_names_the_unit_and_the_release():
    assert Prompt("KWM")("VER").startswith("KANTRONICS KWM (emulated by allmode 0.")


def test_budlist_takes_its_calls_in_kwm():
    prompt = Prompt("KWM")
    assert prompt("BUDLIST ON STNB") == "was OFF"
    assert prompt.settings.budlist and prompt.settings.budcalls == (Call("STNB"),)
    assert prompt("BUDLIST +STNC", "BUDLIST -STNB", "BUDCALLS") == "BUDCALLS STNC"
    assert prompt("BUDLIST OFF/OFF", "BUDLIST") == "BUDLIST OFF"
    for mistake in ("ONN", "ON A B", "+"):
        with pytest.raises(BadValue):
            prompt(f"BUDLIST {mistake}")
    assert prompt("SUPLIST ON STNA,STNB", "SUPLIST NONE", "SUPCALLS") == "SUPCALLS NONE"


def test_cwid_is_a_character_or_a_period():
    prompt = Prompt("KWM")
    assert prompt("CWID E 10", "CWID") == "CWID EVERY 10"
    assert prompt("CWID $06", "CWID") == "CWID $06 EVERY 10"
    assert prompt("CWID EVERY 0", "CWID") == "CWID $06"


def test_txuifram_off_stops_unconnected_text_but_not_identification():
    me = operator(Air(), "STNA", txuifram="OFF")
    me.write("ID\rK\rhello\r")
    me.wait(1.5)
    assert [each.frame.destination for each in me.station.log.of(FrameSent)] == [Call("ID")]


def test_autobaud_on_searches_although_a_speed_is_set():
    air = Air()
    me = Operator(air, air.station("STNA", serial=4800, autobaud="ON"), autobaud=True)
    assert b"PRESS (*)" in me.greeting
    assert air.run_until(lambda: me.dte.serial_settings.baud == 9600, 3)
    assert me.type("*").endswith(b"cmd:") and me.dte.serial_settings.baud == 9600


def test_a_data_mode_comes_back_at_the_speed_that_autobaud_found():
    air = Air()
    me = Operator(air, air.station("STNA", personality="KWM"), autobaud=True)
    assert air.run_until(lambda: me.dte.serial_settings.baud == 9600)
    me.write("*")
    me.command("INTFACE TUP")
    station = Station(Settings(me.station.settings.saved))
    station.attach(log := Recorder())
    assert Dte(station, autobaud=True).serial_settings == SerialSettings(9600)
    station.deliver_events()
    assert "9600 baud" in log.of(Notice)[0].text


def test_any_text_that_was_stored_for_these_commands_still_opens(tmp_path):
    path = tmp_path / "settings.toml"
    path.write_text(
        'version = 1\nautobaud = "maybe"\ntxuifram = "off"\nlgetchar = "$05"\n'
        'gpsport = "4800 NORMAL CHECKSUM"\n'
    )
    settings = Settings(SettingsFile(path).load())
    assert (settings.autobaud, settings.txuifram) == (False, False)
    assert (settings.lgetchar, settings.gpsport.baud) == (5, 4800)


def test_gpsport_fills_the_buffers_and_lgetchar_prints_them(tmp_path):
    link = tmp_path / "tnc"
    with Talk() as gps, engine_in(tmp_path, dte=f"pty:{link}"), Talk(str(link)) as me:
        me.expect("cmd:")
        for line in ("GPSINIT go", "GPSHEAD 1 $GPGLL", "LGETCHAR $05", "GPSPORT 4800"):
            assert "was" in me.command(line)
        assert "was 4800" in me.command(f"GPSPORT {os.ttyname(gps.slave)}")
        gps.expect("go\r\n")
        gps.send(f"{SENTENCE}\r\n{SENTENCE.replace('49', '48')}\r\n")
        wait_until(lambda: me.send("\x05") or f"\n{SENTENCE}\r\n".encode() in me.gather())
        os.close(gps.slave)


def test_0000quit_leaves_after_a_poll_that_pactime_ended():
    air = Air()
    near = Device(air, "STNA", "POLL", cpactime="ON")
    near.write(b"0001hi")
    air.run(1)
    near.write(b"0000QUIT\r")
    assert air.run_until(lambda: b"cmd:" in near.received, 1)
    assert [each.frame.info for each in near.station.log.of(FrameSent)] == [b"0001hi"]
