from random import Random

import pytest

from modem.ax25.states import State
from modem.codes.callsign import Call, Route
from modem.dsp.packet.modulator import PacketModulator
from modem.errors import AllmodeError
from modem.modes.packet.events import (
    ConnectRefused,
    LinkChanged,
    SendingStopped,
    StreamsChanged,
    StreamStatus,
)
from modem.modes.packet.mode import STREAM_LIMIT_BYTES
from modem.modes.packet.owners import Clients, StreamOwner
from modem.ports import Port, StreamId
from modem.settings.compound import PATH
from tests.support.air import Air
from tests.support.packet import (
    call,
    fading,
    heard,
    inject,
    packet,
    prober,
    reasons,
    received,
    sent,
    skip,
)


@pytest.fixture
def air():
    return Air()


def test_a_contact_with_a_greeting(air):
    ann, bob = air.station("ANN"), air.station("BOB", cmsg="ON", ctext="Grüße")
    assert call(air, ann, "BOB")
    packet(ann).write(0, b"hello\r")
    assert ann.radios.vhf.mode.status().pending
    packet(ann).disconnect(0, after_sending=True)
    assert air.run_until(lambda: packet(ann).stream(0).idle)
    assert (received(ann), received(bob)) == ("Grüße\r".encode(), b"hello\r")
    assert reasons(ann) == ["CALLING", "ANSWERED", "CLOSING", "CLOSED"]
    assert reasons(bob) == ["ACCEPTED", "CLOSED"]
    assert any(event.streams[0].connected for event in bob.log.of(StreamsChanged))


@pytest.mark.parametrize(("seed", "version_2", "baud"), [(1, "ON", 1200), (2, "OFF", 9600)])
def test_20_kb_through_audio_with_a_fifth_of_the_frames_lost(monkeypatch, seed, version_2, baud):
    monkeypatch.setattr(PacketModulator, "frame", faded := fading(0.2, seed))
    air = Air(snr_db=30, seed=seed, block=9600)
    ann, bob = (air.station(name, ax25l2v2=version_2, hbaud=baud) for name in ("ANN", "BOB"))
    data = Random(seed).randbytes(20_000)
    assert call(air, ann, "BOB")
    packet(ann).write(0, data)
    assert air.run_until(lambda: not packet(ann).stream(0).queued, 2000)
    assert received(bob) == data
    assert len(heard(ann) + heard(bob)) <= faded.fates.count(False) < 0.88 * len(faded.fates)


def test_cmsg_can_hang_up_after_the_greeting(air):
    ann, _ = air.station("ANN"), air.station("BOB", cmsg="ON", cmsg_hangs_up="ON", ctext="Away")
    assert call(air, ann, "BOB")
    assert air.run_until(lambda: packet(ann).stream(0).idle, 10)
    assert received(ann) == b"Away\r"


def test_eight_digipeaters(air):
    ann = air.station("ANN")
    relays = [air.station(f"R{number}").settings.mycall.vhf for number in range(8)]
    bob = air.station("BOB", resptime=0)
    air.chain()
    assert call(air, ann, str(Route(Call("BOB"), tuple(relays))))
    assert packet(bob).stream(0).route == Route(Call("ANN"), tuple(reversed(relays)))
    assert len(sent(ann)) == 1


@pytest.mark.parametrize("version_2", ["ON", "OFF"])
def test_hf_reaches_vhf_through_the_gateway(version_2):
    air = Air(snr_db=25)
    far = air.station("FAR", Port.HF, ax25l2v2=version_2)
    air.station("OWNER", Port.HF, Port.VHF, gateway="ON", mygate="LAW")
    near = air.station("NEAR")
    assert call(air, far, "NEAR VIA LAW", port=Port.HF)
    up, down = Random(1).randbytes(200), Random(2).randbytes(700)
    packet(far, Port.HF).write(0, up)
    packet(near).write(0, down)
    assert air.run_until(lambda: (received(near), received(far)) == (up, down), 150)


def test_26_streams_on_each_port_at_once(air):
    options = {"maxusers": 26, "users": 26}
    ann, bob = (air.station(name, *Port, **options) for name in ("ANN", "BOB"))
    streams = [StreamId(port, number) for port in Port for number in range(26)]
    for port, number in streams:
        packet(ann, port).connect(number, Route(Call("BOB")), local=Call(f"ANN{number}"))
        packet(ann, port).write(number, f"to {port.name} {number}".encode())
    assert air.run_until(lambda: all(packet(bob, p).stream(n).connected for p, n in streams), 200)
    answering = {s: packet(bob, s.port).stream(s.number).route.destination.base for s in streams}
    for (port, number), caller in answering.items():
        packet(bob, port).write(number, f"for {port.name} {caller}".encode())
    assert air.run_until(lambda: not any(r.mode.status().pending for r in bob.radios), 300)
    assert air.run_until(lambda: not any(r.mode.status().pending for r in ann.radios), 300)
    for stream, caller in answering.items():
        assert received(ann, stream) == f"for {stream.port.name} ANN{stream.number}".encode()
        assert received(bob, stream) == f"to {stream.port.name} {caller[3:]}".encode()


@pytest.mark.parametrize(
    ("parameters", "reason"),
    [({"conok": "OFF"}, "CONOK"), ({"users": 0}, "USERS"), ({"cfrom": "NO ANN"}, "CFROM")],
)
@pytest.mark.parametrize("v22", ["OFF", "ON"])
def test_a_refused_caller_hears_busy(air, parameters, reason, v22):
    ann, bob = air.station("ANN", v22=v22), air.station("BOB", **parameters)
    assert not call(air, ann, "BOB")
    assert reasons(ann)[-1] == "BUSY"
    assert bob.log.of(ConnectRefused) == [
        ConnectRefused(Port.VHF, Route(Call("ANN")), Call("BOB"), reason)
    ]


def test_users_and_maxusers_bound_the_callers(air):
    probe, bob = prober(air), air.station("BOB", users=5, maxusers=2)
    inject(air, probe, *(f"N{number}>BOB <SABM C P>:" for number in range(3)))
    assert sorted(sent(bob)) == ["BOB>N0 <UA R F>:", "BOB>N1 <UA R F>:", "BOB>N2 <DM R F>:"]


@pytest.mark.parametrize(
    ("line", "answers"),
    [
        ("ANN>BOB <SABME C P>:", ["BOB>ANN <FRMR R F>:<0x7f><0x00><0x01>"]),
        ("ANN>BOB <DISC C P>:", ["BOB>ANN <DM R F>:"]),
        ("ANN>BOB,A,B* <I S1 R2>:x", ["BOB>ANN,B,A <DM>:"]),
        ("ANN>BOB <UI C P>:x", ["BOB>ANN <DM R F>:"]),
        ("ANN>BOB <DM R F>:", []),
        ("ANN>BOB:x", []),
        ("ANN>BOB,A <SABM C P>:", []),
        ("ANN>BOB-1 <SABM C P>:", []),
        ("PEST-3>BOB <SABM C P>:", []),
    ],
)
def test_answers_without_a_link(air, line, answers):
    probe, bob = prober(air), air.station("BOB", llist="ON", supcalls="PEST", v22="OFF")
    inject(air, probe, line)
    assert sent(bob) == answers


def test_reconnect_changes_the_path(air):
    ann, _, bob = air.station("ANN"), air.station("RELAY"), air.station("BOB")
    assert call(air, ann, "BOB")
    with pytest.raises(AllmodeError):
        packet(ann).reconnect(0, PATH.parse("OTHER"))
    packet(ann).reconnect(0, PATH.parse("BOB VIA RELAY"))
    packet(ann).write(0, b"round about")
    assert air.run_until(lambda: received(bob) == b"round about")
    assert str(packet(bob).stream(0).route) == "ANN VIA RELAY"


def test_a_station_can_call_itself_through_a_digipeater(air):
    ann, _ = air.station("ANN"), air.station("RELAY")
    assert call(air, ann, "ANN VIA RELAY")
    packet(ann).write(0, b"echo")
    assert air.run_until(lambda: not packet(ann).stream(0).queued)
    assert received(ann) == b"echo"


def test_conperm_calls_again_after_a_restart_and_after_a_hang_up(air):
    ann, bob = air.station("ANN", personality="KWM"), air.station("BOB")
    assert call(air, ann, "BOB", stream=2)
    ann.settings.conperm = True
    air.step()
    with pytest.raises(AllmodeError, match="CONPERM"):
        packet(ann).disconnect(2)
    ann.restart()
    assert air.run_until(lambda: packet(ann).stream(2).connected)
    packet(bob).disconnect(0)
    assert air.run_until(lambda: packet(bob).stream(0).idle)
    assert air.run_until(lambda: packet(ann).stream(2).connected)
    ann.settings.conperm = False
    ann.restart()
    assert all(status.idle for status in packet(ann).streams())


def test_a_spoilt_record_of_permanent_links_does_not_stop_the_station(air):
    ann = air.station("ANN", conperm="ON", permanent_links="A BOB;B BOB;Z CAT;? DOG;C !;;")
    assert [str(s.route) for s in packet(ann).streams() if s.permanent] == ["BOB"]


def test_a_held_stream_pushes_back_to_the_sender(air):
    ann, bob = air.station("ANN"), air.station("BOB")
    packet(bob).hold(0, True)
    assert call(air, ann, "BOB")
    packet(ann).write(0, b"wait for it")
    air.run(3)
    assert (received(bob), packet(ann).stream(0).condition) == (b"", "Remote device busy")
    packet(bob).hold(0, False)
    assert air.run_until(lambda: received(bob) == b"wait for it")


def test_the_queue_is_bounded_and_can_be_cleared(air):
    mode = packet(air.station("ANN"))
    mode.connect(0, Route(Call("BOB")))
    mode.write(0, bytes(STREAM_LIMIT_BYTES))
    assert mode.room(0) == 0
    with pytest.raises(AllmodeError):
        mode.write(0, b"x")
    assert mode.clear(0) == STREAM_LIMIT_BYTES


def test_forced_tries_bring_the_end_nearer(air):
    ann = air.station("ANN")
    packet(ann).connect(0, Route(Call("BOB")))
    packet(ann).set_tries(0, 9)
    assert air.run_until(lambda: packet(ann).stream(0).idle)
    assert len(sent(ann)) == 2


@pytest.mark.parametrize(("pid", "data"), [("ON", b"routed"), ("OFF", b"")])
def test_pid_lets_other_protocols_reach_the_terminal(air, pid, data):
    probe, bob = prober(air), air.station("BOB", pid=pid)
    inject(air, probe, "ANN>BOB <SABM C P>:", "ANN>BOB <I C P S0 R0 pid=CF>:routed")
    assert (received(bob), sent(bob)[-1]) == (data, "BOB>ANN <RR R F R1>:")


def test_the_stop_key_keeps_the_link_and_the_transmitter_stays_off(air):
    ann, bob = air.station("ANN"), air.station("BOB")
    assert call(air, ann, "BOB")
    packet(ann).connect(1, Route(Call("NOBODY")))
    packet(ann).write(0, bytes(5000))
    assert air.run_until(lambda: packet(ann).stream(0).unacknowledged == 2)
    ann.stop_transmitting()
    key_ups = len(ann.radios.vhf.transmitter.spans)
    skip(air, 60)
    assert len(ann.radios.vhf.transmitter.spans) == key_ups
    assert ann.log.of(SendingStopped)[0].discarded == 5000 - 256
    assert packet(ann).stream(1).idle
    packet(ann).write(0, b"on")
    assert air.run_until(lambda: received(bob) == bytes(256) + b"on")


def test_a_reset_reports_what_was_not_delivered(air):
    ann = air.station("ANN")
    packet(ann).connect(0, Route(Call("BOB")))
    packet(ann).write(0, b"12345")
    ann.reset()
    air.step()
    assert (reasons(ann)[-1], ann.log.of(LinkChanged)[-1].status.queued) == ("ABANDONED", 5)


def test_a_program_answers_for_its_own_call(air):
    class Parrot(StreamOwner):
        def link_data(self, event):
            packet(bob).write(event.stream.number, event.data.upper())

    ann, bob, parrot = air.station("ANN"), air.station("BOB", users=0), Parrot()
    bob.radios.vhf.keep(Clients).calls[Call("BIRD")] = parrot
    bob.reset()
    assert call(air, ann, "BIRD")
    assert (packet(bob).streams()[-1].owner, len(packet(bob).streams())) == ("program", 11)
    packet(ann).write(0, b"polly")
    assert air.run_until(lambda: received(ann) == b"POLLY")
    packet(bob).release(parrot)
    assert air.run_until(lambda: packet(ann).stream(0).idle)
    assert not bob.radios.vhf.keep(Clients).calls


def test_a_link_run_by_a_kiss_program_under_our_call_is_left_alone(air):
    ann, _ = air.station("ANN"), air.station("BOB", cmsg="ON", ctext="hello")
    inject(air, ann, "ANN>BOB <SABM C P>:", then=3)
    assert heard(ann) == ["BOB>ANN <UA R F>:", "BOB>ANN <I C S0 R0>:hello<0x0d>"]
    assert len(sent(ann)) == 1


def test_what_cannot_be_done_is_refused_with_a_remedy(air):
    mode = packet(air.station("ANN", maxusers=2))
    mode.connect(0, Route(Call("BOB")))
    for attempt in (
        lambda: mode.connect(0, Route(Call("CAT"))),
        lambda: mode.connect(1, Route(Call("BOB"))),
        lambda: mode.connect(2, Route(Call("CAT"))),
        lambda: mode.write(1, b"x"),
        lambda: mode.disconnect(1),
        lambda: packet(air.station("NONE")).connect(0, Route(Call("BOB"))),
        lambda: packet(air.station("OFF", maxusers=0)).send(b"x"),
    ):
        with pytest.raises(AllmodeError) as refusal:
            attempt()
        assert refusal.value.remedy


@pytest.mark.parametrize(
    ("state", "flags", "words"),
    [
        (State.CONNECTED, {}, "CONNECTED"),
        (State.CONNECTED, {"busy": True}, "Device busy"),
        (State.CONNECTED, {"busy": True, "remote_busy": True}, "Both devices busy"),
        (State.CONNECTED, {"rejecting": True}, "REJ frame sent"),
        (State.CONNECTED, {"rejecting": True, "remote_busy": True}, "REJ sent and remote busy"),
        (State.WAITING, {}, "Waiting acknowledgment"),
        (State.WAITING, {"busy": True}, "Waiting ACK and device busy"),
    ],
)
def test_link_states_in_the_kams_words(state, flags, words):
    assert StreamStatus(StreamId(Port.VHF, 0), state, **flags).condition == words
