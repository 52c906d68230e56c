"""A running Dire Wolf, as one end of a link. It listens on every address, so it is isolated."""

from contextlib import ExitStack, contextmanager

import pe

from tests.support.isolated import forward_port, isolated
from tests.support.peers import free_port, need
from tests.support.process import Process, wait_until

PATIENCE_SECONDS = 150
CONFIGURATION = """
ADEVICE {card}
ARATE 48000
CHANNEL 0
MYCALL {call}
MODEM {baud}
PERSIST 255
PACLEN 256
KISSPORT 0
AGWPORT {port}
{more}
"""


class Wolf(pe.ReceiveHandler):
    """Dire Wolf's end of the link, through its AGW port."""

    def __init__(self, process, local):
        self.process, self.agw = process, pe.PacketEngine(self)
        self.local, self.remote, self.received = local, None, b""

    def connection_received(self, port, call_from, call_to, incoming, message):
        self.remote = call_from

    def connected_data(self, port, call_from, call_to, pid, data):
        self.received += bytes(data)

    def disconnected(self, port, call_from, call_to, message):
        self.remote = None

    def call(self, remote):
        self.agw.connect(0, self.local, remote)
        wait_until(lambda: self.remote)

    def send(self, data):
        for start in range(0, len(data), 250):
            self.agw.send_data(0, self.local, self.remote, data[start : start + 250])

    def expect(self, data):
        wait_until(lambda: data in self.received, PATIENCE_SECONDS)


@contextmanager
def dire_wolf(folder, env, call, card, baud, percent_lost=0, more=""):
    """It spoils that share of the frames that it sends, and drops as many of those it hears."""
    need("direwolf")
    port, configuration = free_port(), folder / f"{call}.conf"
    text = CONFIGURATION.format(card=card, call=call, baud=baud, port=port, more=more)
    configuration.write_text(text)
    losses = ["-E", str(percent_lost), "-E", f"R{percent_lost}"] * bool(percent_lost)
    with ExitStack() as stack:
        command = isolated(["direwolf", "-t", "0", *losses, "-c", configuration])
        wolf = Wolf(Process(command, env), call)
        stack.callback(lambda: print(wolf.process.output))
        stack.callback(wolf.process.stop)
        wolf.process.says(f"Ready to accept AGW client application 0 on port {port}")
        forward_port(stack, port, wolf.process)
        wolf.agw.connect_to_server("127.0.0.1", port)
        stack.callback(wolf.agw.disconnect_from_server)
        wait_until(lambda: wolf.agw.version_info)
        wolf.agw.register_callsign(call)
        wait_until(lambda: wolf.agw.is_callsign_registered(call))
        yield wolf
