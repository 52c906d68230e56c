"""Says what kind of signal a few seconds of audio hold, by trying each mode's receiver on it."""

from collections.abc import Iterable
from importlib import import_module
from typing import cast

from modem.dsp.analysis.clip import Clip
from modem.dsp.analysis.keying import measure_speed
from modem.dsp.analysis.noise import has_structure
from modem.dsp.analysis.survey import SHORTEST_SECONDS, Signal, survey
from modem.dsp.audio import RATE, Samples
from modem.signals import registry
from modem.signals.base import SignalOptions
from modem.signals.finding import BEYOND_DOUBT, LISTEN_SECONDS, NOISE, SURE_ENOUGH, Finding
from modem.signals.trials.base import Trial

MOST_TRIED = 4  # signals in one passband

_NOTHING_GIVEN = SignalOptions()
_JUST_TUNED_SECONDS = 4
_NEARLY_AS_STRONG = 0.01
_TOUCHING_HZ = 80
_CLEAR_SPEED = 0.45
_ROUND_BAUDS = (50, 75, 100, 150, 200, 300)


def trial_of(mode: str) -> Trial:
    return cast(Trial, import_module(registry.TRIALS[mode]))


def try_modes(
    signal: Signal,
    modes: Iterable[str] = registry.TRIALS,
    given: SignalOptions = _NOTHING_GIVEN,
    least: float = SURE_ENOUGH,
) -> Finding | None:
    """The mode that makes most sense of one signal, if any makes enough."""
    findings = (trial_of(mode).trial(mode, signal, given, least) for mode in modes)
    best = max(filter(None, findings), key=lambda finding: finding.confidence, default=None)
    return best if best and best.confidence >= least else None


def worth_trying(signals: list[Signal]) -> list[Signal]:
    """When the mode is not known, what is far weaker than its neighbour is not what was meant."""
    return [
        each for each in signals[:MOST_TRIED] if each.power > _NEARLY_AS_STRONG * signals[0].power
    ]


def identify_latest(audio: Samples) -> Finding:
    """For a receiver that may have been tuned a moment ago: the newest audio counts most."""
    newest = identify(audio[-_JUST_TUNED_SECONDS * RATE :])
    if newest.mode and newest.confidence > BEYOND_DOUBT:
        return newest
    whole = identify(audio)
    has_moved = abs(whole.centre_hz - newest.centre_hz) > _TOUCHING_HZ / 2
    return newest if newest.mode and (has_moved or not whole.mode) else whole


def identify(audio: Samples) -> Finding:
    """The strongest signal that has a name; or else what can be said of the strongest."""
    clip = Clip(audio[-LISTEN_SECONDS * RATE :])
    if clip.seconds < SHORTEST_SECONDS / 5 or not clip.audio.any():
        return Finding(NOISE, 0.99)
    signals = survey(clip)
    for signal in (*worth_trying(signals), Signal(clip)):
        if finding := try_modes(signal):
            return finding
    return describe(clip, signals)


def describe(clip: Clip, signals: list[Signal]) -> Finding:
    """For audio that no mode makes sense of."""
    if not signals:
        if not has_structure(clip):
            return Finding(NOISE, 0.9)
        low, high = clip.occupied_band(0.98)
        return _unknown("unknown", low, high, ())
    main = signals[0]
    parts = [each for each in signals if each.power > _NEARLY_AS_STRONG * main.power]
    low, high, peaks = main.low_hz, main.high_hz, [main.peak_hz]
    for each in sorted(parts[1:], key=lambda each: abs(each.centre_hz - main.centre_hz)):
        if each.low_hz < high + _TOUCHING_HZ and each.high_hz > low - _TOUCHING_HZ:
            low, high, peaks = (
                min(low, each.low_hz),
                max(high, each.high_hz),
                [*peaks, each.peak_hz],
            )
    if len(main.tones) == 2:
        baud, fit = measure_speed(main)
        if fit > _CLEAR_SPEED:
            baud = next(
                (each for each in _ROUND_BAUDS if abs(each / baud - 1) < 0.015), round(baud)
            )
            return _unknown("unknown synchronous", low, high, main.tones, baud)
    return _unknown("unknown", low, high, peaks[:MOST_TRIED])


def _unknown(
    kind: str, low: float, high: float, peaks: Iterable[float], baud: float | None = None
) -> Finding:
    options = SignalOptions(baud=baud, tone=round((low + high) / 2))
    tones = tuple(sorted(map(round, peaks)))
    return Finding(kind, 0.8, options=options, width_hz=round(high - low, -1), peaks_hz=tones)
