"""SIGNAL and OK: says what a radio is hearing, and changes to the mode that copies it."""

from concurrent.futures import Future
from dataclasses import dataclass

from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.events import Event
from modem.mode_table import MODES, RESTING_MODE, mode_of_codec
from modem.modes.radio import Radio
from modem.modes.registry import mode_class
from modem.ports import Port
from modem.signals.finding import LISTEN_SECONDS, Finding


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
    copy_finding(radio, finding)


def copy_finding(radio: Radio, finding: Finding) -> None:
    """Change to the mode, the speed and the tones that were found."""
    if not finding.mode:
        raise AllmodeError(f"No mode copies this signal ({finding.kind})", "Try another signal.")
    name = mode_of_codec(finding.mode)
    name = next((other for other, mode in MODES.items() if mode.monitors == name), name)
    if MODES[name].has(Ability.PACKET):
        _copy_packet(radio, finding)
    elif radio.port not in MODES[name].ports:
        raise AllmodeError(f"{finding.kind} is an HF mode", "Feed this audio to the HF port.")
    else:
        options = mode_class(name, radio.port).prepare(radio.context.settings, finding.options)
        radio.set_mode(name, **options).tune_to(finding)


def _copy_packet(radio: Radio, finding: Finding) -> None:
    settings, options = radio.context.settings, finding.options
    assert options.baud
    settings.set("hbaud", round(options.baud), radio.port)
    if options.mark and options.space:
        settings.mark, settings.space = round(options.mark), round(options.space)
    if not radio.mode.has(Ability.PACKET):
        radio.set_mode(RESTING_MODE)
