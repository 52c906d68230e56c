import json
import re
import socket

from app.wizards import program_settings
from modem.ports import Port
from tests.support.peers import free_port
from tests.support.process import Talk
from tests.support.screen import operating
from tests.support.wizards import open_from_menu


async def test_pat_is_given_a_free_port_that_serves_at_once(tmp_path, monkeypatch):
    with socket.create_server(("127.0.0.1", taken := free_port())):
        pat = program_settings.PROGRAMS["Pat"]
        pat = pat._replace(server=pat.server._replace(usual_port=taken))
        monkeypatch.setitem(program_settings.PROGRAMS, "Pat", pat)
        async with operating(tmp_path) as operator:
            await open_from_menu(operator, "programs")
            await operator.press("enter", "c")
            await operator.sees("No program is attached yet")
            pasted = json.loads("{" + operator.app.clipboard.strip().rstrip(",") + "}")
            port = int(pasted["agwpe"]["addr"].removeprefix("127.0.0.1:"))
            assert port > taken and operator.engine.settings.saved["agw_server"] == str(port)
            await operator.wait(0.1)
            with Talk(port):
                await operator.sees("A program is attached")


async def test_a_server_that_is_on_stays_where_it_is_and_carries_frames(tmp_path):
    async with operating(tmp_path, kiss=(port := free_port())) as operator:
        await open_from_menu(operator, "programs")
        await operator.press("down", "down", "enter")
        assert re.search(rf"TCPPORT={port}.*ENDPORT.*Copy these lines", operator.text(), re.S)
        with Talk(port) as program:
            await operator.sees("A program is attached")
            await operator.hear(Port.VHF, "afsk1200", b"N1CALL>ID:to the node")
            await operator.wait(0.1)
            program.expect("to the node")
