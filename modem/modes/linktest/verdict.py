"""Names what is wrong with a link, and the next thing to try."""

from collections.abc import Iterable
from statistics import median_low
from typing import NamedTuple

from modem.codes.callsign import Route
from modem.dsp.packet.signal import PacketSignal
from modem.dsp.tuning.meter import LOW_DB
from modem.modes.linktest.events import Reading, Verdict
from modem.modes.linktest.plan import Findings, with_margin

_MOST_CLIPPING = 30
_MOST_TWIST_DB = 9  # de-emphasis without pre-emphasis gives 5, and does no harm
_MOST_TILT_DB = 5
_LEAST_SNR_DB = {1200: 11, 4800: 13, 9600: 16}  # a little above where frames start to be lost
_LEAST_SNR_DB_WHEN_SLOWER = 5
_UNEQUAL_LOSSES = 3


class Judgement(NamedTuple):
    verdict: Verdict
    advice: str


class _Way(NamedTuple):
    """One direction of the link, with its ends as owners: "your" and "FAR's"."""

    reading: Reading
    sender: str
    receiver: str


def typical(readings: Iterable[Reading | None]) -> Reading | None:
    given = [each for each in readings if each]
    return Reading(*map(median_low, zip(*given, strict=True))) if given else None


def judge(found: Findings, route: Route, signal: PacketSignal) -> Judgement:
    if not found.answered:
        return _unanswered(found, route)
    call = route.destination
    nearest, farthest = (route.via[0], route.via[-1]) if route.via else (call, call)
    there = typical(answer.reading for answer in found.answers)
    here = typical(trial.here for trial in found.trials)
    ways = [_Way(there, f"{farthest}'s" if route.via else "your", f"{call}'s")] if there else []
    ways += [_Way(here, f"{nearest}'s", "your")] if here else []
    audio_faults = (check(way, signal) for check in (_distorted, _too_quiet) for way in ways)
    audio, key_up = next(filter(None, audio_faults), None), _key_up(found, route)
    # Bad audio comes first, because its losses can look like those of a short key-up.
    if audio and key_up and not any(each.answered for each in found.usual):
        return audio._replace(advice=f"{audio.advice} {key_up.advice}")
    return audio or key_up or _lossy(found, route) or Judgement(Verdict.GOOD, "")


def _unanswered(found: Findings, route: Route) -> Judgement:
    call = route.destination
    if 2 * sum(trial.unreadable for trial in found.trials) > len(found.trials):
        return Judgement(
            Verdict.ONE_WAY,
            f"A signal follows your probes, but it cannot be read. Check {call}'s transmit "
            "level, and your volume and aerial.",
        )
    if found.far_is_heard:
        return Judgement(
            Verdict.ONE_WAY,
            f"You hear {call}, but it does not answer. Check that your radio keys and is given "
            f"audio, then {call}'s volume and squelch, and that it has LINKANSWER ON.",
        )
    first = f"{route.via[0]} repeats you, so the fault lies beyond it. " if found.relayed else ""
    return Judgement(
        Verdict.NO_ANSWER,
        f"{first}Check that {call} is running, with that call sign and your frequency and speed, "
        "and then your keying, levels and aerial. If its screen says that it hears you, the link "
        "works one way only.",
    )


def _key_up(found: Findings, route: Route) -> Judgement | None:
    if found.is_sound or found.shortest is None:
        return None
    advice = []
    if found.shortest >= found.txdelay:
        advice.append(
            "Your data starts before the radios are ready. "
            f"Raise TXDELAY from {found.txdelay} to {with_margin(found.shortest)}."
        )
    if found.far_shortest is not None and found.far_shortest >= found.answers[-1].txdelay:
        advice.append(
            f"The start of each answer is lost. At {route.destination}, raise TXDELAY from "
            f"{found.answers[-1].txdelay} to {with_margin(found.far_shortest)}."
        )
    return Judgement(Verdict.KEY_UP, " ".join(advice)) if advice else None


def _distorted(way: _Way, signal: PacketSignal) -> Judgement | None:
    reading, sender, receiver = way
    if reading.clipping > _MOST_CLIPPING:
        return Judgement(
            Verdict.DISTORTED,
            f"The audio is clipped on its way to {receiver} sound card. Lower {sender} transmit "
            f"level (XMITLVL), or {receiver} volume if the level there is near 0 dBFS.",
        )
    if abs(reading.twist_db) > (_MOST_TILT_DB if signal.is_g3ruh else _MOST_TWIST_DB):
        remedy = "Use the flat-audio data socket" if signal.is_g3ruh else "Turn off audio filters"
        return Judgement(
            Verdict.DISTORTED,
            f"High tones reach {receiver} sound card {abs(reading.twist_db)} dB "
            f"{'louder' if reading.twist_db > 0 else 'weaker'} than low ones. {remedy} on "
            "both radios.",
        )
    return None


def _too_quiet(way: _Way, signal: PacketSignal) -> Judgement | None:
    reading, sender, receiver = way
    if reading.level_db < LOW_DB:
        return Judgement(
            Verdict.TOO_QUIET,
            f"Little audio reaches {receiver} sound card. Raise {receiver} volume or recording "
            f"level, and then {sender} transmit level (XMITLVL).",
        )
    limits = (snr_db for baud, snr_db in _LEAST_SNR_DB.items() if baud <= signal.baud)
    if reading.snr_db < max(limits, default=_LEAST_SNR_DB_WHEN_SLOWER):
        return Judgement(
            Verdict.TOO_QUIET,
            f"The signal is barely above the noise at {receiver} radio. Raise {sender} transmit "
            "level (XMITLVL) or power, or improve the aerials.",
        )
    return None


def _lossy(found: Findings, route: Route) -> Judgement | None:
    if found.is_sound:
        return None
    usual = found.usual
    if answers := [trial.answer for trial in usual if trial.answer]:
        last, call = answers[-1], route.destination
        lost_going, lost_coming = last.number + 1 - last.heard, last.heard - len(answers)
        if lost_coming >= _UNEQUAL_LOSSES and not lost_going:
            advice = f"{call} hears every probe, but its answers are lost. Check its transmitter, "
            return Judgement(Verdict.ONE_WAY, advice + "and listen for interference here.")
        if lost_going >= _UNEQUAL_LOSSES and not lost_coming:
            advice = f"You hear every answer, but {call} misses probes. Check your transmitter, "
            return Judgement(Verdict.ONE_WAY, advice + "and listen for interference there.")
    return Judgement(
        Verdict.LOSSY,
        "What arrives is clean, so suspect other traffic, interference or fading. Stop the "
        "devices at both ends and test again, or try another frequency.",
    )
