from datetime import UTC, datetime

import adif_io

from modem.ports import Port
from tests.support.screen import operating

FOREIGN = "From another logger\n<eoh>\n<call:5>g4abc<name:4>José<eor>\n".encode("latin-1")


def records(path):
    return [dict(each) for each in adif_io.read_from_file(path, "latin-1")[0]]


async def log(op, words="is logged"):
    await op.press("enter")
    await op.sees(words)


async def test_a_psk_contact_on_the_practice_band_goes_into_the_practice_log(tmp_path):
    async with operating(tmp_path) as op:
        await op.tune_to("psk31")
        await op.type("ECHO ur 579")
        await op.press("f7", "f8")
        await op.wait(24, step=24)
        await op.sees("ur 599,")
        assert "I copied: ECHO UR 579" in op.text()
        await op.press("ctrl+l")
        await log(op)
        assert op.app.bridge.snapshot.logged == {"ECHO"}
    (record,) = records(tmp_path / "practice-contacts.adi")
    assert abs(datetime.now(UTC) - adif_io.time_on(record)).total_seconds() < 300
    assert {name: record[name] for name in record.keys() - {"QSO_DATE", "TIME_ON"}} == {
        "CALL": "ECHO",
        "STATION_CALLSIGN": "N0CALL",
        "FREQ": "14.107000",
        "BAND": "20m",
        "MODE": "PSK",
        "SUBMODE": "PSK31",
        "RST_SENT": "579",
        "RST_RCVD": "599",
    }
    assert not (tmp_path / "contacts.adi").exists()


async def test_a_packet_contact_takes_the_call_from_the_link(tmp_path):
    async with operating(tmp_path) as op:
        await op.enter("C BBS")
        await op.wait(4, step=4)
        await op.sees("*** CONNECTED")
        await op.press("ctrl+l")
        await log(op)
    (record,) = records(tmp_path / "practice-contacts.adi")
    assert (record["CALL"], record["MODE"]) == ("BBS", "PKT")


async def test_the_entry_is_edited_and_added_to_the_log_of_another_program(tmp_path):
    path = tmp_path / "contacts.adi"
    path.write_bytes(FOREIGN)
    async with operating(tmp_path, practice=False, hf_audio="none", vhf_audio="none") as op:
        await op.do("Mode: HF RTTY")
        await op.hear(Port.HF, "rtty", b"N0CALL DE G4ABC UR 449 K\n")
        await op.until(lambda: op.app.bridge.snapshot.logged)
        await op.press("ctrl+l")
        assert "G4ABC is in the log already" in op.text()
        await op.press("down", "down")
        await op.enter("7.040")
        assert "not a frequency in kHz" in op.text()
        await op.press("ctrl+u")
        await op.type("7040.5")
        await op.press(*["down"] * 4)
        await op.type("José <eor>")
        path.write_bytes(FOREIGN + b"<call:4>W1AW<comment:900>cut sho")
        await log(op, "whole")
        assert path.read_bytes().endswith(b"cut sho")
        path.write_bytes(FOREIGN)
        await log(op)
    assert path.read_bytes().startswith(FOREIGN)
    wanted = {"CALL": "G4ABC", "FREQ": "7.040500", "BAND": "40m", "MODE": "RTTY"}
    wanted |= {"RST_RCVD": "449", "COMMENT": "Jose <eor>"}
    assert records(path)[1].items() >= wanted.items()
