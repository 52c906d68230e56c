"""Turns a mode's transmissions into blocks of audio and changes of the PTT and key lines."""

from collections import deque
from typing import Literal, NamedTuple

import numpy as np

from modem.dsp.audio import RATE, KeyLine, Samples, Transmission, silence
from modem.events import Notice
from modem.modes.context import Context
from modem.ports import Port

VHF_WATCHDOG_SECONDS = 150
_SECONDS_BETWEEN_REFUSALS = 10
_TXTAIL_STEP = RATE // 100


class Edge(NamedTuple):
    """A control line changes `offset` samples into a block."""

    offset: int
    line: Literal["ptt", "key"]
    active: bool


class Outgoing(NamedTuple):
    """One block for the radio. `keyed` says whether any of it is on the air."""

    samples: Samples
    edges: tuple[Edge, ...]
    keyed: bool


class Transmitter:
    """PTT is held for as long as the transmission yields audio, and then for TXTAIL.

    The tail is silent, so the far station's key-up delay can run while it lasts.
    """

    def __init__(self, context: Context, port: Port) -> None:
        self._context = context
        self._port = port
        self.sample = 0  # the next one to be made; the receiver counts in step with it
        self.keyed = False
        self.spans: deque[list[float]] = deque(maxlen=8)  # [first, last) of recent key-ups
        self._source: Transmission | None = None
        self._starts_at = 0
        self._piece = silence(0)
        self._tail = 0  # samples of silence that the transmission must end with
        self._quiet = 0  # and those that it has ended with so far
        self._in_tail = False
        self._edges: list[Edge] = []
        self._on_air = False
        self._key_line = False
        self._refused_at = -np.inf

    @property
    def busy(self) -> bool:
        """Sending, or waiting for the moment to."""
        return self._source is not None

    @property
    def permitted(self) -> bool:
        return self._context.settings.mycall[self._port] is not None

    @property
    def limit_seconds(self) -> int:
        return VHF_WATCHDOG_SECONDS if self._port is Port.VHF else self._context.settings.watchdog

    @property
    def overdue(self) -> bool:
        return self.keyed and self.sample - self.spans[-1][0] >= self.limit_seconds * RATE

    def start(self, source: Transmission, at: int | None = None) -> bool:
        """Key up now, or at sample `at`. Returns False if busy, or if MYCALL is not set.

        A burst with an `at` keeps to a cycle, in which the answer leaves no room for a tail.
        """
        if not self.permitted:
            self._refuse()
        if (self.busy and not self._in_tail) or not self.permitted:
            source.close()
            return False
        self._source, self._starts_at = source, at or 0
        self._piece, self._quiet, self._in_tail = silence(0), 0, False
        self._tail = _TXTAIL_STEP * self._context.settings.txtail[self._port] if at is None else 0
        return True

    def abort(self) -> None:
        source = self._source
        self._finish(0)
        if source and not source.gi_running:  # type: ignore[attr-defined]
            source.close()

    def pull(self, count: int) -> Outgoing:
        block = np.zeros(count, np.float32)
        filled, was_on_air = 0, self._on_air
        while self._source and (filled := max(filled, self._starts_at - self.sample)) < count:
            if not self.keyed:
                self._key_up(filled)
                was_on_air |= self._on_air
            if not len(self._piece):
                self._next_piece(self._source, filled)
            part, self._piece = self._piece[: count - filled], self._piece[count - filled :]
            if self._on_air:
                block[filled : filled + len(part)] = part
            filled += len(part)
        if was_on_air:
            block *= self._context.settings.xmitlvl[self._port] / 100
        self.sample += count
        edges, self._edges = tuple(self._edges), []
        return Outgoing(block, edges, was_on_air)

    def _next_piece(self, source: Transmission, offset: int) -> None:
        piece = next(source, None)
        if source is not self._source:
            return
        if piece is None and self._quiet < self._tail:
            piece, self._in_tail = np.zeros(self._tail - self._quiet, np.float32), True
        if piece is None:
            self._finish(offset)
        elif isinstance(piece, KeyLine):
            self._set_key_line(offset, piece.active and self._on_air)
        else:
            self._piece = piece
            self._quiet = 0 if piece.any() else self._quiet + len(piece)

    def _key_up(self, offset: int) -> None:
        self.keyed = True
        self.spans.append([self.sample + offset, np.inf])
        self._on_air = self._context.settings.xmitok
        if self._on_air:
            self._edges.append(Edge(offset, "ptt", True))

    def _finish(self, offset: int) -> None:
        self._set_key_line(offset, False)
        if self.keyed:
            self.spans[-1][1] = self.sample + offset
        if self._on_air:
            self._edges.append(Edge(offset, "ptt", False))
        self._source, self._piece = None, silence(0)
        self.keyed = self._on_air = False

    def _set_key_line(self, offset: int, active: bool) -> None:
        if active != self._key_line:
            self._key_line = active
            self._edges.append(Edge(offset, "key", active))

    def _refuse(self) -> None:
        now = self._context.clock.now
        if now - self._refused_at >= _SECONDS_BETWEEN_REFUSALS:
            self._refused_at = now
            self._context.emit(
                Notice("Nothing is sent before your call sign is set", "Type MYCALL and your call.")
            )
