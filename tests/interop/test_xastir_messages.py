"""Messages cross to Xastir and back, although the first copy of every frame is lost."""

import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

from modem.ax25.aprs import DESTINATION, Packet
from modem.ax25.frame import Frame
from modem.codes.callsign import Route
from modem.dsp.packet.modulator import PacketModulator
from modem.engine.computers.server import Server
from modem.modes.messaging.events import State
from tests.support.air import Air
from tests.support.isolated import run_isolated
from tests.support.packet import heard, packet
from tests.support.peers import need
from tests.support.process import STARTING_SECONDS
from tests.support.xastir import start_xastir

AGW_PORT = 8000  # within the namespace
ENABLE_AUTO_REPLY = "mousemove 204 15 click 1 sleep 1 mousemove 270 220 click 1"  # under Message


def test_messages_cross_to_xastir_and_back_with_frames_lost(tmp_path):
    need("xastir", "Xvfb", "xdotool")
    run_isolated("tests.interop.test_xastir_messages", tmp_path)


def lose_first_copies():
    """Returns the set that gathers what has been lost."""
    lost, intact = set(), PacketModulator.frame

    def faded(modulator, data):
        audio, sent = intact(modulator, data), Packet.of(Frame.parse(data))
        if message := sent and sent.message:
            key = (sent.source, message.response, message.number)
            if key not in lost:
                lost.add(key)
                audio[len(audio) // 4 : len(audio) // 2] *= 0
        return audio

    PacketModulator.frame = faded
    return lost


def exchange(folder, stack):
    air, lost = Air(), lose_first_copies()
    me, modem = air.station("N0CALL"), air.station("N1XAS")
    server = Server("AGW", str(AGW_PORT))
    server.power_on(modem)

    def until(condition):
        """Quiet time passes at ten times the rate of Xastir's clock."""
        deadline = time.monotonic() + STARTING_SECONDS
        while not condition():
            assert time.monotonic() < deadline, (heard(me), heard(modem))
            time.sleep(0.2)
            air.now += 2
            server.take_in()
            air.step()
            channels = [packet(station).channel for station in (me, modem)]
            while any(channel.queued or channel.sending for channel in channels):
                air.run(1)
            server.give_out()

    def messages(state):
        return [each for each in me.messenger.conversations.messages if each.state is state]

    environment = start_xastir(stack, folder, AGW_PORT, "N1XAS")
    until(lambda: heard(me))
    subprocess.run(["xdotool", *ENABLE_AUTO_REPLY.split()], env=environment, check=True)

    # Xastir's acknowledgement is lost, but its answer carries a reply-ack.
    me.messenger.send("N1XAS", "first")
    until(lambda: any(":ack" in line for line in heard(modem)))
    assert len(messages(State.DELIVERED)) == len(messages(State.UNREAD)) == 1
    assert {key[:2] for key in lost} == {(c, r) for c in ("N0CALL", "N1XAS") for r in ("", "ack")}

    # It holds back a second answer unless it has understood our acknowledgement of the first.
    for _ in range(2):
        packet(me).unproto(b":N1XAS    :without a reply-ack{9", Route(DESTINATION))
    until(lambda: len(messages(State.UNREAD)) == 2)

    # This time its plain acknowledgement gets through, ahead of any answer.
    me.messenger.send("N1XAS", "third")
    lost.add(("N1XAS", "ack", messages(State.SENDING)[0].number))
    until(lambda: len(messages(State.DELIVERED)) == 2)
    assert len(messages(State.UNREAD)) == 2


if __name__ == "__main__":
    with ExitStack() as stack:
        exchange(Path(sys.argv[1]), stack)
