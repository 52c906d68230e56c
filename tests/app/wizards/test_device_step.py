import errno
import os
import socket

import pytest
import serial

from app.wizards.device_port import DevicePort
from app.wizards.load import serial_guide, with_serial
from app.wizards.port_questions import PortChoices
from app.wizards.questions import mark
from modem import Station, run_script
from modem.engine import services
from modem.events import DataSent
from modem.settings.model import Settings
from modem.settings.serial import SerialSettings
from tests.app.wizards.test_guides import answered, bench_test, guide_for
from tests.support.engine import engine_in
from tests.support.fake_usb import Computer, Serial, digirig_mobile
from tests.support.peers import free_port
from tests.support.process import wait_until
from tests.support.screen import operating
from tests.support.uart import Uart, nmea
from tests.support.wizards import answer, apply, go_to, open_from_menu, shows, step


def adapter(device="ttyUSB1"):
    return Serial(device, "1-1.4", (0x0403, 0x6001), "A50", "FT232R USB UART")


def choices_on(computer, ptt=""):
    settings = Settings()
    settings.set("ptt", ptt)
    choices = PortChoices(settings, computer.dev)
    choices.look()
    return choices


async def at_device_page(operator, name="tup"):
    await open_from_menu(operator, name)
    await go_to(operator, "Device")


def test_ports_go_by_description_and_the_radios_is_never_the_first_choice(tmp_path, monkeypatch):
    computer = Computer(monkeypatch, tmp_path, *digirig_mobile("1-1.3"), adapter())
    radios = str(computer.dev / "serial/by-id/usb-5ae1")

    def listed(choices):
        return list(next(each for each in choices.questions() if each.key == "port").options)

    expected = ["FT232R USB UART (ttyUSB1)", "another", "USB to UART Bridge (ttyUSB0)"]
    assert listed(choices_on(computer)) == expected
    choices = choices_on(computer, f"rts:{radios}")
    assert listed(choices) == expected[:2]
    typed = {"kind": "Serial port", "port": "another", "path": computer.ports[0].device}
    assert "keys the radio" in mark(choices.questions(), typed).problems["path"]


def test_the_saved_name_finds_the_adapter_under_another_number(tmp_path, monkeypatch):
    choices = choices_on(Computer(monkeypatch, tmp_path, adapter()))
    saved = choices.setting(mark(choices.questions(), {"kind": "Serial port"}).answers)
    (tmp_path / "dev").rename(tmp_path / "before")
    choices = choices_on(Computer(monkeypatch, tmp_path, adapter("ttyUSB7")))
    assert choices.answers_for(saved)["port"] == "FT232R USB UART (ttyUSB7)"


async def test_a_talking_device_is_shown_found_and_measured(tmp_path, monkeypatch):
    computer = Computer(monkeypatch, tmp_path, adapter())
    plugged_in, computer.ports = computer.ports, []
    async with operating(tmp_path / "home", practice=False) as operator:
        gps = Uart(operator.engine._services._now, nmea, SerialSettings(4800), period=0.4)
        monkeypatch.setattr(services, "open_wire", lambda text: gps)
        await at_device_page(operator)
        await answer(operator, "It is connected by", ["right"])
        computer.ports = plugged_in
        await shows(operator, "The port is open")
        assert "● FT232R USB UART" in operator.text()
        await operator.wait(1, step=0.06)
        await shows(operator, "wrong speed?")
        await operator.press("ctrl+f")
        await operator.wait(7, step=0.06)
        await shows(operator, "Messages a minute       1")
        assert "format    4800,N,8,1" in operator.text() and "$GPGGA,1235" in operator.text()
        await go_to(operator, "Settings")
        assert "would outrun the radio" in operator.text()
        await answer(operator, "Speed on the air", ["right"])
        assert "outrun" not in operator.text() and "Time-out" in operator.text()
        assert not gps.written


async def test_a_program_stays_connected_and_is_transmitted_only_after_applying(tmp_path):
    number, events = free_port(), []
    async with operating(tmp_path, practice=True) as operator:
        operator.engine.watch(events.extend)
        await at_device_page(operator, "linesub")
        await answer(operator, "It is connected by", ["left", "left", "down", "ctrl+u"])
        await operator.enter(str(number))
        await shows(operator, f"127.0.0.1:{number}")
        with socket.create_connection(("127.0.0.1", number)) as program:
            program.sendall(b"early [/EX]")
            await shows(operator, "early [/EX]")
            await go_to(operator, "Bench test")
            await apply(operator)
            await operator.press("escape")
            program.sendall(b"late")
            await operator.until(lambda: any(isinstance(each, DataSent) for each in events))
            assert [each.data for each in events if isinstance(each, DataSent)] == [b"late"]
            with pytest.raises(BlockingIOError):  # no sign-on
                program.recv(1, socket.MSG_DONTWAIT)


async def test_cancelling_closes_a_new_port_and_gives_the_old_one_back(tmp_path):
    old = tmp_path / "old.tty"
    async with operating(tmp_path, practice=False, dte=f"pty:{old}") as operator:
        with serial.Serial(str(old), timeout=0) as program:
            await at_device_page(operator)
            await shows(operator, "The port is open")
            program.write(b"MYCALL WRONG\r")
            await shows(operator, "MYCALL WRONG")
            await answer(operator, "Its path", ["ctrl+u"])
            await operator.enter(str(tmp_path / "new.tty"))
            while not (tmp_path / "new.tty").exists():
                await operator.settle()
            await operator.press("escape")
            program.write(b"MYCALL\r")
            heard = bytearray()
            await operator.until(lambda: heard.extend(program.read(999)) or b"N0CALL" in heard)
        assert not (tmp_path / "new.tty").is_symlink()
        assert "dte" not in operator.engine.settings.saved


async def test_missing_busy_and_forbidden_ports_get_the_remedy(tmp_path, monkeypatch):
    monkeypatch.setattr("serial.tools.list_ports.comports", list)
    master, slave = os.openpty()
    path = tmp_path / "meter"

    def forbidden(port):
        raise serial.SerialException(errno.EACCES, "Permission denied")

    async with operating(tmp_path, practice=False) as operator:

        async def refused(remedy):
            await operator.press("pagedown")
            await shows(operator, remedy)
            assert step(operator) == "Device"

        await at_device_page(operator)
        await answer(operator, "It is connected by", ["right", "down"])
        await operator.type(str(path))
        await refused("Plug")
        with serial.Serial(os.ttyname(slave), exclusive=True), monkeypatch.context() as patch:
            path.symlink_to(os.ttyname(slave))
            await refused("temporarily")
            assert "program" in operator.text()
            patch.setattr(serial.Serial, "open", forbidden)
            await refused("dialout")
        await go_to(operator, "Settings")
    os.close(master)
    os.close(slave)


async def test_the_first_page_leads_to_the_radio_and_back(tmp_path):
    async with operating(tmp_path, practice=False) as operator:
        await open_from_menu(operator, "poll")
        await operator.press("r")
        await shows(operator, "Set up allmode")
        await operator.press("escape")
        await shows(operator, "POLL wizard")


@pytest.mark.parametrize(
    ("name", "speaks", "personality"),
    [
        ("tup", "DNP3", "KWM"),
        ("linesub", "Modbus RTU", "PK232"),
        ("poll", "Modbus RTU", "KAM"),
        ("poll", "NMEA", "PK232"),
        ("modem", "Modbus RTU", "KWM"),
    ],
)
def test_a_presets_commands_work_within_its_time_out(name, speaks, personality):
    guide = guide_for(name, personality=personality, trflow="ON")
    answers = answered(guide, {"speaks": speaks, "keying": "DATA"})
    report = bench_test(guide, answers)
    assert report.passed, report.verdict
    assert report.round_trip < float(guide.time_out(answers).split()[1])


def test_another_preset_takes_back_the_last_ones_end_of_message():
    station = Station()
    for speaks, expected in ("Modbus RTU", (3.5, "MODBUS")), ("NMEA", (0, "NONE")):
        guide = guide_for("tup", **{n: station.settings.show(n) for n in ("msggap", "msgcheck")})
        run_script(station, guide.script(answered(guide, {"speaks": speaks})))
        assert (station.settings.msggap, station.settings.msgcheck) == expected


@pytest.mark.parametrize(
    ("typed", "outruns"),
    [
        ({"size": "140"}, True),
        ({"size": "80"}, False),
        ({"size": "80", "via": "HILL"}, True),
        ({"size": "8", "rate": "600"}, True),
        ({"size": "140", "hbaud": "9600"}, False),
    ],
)
def test_a_device_that_would_outrun_the_radio_is_warned_of(typed, outruns):
    guide = guide_for("tup")
    assert bool(guide.outrun(answered(guide, typed))) == outruns


@pytest.mark.parametrize("personality", ["KAM", "PK232"])
def test_the_far_device_may_have_other_serial_settings_than_the_file(personality):
    near, far = guide_for("tup", personality=personality), Station()
    script = near.far_script(answered(near, {"serial": "600,E,7,1"}))
    guide = serial_guide(script, far.settings)
    assert guide.ask_serial().suggested == "600,E,7,1"
    run_script(far, with_serial(script, guide, "19200,O,8,1"))
    assert far.settings.serial_settings() == (19200, "O", 8, 1) and not far.settings.unsaved


@pytest.mark.filterwarnings("ignore::DeprecationWarning:serial.rfc2217")
def test_rts_that_was_raised_during_the_trial_does_not_key_the_radio(tmp_path):
    number = free_port()
    with engine_in(tmp_path, personality="kwm") as engine:
        port = DevicePort(engine)
        engine.do(lambda station: port.open(f"rfc2217:{number}", retry=False))
        with serial.serial_for_url(f"rfc2217://127.0.0.1:{number}", timeout=30) as program:
            program.write(b"hello")
            wait_until(lambda: engine.do(lambda station: port.listen(None)).recent == b"hello")
            engine.do(lambda station: run_script(station, "INTFACE MODEM\nRESTART"))
            engine.do(port.keep)
            assert program.read_until(b"cmd:").endswith(b"cmd:")
            assert not engine.do(lambda station: station.radios.vhf.transmitter.keyed)
