"""YAPP from the palette, with a station that joins the practice band."""

from random import Random

from modem.engine.storage.yapp import YappSender, send_file, watch_for_offers
from modem.ports import Port, StreamId
from modem.practice.partner import practice_station
from tests.support.screen import operating

CONTENT = Random(1).randbytes(400)


async def test_a_file_is_accepted_and_another_is_sent_and_stopped(tmp_path):
    file, friend = tmp_path / "[map].bin", practice_station("N1CALL", 1)
    file.write_bytes(CONTENT)
    watch_for_offers(friend, tmp_path / "theirs")

    async with operating(tmp_path / "home") as op:
        await op.station(lambda _: op.engine.band._vhf.add(friend))
        await op.enter("C N1CALL")
        await op.sees("*** CONNECTED to N1CALL")
        await op.station(lambda _: send_file(friend, StreamId(Port.VHF, 0), file))
        await op.sees("N1CALL offers _map_.bin, 400 bytes")
        await op.do("Accept")
        await op.sees("A file from N1CALL")
        await op.press("y")
        await op.sees("% of 400 bytes")
        await op.enter("hello")
        assert "during a file transfer" in op.text()
        await op.sees("Received _map_.bin")
        assert (tmp_path / "home/received/_map_.bin").read_bytes() == CONTENT
        await op.until(lambda: not friend.attached(YappSender))

        await op.do("Send a file by YAPP")
        await op.press("ctrl+u")
        await op.enter(str(file))
        await op.sees("0% of 400 bytes")
        await op.do("Stop sending")
        await op.sees("Stopped by the operator")
