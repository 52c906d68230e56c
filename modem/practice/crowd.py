"""The stations in the crowded stretch of the practice band. Their call signs are made up."""

from collections.abc import Iterator
from itertools import cycle
from typing import NamedTuple

import numpy as np

from modem.declaration import Ability
from modem.dsp.audio import RATE, Samples, silence
from modem.mode_table import MODES
from modem.practice.broadcasts import Broadcast
from modem.practice.keyboard_partners import Caller
from modem.signals import registry
from modem.signals.base import SignalOptions

_SENT_AT_HZ = 1500
_HEARS_HZ = 130  # to either side
_PAUSE_SECONDS = 2
_PREFIXES = ("W1", "G4", "DL2", "VK3", "JA1", "F5", "K7", "ZL2")
_CHAT = (
    "de {call} ur 579 here, fine copy. Rig is 5 watts to a wire in the apple tree. ",
    "de {call} weather is cold and clear tonight, and the band is wide open. ",
)
_NOTICE = "ZCZC PB01\nPRACTICE ONLY. GALE WARNING. SOUTHWEST 8 EXPECTED SOON IN PRACTICE BAY.\nNNNN"


class Member(NamedTuple):
    mode: str
    pitch_hz: int  # with the dial on the stretch
    gain_db: int
    answers: bool

    @property
    def own_pitch_hz(self) -> int:
        """At which it sends and listens."""
        spot = MODES[self.mode].practice
        return spot.pitch_hz if spot and self.answers else _SENT_AT_HZ


CROWD = [
    Member(name, *place, mode.has(Ability.KEYBOARD) and not (mode.has(Ability.ARQ) or number))
    for name, mode in MODES.items()
    for number, place in enumerate(mode.crowd)
]


class _Neighbour(Caller):
    """Takes no notice of what the operator sends to the other stations."""

    def __init__(self, member: Member, call: str, seed: int) -> None:
        cq = f"CQ CQ CQ DE {call} {call} {call} PSE K\n"
        super().__init__(member.mode, seed, cq * 2, f"\nDE {call} R R I COPY {{}} K\n")
        self._pitch_hz = member.own_pitch_hz

    def exchange(self, sent: Samples) -> Samples:
        if sent.any():
            power = np.abs(np.fft.rfft(sent * np.hanning(len(sent)))) ** 2
            is_near = np.abs(np.fft.rfftfreq(len(sent), 1 / RATE) - self._pitch_hz) < _HEARS_HZ
            sent = sent * np.float32(power[is_near].sum() > power.sum() / 2 > 1e-3)
        return super().exchange(sent)


def source_of(member: Member, seed: int) -> Caller | Broadcast:
    place = sorted(each.pitch_hz for each in CROWD).index(member.pitch_hz)
    call = f"{_PREFIXES[place % len(_PREFIXES)]}DEMO"
    return _Neighbour(member, call, seed) if member.answers else Broadcast(_audio(member, call))


def _audio(member: Member, call: str) -> Iterator[Samples]:
    mode = MODES[member.mode]
    codec = next(each.name for each in mode.codecs if "tone" in each.options.split())
    texts = [text.format(call=call) for text in _CHAT]
    if mode.has(Ability.MESSAGES):
        texts = [_NOTICE]
    elif mode.has(Ability.PACKET):
        texts = [f"{call}>BEACON:Practice mailbox, open all night"]
    for text in cycle(texts):
        yield from registry.encode(codec, text.encode(), SignalOptions(tone=_SENT_AT_HZ))
        yield silence(_PAUSE_SECONDS)
