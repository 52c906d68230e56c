from contextlib import suppress
from random import Random

import pytest

from modem.ax25.frame import Frame, FrameType, Role
from modem.codes.callsign import Call, Route
from modem.dsp.audio import RATE, silence
from modem.dsp.packet.modulator import PacketModulator
from modem.dsp.packet.signal import HeardFrame
from modem.errors import AllmodeError
from modem.modes.packet.listening import Reception
from modem.ports import Port
from tests.support.air import Air
from tests.support.packet import packet, reasons

OURS = [Call("ME"), Call("BOX"), Call("BOX")]
THEIRS = [Call("ANN"), Call("BOB"), Call("ME"), Call("\x1b[")]
KINDS = [*FrameType, *[FrameType.SABM, FrameType.UA, FrameType.RR] * 3, *[FrameType.I] * 15]
TEXTS = [b"L\r", b"S ALL\r", b"/EX\r", b"R 1\r", b"K 1\r", b"B\r", b"x" * 256]


def any_frame(chance):
    if chance.random() < 0.05:
        return chance.randbytes(chance.randrange(400))
    kind = chance.choice(KINDS)
    via = chance.choice([(), (), (), (Call("ME"),), (Call("GATE"),), (Call("WIDE2", 2),)])
    frame = Frame(
        *(chance.choice(calls) for calls in (THEIRS, OURS)),
        kind,
        via,
        role=chance.choice(list(Role)),
        poll=chance.random() < 0.5,
        ns=chance.randrange(2),
        nr=chance.choice([0, 0, 0, 1]),
        info=chance.choice(TEXTS) * kind.has_pid,
    )
    return bytes(frame)


def any_request(chance, station):
    mode = packet(station, chance.choice(list(Port)))
    number, route = chance.randrange(3), Route(chance.choice(THEIRS[:3]))
    requests = [
        lambda: mode.connect(number, route),
        lambda: mode.reconnect(number, route),
        lambda: mode.disconnect(number, after_sending=chance.random() < 0.5),
        lambda: mode.write(number, bytes(300)),
        lambda: mode.hold(number, chance.random() < 0.5),
        lambda: mode.set_permanent(number, chance.random() < 0.5),
        lambda: mode.clear(number),
        station.stop_transmitting,
    ]
    with suppress(AllmodeError):
        (station.reset if chance.random() < 0.02 else chance.choice(requests))()


@pytest.mark.parametrize("seed", range(6))
def test_a_station_survives_any_frames_and_requests(monkeypatch, seed):
    chance, air = Random(seed), Air(block=RATE // 4)
    monkeypatch.setattr(PacketModulator, "frame", lambda modulator, data: silence(0.01))
    monkeypatch.setattr(
        Reception,
        "feed",
        lambda reception, audio: (
            [HeardFrame(any_frame(chance), 0, 9, 0, 0)] * (chance.random() < 0.4)
        ),
    )
    options = {"mypbbs": "BOX", "pbbs": 1, "gateway": "ON", "mygate": "GATE", "widen": 2}
    station = air.station("ME", *Port, personality=("KAM", "PK232")[seed % 2], users=3, **options)
    for _ in range(1000):
        if chance.random() < 0.2:
            any_request(chance, station)
        air.step()
    assert reasons(station).count("ACCEPTED") > 3
    station.settings.conperm = False
    station.reset()
    assert station.mailbox.session is None
    assert all(status.idle for port in Port for status in packet(station, port).streams())
