"""Turns the sightings of many detectors into frames, each delivered once.

Every sighting is followed up by a task. Doubtful readings of one transmission wait for each other,
and are then tried in the order of their likelihood.
"""

import math
from collections import deque
from collections.abc import Generator
from dataclasses import dataclass
from typing import NamedTuple

from modem.codes import fx25, hdlc, il2p
from modem.dsp.packet import line_code, repair
from modem.dsp.packet.baseband import MAX_STEP, Baseband
from modem.dsp.packet.measure import measure
from modem.dsp.packet.scanner import BETWEEN_FLAGS, FX25_TAG, Sighting
from modem.dsp.packet.schedule import ForSymbols, ForTime, Schedule, Task
from modem.dsp.packet.signal import HeardFrame, PacketSignal

SURE = 0.03  # a reading with no more surprise than this need not wait for the others
OUTCLASSED = 1.5  # one with this much more than the best is not tried
MAX_CORRECTIONS = 3  # readings of a block that are given to Reed-Solomon, which is slow
SAME_SYMBOLS = 3  # readings that start and end this close together are compared
OVERLAP_SYMBOLS = 48  # and those that share more than this are of the same transmission
REMEMBERED = 32
STALLED_SYMBOLS = 20_000


class _Span(NamedTuple):
    start: float
    end: float


@dataclass
class _Contest:
    span: _Span
    deadline: float  # by when every detector has spoken
    best: float = math.inf  # the least surprise, among detectors that can judge it
    corrections: int = 0


class Deframer:
    def __init__(self, signal: PacketSignal, baseband: Baseband) -> None:
        self._signal = signal
        self._baseband = baseband
        self._schedule = Schedule(STALLED_SYMBOLS * baseband.period + MAX_STEP)
        self._longest_lag = 0.0
        self._keep_bad = False
        self._contests: deque[_Contest] = deque(maxlen=REMEMBERED)
        self._delivered: deque[_Span] = deque(maxlen=REMEMBERED)
        self._fx25_block = _Span(0, 0)
        self._frames: list[HeardFrame] = []

    def advance(
        self, sightings: list[Sighting], longest_lag: float, keep_bad: bool
    ) -> list[HeardFrame]:
        """Take new sightings, and return the frames that are complete by now."""
        self._longest_lag, self._keep_bad = longest_lag, keep_bad
        now = self._baseband.count
        for seen in sightings:
            self._schedule.add(self._follow_up(seen), ForSymbols(seen.stream, seen.end), now)
        self._schedule.run(now)
        frames, self._frames = self._frames, []
        return frames

    def _follow_up(self, sighting: Sighting) -> Task:
        if sighting.kind == BETWEEN_FLAGS:
            return self._read_hdlc(sighting)
        return self._read_fx25(sighting) if sighting.kind == FX25_TAG else self._read_il2p(sighting)

    def _take_turn(self, seen: Sighting) -> Generator[ForTime, None, _Contest | None]:
        """Wait until it is this reading's turn; None if the frame is delivered by then."""
        span, near = _span(seen), SAME_SYMBOLS * self._baseband.period
        if self._is_delivered(span):
            return None
        for contest in reversed(self._contests):
            if abs(contest.span.start - span.start) + abs(contest.span.end - span.end) < near:
                break
        else:
            contest = _Contest(span, span.end + self._longest_lag + self._baseband.period)
            self._contests.append(contest)
        if seen.stream.repairable:
            contest.best = min(contest.best, seen.surprise)
        if seen.surprise > SURE:
            yield ForTime(contest.deadline, seen.surprise)
        return None if self._is_delivered(span) else contest

    def _read_hdlc(self, seen: Sighting) -> Task:
        contest = yield from self._take_turn(seen)
        if contest is None:
            return
        span, scrambled = _span(seen), self._signal.is_g3ruh
        is_in_fx25 = self._fx25_block.start < span.end < self._fx25_block.end
        bits = seen.stream.data_bits(seen.start, seen.end, scrambled)
        if seen.surprise < contest.best + OUTCLASSED:
            for frame in hdlc.decode(bits):
                if repair.is_believable(frame, seen.surprise):
                    self._deliver(seen, frame, "FX.25" if is_in_fx25 else "AX.25")
                    return
        if is_in_fx25:
            return
        yield ForTime(contest.deadline + 1, seen.surprise)
        if seen.surprise == contest.best and not self._is_delivered(span):
            self._repair(seen)
        for turn, whole in enumerate((True, False) if self._keep_bad else (), 1):
            wait = turn * SAME_SYMBOLS * self._baseband.period
            yield ForTime(contest.deadline + wait, seen.surprise)
            for run in hdlc.unchecked(bits, whole=whole):
                if repair.has_call_signs(run) and not self._is_delivered(span):
                    self._deliver(seen, run[: -hdlc.FCS_BYTES], "AX.25", crc_ok=False, whole=whole)

    def _repair(self, seen: Sighting) -> None:
        levels, rivals, certainties = (
            seen.stream.read(field, seen.start - line_code.MEMORY, seen.end)
            for field in ("level", "rival", "certainty")
        )
        for guess, surprise in repair.guesses(levels, rivals, certainties, seen.surprise):
            for frame in hdlc.decode(line_code.decode(guess, self._signal.is_g3ruh)):
                if repair.is_believable_repair(frame, surprise):
                    self._deliver(seen, frame, "AX.25", repaired=True)
                    return

    def _await_block(self, seen: Sighting) -> Generator[ForSymbols | ForTime, None, bool]:
        """Wait for a protected block and for its turn; true if it is worth correcting."""
        yield ForSymbols(seen.stream, seen.end)
        surprise = repair.surprise(seen.stream.read("certainty", seen.start, seen.end))
        contest = yield from self._take_turn(seen._replace(surprise=surprise))
        if contest is None:
            return False
        contest.corrections += surprise > SURE
        return contest.corrections <= MAX_CORRECTIONS

    def _read_fx25(self, tag: Sighting) -> Task:
        form, opened = fx25.FORMATS[tag.variant], _span(tag).end
        self._fx25_block = _Span(opened, opened + form.block_bits * self._baseband.period)
        block = tag._replace(start=tag.end, end=tag.end + form.block_bits)
        if not (yield from self._await_block(block)):
            return
        bits = block.stream.data_bits(block.start, block.end, self._signal.is_g3ruh)
        if frame := fx25.decode(form, bits):
            self._deliver(block, frame, "FX.25")

    def _read_il2p(self, sync: Sighting) -> Task:
        def bits(start: int, count: int) -> hdlc.Bits:
            return sync.stream.read("level", start, start + count) ^ sync.variant

        header_end = sync.end + il2p.HEADER_BITS
        yield ForSymbols(sync.stream, header_end)
        header, was_corrected = il2p.decode_header(bits(sync.end, il2p.HEADER_BITS))
        if header is None:
            return
        frame = None
        if header.payload_bytes and not header.full_parity:  # the short kind ends first
            packet = sync._replace(end=header_end + il2p.payload_bits(header, short=True))
            yield ForSymbols(sync.stream, packet.end)
            if self._is_delivered(_span(packet)):
                return
            payload = bits(header_end, packet.end - header_end)
            frame = il2p.decode_payload(header, payload, short=True)
        if frame is None:
            packet = sync._replace(end=header_end + il2p.payload_bits(header))
            if not (yield from self._await_block(packet)):
                return
            frame = il2p.decode_payload(header, bits(header_end, packet.end - header_end))
        if frame is None or len(frame) < hdlc.MIN_FRAME_BYTES:
            return
        is_regular = repair.has_call_signs(frame)
        if header.ax25 and (was_corrected or not is_regular):
            # Two parity bytes are weak protection, so see what a trailing CRC has to say.
            yield ForSymbols(sync.stream, packet.end + il2p.CRC_BITS)
            verdict = il2p.check_crc(frame, bits(packet.end, il2p.CRC_BITS))
            if verdict is None:
                verdict = is_regular or (header.payload_bytes > 0 and not was_corrected)
            if not verdict or self._is_delivered(_span(packet)):
                return
        self._deliver(packet, frame, "IL2P")

    def _is_delivered(self, span: _Span) -> bool:
        least = OVERLAP_SYMBOLS * self._baseband.period
        for old in reversed(self._delivered):
            if old.end > span.start and min(span.end, old.end) - max(span.start, old.start) > least:
                return True
        return False

    def _deliver(self, seen: Sighting, data: bytes, coding: str, **flaws: bool) -> None:
        baseband, span = self._baseband, _span(seen)
        self._delivered.append(span)
        sample = baseband.audio_sample(span.end + baseband.period / 2)
        quality = measure(self._signal, baseband, seen.stream, seen.start, seen.end)
        self._frames.append(HeardFrame(data, sample, *quality, coding=coding, **flaws))


def _span(seen: Sighting) -> _Span:
    return _Span(seen.stream.centre(seen.start), seen.stream.centre(seen.end - 1))
