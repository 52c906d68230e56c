"""SIGNAL and OK: says what a radio is hearing, and changes to the mode that copies it."""

from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

from modem.errors import AllmodeError
from modem.events import Event
from modem.modes.radio import Radio
from modem.ports import Port
from modem.signals.finding import LISTEN_SECONDS, Finding

_FAX_SPEEDS = {90: 0, 60: 1, 120: 2, 180: 3, 240: 4}  # FSPEED for each rate in lines a minute


@dataclass(frozen=True)
class SignalIdentified(Event):
    port: Port
    finding: Finding


class _Latest:
    finding: Finding | None = None


def identify_signal(radio: Radio) -> None:
    """Judge the audio already heard, and emit `SignalIdentified`."""
    audio = radio.meter.recent(LISTEN_SECONDS)

    def work() -> Finding:
        from modem.signals.identify import identify_latest

        return identify_latest(audio)

    def done(outcome: Future[Finding]) -> None:
        radio.keep(_Latest).finding = outcome.result()
        radio.context.emit(SignalIdentified(radio.port, outcome.result()))

    radio.context.run_job(work, done)


def accept_finding(radio: Radio) -> None:
    finding = radio.keep(_Latest).finding
    if not finding:
        raise AllmodeError("No signal has been identified", "Type SIGNAL first.")
    if not finding.mode:
        raise AllmodeError(f"No mode copies this signal ({finding.kind})", "Try another signal.")
    if finding.kind == "packet":
        _copy_packet(radio, finding)
    elif radio.port is Port.VHF:
        raise AllmodeError(f"{finding.kind} is an HF mode", "Feed this audio to the HF port.")
    elif finding.mode in ("cw", "fax"):
        _copy_unkeyed(radio, finding)
    else:
        _copy_keyed(radio, finding)


def _copy_packet(radio: Radio, finding: Finding) -> None:
    settings, options = radio.context.settings, finding.options
    assert options.baud
    settings.set("hbaud", round(options.baud), radio.port)
    if options.mark and options.space:
        settings.mark, settings.space = round(options.mark), round(options.space)
    if radio.mode.name != "packet":
        radio.set_mode("packet")


def _copy_unkeyed(radio: Radio, finding: Finding) -> None:
    options = finding.options
    if finding.mode == "fax" and options.baud:
        radio.context.settings.fspeed = _FAX_SPEEDS[round(options.baud)]
    radio.set_mode(finding.mode).retune(finding.centre_hz)


def _copy_keyed(radio: Radio, finding: Finding) -> None:
    settings, options = radio.context.settings, finding.options
    assert options.mark and options.space and options.baud
    settings.invert = options.mark > options.space
    name, chosen = finding.mode, dict[str, Any]()
    if name == "amtor":
        name = "lamtor"
    elif name == "tdm":
        settings.tdbaud = round(options.baud)
    elif name == "rtty":
        chosen = {"baud": options.baud}
    elif name == "ascii":
        chosen = {"baud": options.baud, "framing": options.framing}
    mode: Any = radio.set_mode(name, **chosen)
    mode.use_tones(*sorted((options.mark, options.space)))
