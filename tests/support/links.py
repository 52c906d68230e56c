"""AX.25 links joined frame to frame, without audio."""

from random import Random

from modem.ax25.frame import Frame
from modem.ax25.lines import format_type, parse_line
from modem.ax25.link import Link
from modem.ax25.pace import choose_pace
from modem.ax25.states import Change, Packet, Rules
from modem.codes.callsign import Call, Route
from modem.ports import Port
from modem.settings.model import Settings


class End:
    """A link and what it has reported. It is version 2 unless told otherwise."""

    def __init__(self, local="US", remote="THEM", via=(), **parameters):
        self.settings = Settings()
        for name, value in {"ax25l2v2": "ON", **parameters}.items():
            self.settings.set_text(name, str(value))
        route = Route(Call(remote), tuple(map(Call, via)))
        rules = Rules(self.settings, Port.VHF)
        pace = choose_pace(rules, 1200, for_program=False)
        self.link = Link(Call(local), route, rules, rules.calling_version(for_program=False), pace)

    @property
    def data(self):
        return b"".join(r.data for r in self.link.reports if isinstance(r, Packet))

    @property
    def reasons(self):
        return [r.reason.name for r in self.link.reports if isinstance(r, Change)]

    def frames(self):
        frames = iter(self.link.next_frame, None)
        return [Frame.parse(bytes(frame), frame.extended) for frame in frames]

    def sends(self):
        return [format_type(frame) for frame in self.frames()]

    def hears(self, kind, text=""):
        self.link.receive(Frame.parse(parse_line(f"THEM>US <{kind}>:{text}")))
        return self.sends()

    def waits(self, seconds):
        for _ in range(round(seconds * 4) + 1):
            self.link.tick(0.25)
        return self.sends()


def connected(**parameters):
    end = End(**parameters)
    end.link.call()
    end.sends()
    end.hears("UA R F" if end.link.version.can_poll else "UA P")
    return end


def joined(**parameters):
    """Two ends with the same parameters, which have said all that starts a link."""
    one, other = End(**parameters), End("THEM", "US", **parameters)
    one.link.call()
    exchange(one, other, lambda: one.link.state.is_up and one.link.priority is None)
    return one, other


def exchange(one, other, done, *, loss=0.0, seed=0, rounds=100_000):
    chance = Random(seed)
    for _ in range(rounds):
        if done():
            return
        for sender, receiver in ((one, other), (other, one)):
            for frame in sender.frames():
                if chance.random() >= loss:
                    receiver.link.receive(frame)
            sender.link.tick(0.7)
    raise AssertionError(f"stuck after {one.reasons} and {other.reasons}")
