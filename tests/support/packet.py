"""Short ways to work packet between stations on the simulated channel."""

from random import Random

from modem.ax25.lines import format_line, parse_line
from modem.dsp.packet.modulator import PacketModulator
from modem.modes.packet.events import FrameHeard, FrameSent, LinkChanged, LinkData
from modem.modes.packet.mode import PacketMode
from modem.modes.packet.owners import Clients
from modem.ports import Port
from modem.settings.compound import PATH


def packet(station, port=Port.VHF):
    return station.mode(port, PacketMode)


def call(air, station, path, stream=0, port=Port.VHF):
    """Call, and wait for the outcome: whether it is a connection."""
    mode = packet(station, port)
    mode.connect(stream, PATH.parse(path))
    assert air.run_until(lambda: mode.stream(stream).connected or mode.stream(stream).idle, 300)
    return mode.stream(stream).connected


def prober(air, port=Port.VHF, **parameters):
    """A station that sends only the frames that it is given."""
    station = air.station("PROBE", port, **parameters)
    station.radios[port].keep(Clients).raw_only = True
    return station


def inject(air, station, *lines, port=Port.VHF, then=1.0):
    mode = packet(station, port)
    for line in lines:
        assert mode.send_frame(parse_line(line))
    assert air.run_until(lambda: not (mode.channel.queued or mode.channel.sending))
    air.run(then)


def fading(loss, seed):
    """A stand-in for `PacketModulator.frame` that silences part of this share of the frames."""
    chance, intact = Random(seed), PacketModulator.frame

    def faded(modulator, data):
        audio = intact(modulator, data)
        faded.fates.append(chance.random() < loss)
        if faded.fates[-1]:
            audio[len(audio) // 4 : len(audio) // 2] *= 0
        return audio

    faded.fates = []
    return faded


def skip(air, seconds):
    """Let quiet time pass without making its audio."""
    for _ in range(seconds):
        air.now += 1
        air.step()


def sent(station):
    return [format_line(event.data) for event in station.log.of(FrameSent)]


def heard(station):
    return [format_line(event.data) for event in station.log.of(FrameHeard)]


def reasons(station):
    return [event.reason.name for event in station.log.of(LinkChanged)]


def received(station, stream=None):
    return b"".join(e.data for e in station.log.of(LinkData) if stream in (None, e.stream))
