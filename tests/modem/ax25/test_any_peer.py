"""Whatever the other end sends, in every version: data stays in order, and transmitting ends."""

from itertools import cycle
from random import Random

import pytest

from modem.ax25.frame import Frame, FrameType, Role
from modem.ax25.states import Change, Reason, State
from modem.ax25.xid import Recovery, Terms
from modem.codes.callsign import Call
from tests.support.links import connected, joined

VERSIONS = {"1": {"ax25l2v2": "OFF"}, "2.0": {}, "2.2": {"v22": "ON"}}
USUAL = [FrameType.I, FrameType.I, FrameType.RR, FrameType.RNR, FrameType.REJ, FrameType.SREJ]
RESETS = (Reason.RESET, Reason.ANSWERED, Reason.ACCEPTED)

every_link = pytest.mark.parametrize(
    "options",
    [{"pace": pace, **options} for options in VERSIONS.values() for pace in ("OFF", "ON")],
    ids=[f"{name} pace {pace}" for name in VERSIONS for pace in ("OFF", "ON")],
)


def any_frame(chance, link, ns, nr):
    """Mostly of a kind that the link knows, so that it lives long enough to be tested."""
    version = link.version
    kind = chance.choice(
        list(FrameType) if chance.random() < 0.1 else USUAL[: 5 + version.is_extended]
    )
    if link.state is State.CONNECTING and chance.random() < 0.5:
        kind = FrameType.UA
    elif link.state is State.FRAME_REJECT and chance.random() < 0.5:
        kind = FrameType.SABM
    ns, nr = ns % version.modulus, nr % version.modulus
    info = {
        FrameType.I: bytes([ns]),
        FrameType.XID: Terms(chance.choice(list(Recovery)), 20, 3).encode(command=True),
        FrameType.SREJ: chance.randbytes(chance.randrange(3)),
    }.get(kind, b"")
    role = chance.choice([Role.COMMAND, Role.RESPONSE]) if version.can_poll else Role.VERSION_1
    extended, poll = version.is_extended and kind.has_nr, chance.random() < 0.5
    ends = Call("THEM"), Call("US")
    return Frame(*ends, kind, (), 0, role, poll, ns, nr, info=info, extended=extended)


class Referee:
    """Keeps its own account of a link from the frames alone."""

    def __init__(self, end, written):
        self.end, self.written = end, written
        self.settled = self.received = 0  # bytes of ours; packets of theirs
        self.start_again()

    def start_again(self):
        self.oldest = self.expected = 0
        self.sent = []  # unacknowledged, in order

    def hears(self, frame):
        link = self.end.link
        before, modulus = link.outbound.size, link.version.modulus
        link.receive(frame)
        if gone := before - link.outbound.size:
            count = (frame.nr - self.oldest) % modulus
            assert frame.acknowledges and gone == sum(map(len, self.sent[:count]))
            self.settled, self.oldest, self.sent = self.settled + gone, frame.nr, self.sent[count:]
        while link.reports:
            report = link.reports.popleft()
            if not isinstance(report, Change):
                assert report.data == bytes([self.expected % modulus])
                self.expected, self.received = self.expected + 1, self.received + 1
            elif report.reason in RESETS:
                self.oldest = self.expected = 0
        if link.version.modulus != modulus:
            self.sent = []

    def sends(self):
        frames = self.end.frames()
        for frame in frames:
            if frame.type is FrameType.I:
                place = (frame.ns - self.oldest) % frame.modulus
                start = self.settled + sum(map(len, self.sent[:place]))
                assert place <= len(self.sent) and frame.info
                assert self.written.startswith(frame.info, start)
                assert self.sent[place : place + 1] in ([], [frame.info])
                self.sent[place : place + 1] = [frame.info]
        return frames


@every_link
def test_data_is_never_reordered_doubled_or_lost_unannounced(options):
    settled = received = 0
    for seed in range(25):
        chance, (end, _) = Random(seed), joined(paclen=30, **options)
        link, referee = end.link, Referee(end, Random(seed).randbytes(2000))
        link.reports.clear()
        link.write(referee.written)
        for _ in range(100):
            referee.sends()
            ns = referee.expected + chance.choice([0, 0, 0, 1, 1, 2, 3, -1, -2, 70])
            nr = referee.oldest + chance.choice([*range(len(referee.sent) + 1)] * 20 + [5, -1])
            referee.hears(any_frame(chance, link, ns, nr))
            assert referee.settled + link.outbound.size == len(referee.written)
            if link.state is State.DISCONNECTED:
                break
            link.tick(chance.choice([0, 0, 0.5, 5]))
        settled, received = settled + referee.settled, received + referee.received
    assert settled > 5000 and received > 50


@every_link
@pytest.mark.parametrize(
    "extra", [{}, {"relink": "ON"}, {"personality": "PK232", "retry": 0}], ids=str
)
def test_no_answers_keep_us_sending_without_progress(options, extra):
    for seed in range(8):
        chance, (end, _) = Random(seed), joined(**{"retry": 2, **options, **extra})
        link = end.link
        link.write(bytes(300))
        answers = cycle([chance.random() for _ in range(chance.randint(1, 4))])
        # RETRY 0 on the PK-232 asks for silence to be tried for ever, so this peer answers polls.
        is_endless, count = extra.get("retry") == 0, 0
        for _ in range(5000):
            if frames := end.frames():
                count += len(frames)
                link.receive(any_frame(Random(next(answers)), link, 100, 0))
                if is_endless:
                    link.receive(polite_answer(link))
            else:
                link.tick(600 if link.inbound.answer_in is None else 0.1)
            if link.state is State.DISCONNECTED:
                break
        assert link.state is State.DISCONNECTED, seed
        assert count < (700 if is_endless else 250), seed


def polite_answer(link):
    kinds = {State.CONNECTING: FrameType.UA, State.FRAME_REJECT: link.version.call_type}
    kind = kinds.get(link.state, FrameType.RR)
    role, extended = link.version.role(command=False), link.version.is_extended and kind.has_nr
    return Frame(Call("THEM"), Call("US"), kind, role=role, poll=True, extended=extended)


@pytest.mark.parametrize(
    "answers",
    [["REJ R R0"], ["RNR R R0", "RR R R0"], ["SABM C P"], ["FRMR R", "UA R F"]],
    ids=str,
)
def test_a_frame_that_is_always_turned_away_is_sent_retry_more_times(answers):
    end = connected(retry=5)
    end.link.write(b"x")
    frames = end.sends()
    for answer in answers * 20:
        if end.link.state is not State.DISCONNECTED:
            frames += end.hears(answer)
    assert frames.count("I C S0 R0") == 6
    assert (frames[-1], end.reasons[-1], end.link.outbound.size) == ("DISC C P", "RETRIES", 1)


def test_a_station_that_stays_busy_is_polled_ever_less_and_then_given_up():
    end, polls, seconds = connected(), 0, 0
    end.hears("RNR R R0")
    end.link.write(b"x")
    while end.link.state is not State.DISCONNECTED and (seconds := seconds + 1) < 10_000:
        end.link.tick(1)
        if end.sends() == ["RR C P R0"]:
            polls += 1
            end.hears("RNR R F R0")
    assert (polls, end.reasons[-1]) == (40, "RETRIES")
    assert 3600 < seconds < 4500


@pytest.mark.parametrize(("seconds", "answers"), [(0, 100), (10, 300)])
def test_polls_are_answered_for_ever_only_at_the_rate_of_a_check(seconds, answers):
    end, frames = connected(), []
    for _ in range(300):
        frames += end.hears("RR C P R0")
        end.link.tick(seconds)
    assert frames.count("RR R F R0") == answers
