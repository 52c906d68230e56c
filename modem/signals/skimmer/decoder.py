"""`decode --mode all`: each signal's text in lines of its own, so that the signals do not mix."""

from collections.abc import Iterator
from dataclasses import replace

from modem.dsp.audio import Samples
from modem.dsp.hops import Hops
from modem.signals.base import Decoded, SignalOptions
from modem.signals.skimmer.channel import Channel
from modem.signals.skimmer.skimmer import STEP_SAMPLES, Copy, Skimmer

_LINE = 64  # characters


class BandDecoder:
    def __init__(self) -> None:
        self._skimmer = Skimmer()
        self._hops = Hops(STEP_SAMPLES)
        self._lines: dict[Channel, str] = {}  # what is unfinished, for each that was announced

    def feed(self, samples: Samples) -> list[Decoded]:
        hops = self._hops.feed(samples.copy())
        return [each for hop in hops for each in self._results(self._skimmer.step(hop))]

    def flush(self) -> list[Decoded]:
        return list(self._results(self._skimmer.end(self._hops.rest())))

    def _results(self, copies: list[Copy]) -> Iterator[Decoded]:
        channels = self._skimmer.channels
        for channel in (*channels, *(copy.channel for copy in copies)):
            if channel not in self._lines:
                self._lines[channel] = ""
                details = {**channel.finding.details, "hz": channel.hz}
                yield Decoded("note", channel.finding.description, details=details)
        for channel, result in copies:
            if result.kind == "text":
                self._lines[channel] += result.text
            else:
                yield replace(result, details={**result.details, **_place(channel)})
        for channel, text in list(self._lines.items()):
            while length := _line_length(text, is_last=not channel.is_copying):
                line, text = text[:length], text[length:]
                yield Decoded("text", line, details=_place(channel))
            self._lines[channel] = text
            if channel not in channels:
                del self._lines[channel]


def _place(channel: Channel) -> dict[str, object]:
    return {"hz": channel.hz, "mode": channel.finding.mode}


def _line_length(text: str, *, is_last: bool) -> int:
    """0 while the line is unfinished. Blank lines go with the next."""
    start = len(text) - len(text.lstrip())
    if start == len(text):
        return 0
    if end := text.find("\n", start, start + _LINE + 1) + 1:
        return end
    if len(text) - start > _LINE:
        return text.rfind(" ", start, start + _LINE + 1) + 1 or start + _LINE
    return len(text) * is_last


def decoder(mode: str, options: SignalOptions) -> BandDecoder:
    return BandDecoder()
