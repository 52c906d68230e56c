"""What the tuning pane's keys do. All of it runs on the engine's thread."""

from typing import TYPE_CHECKING

from modem.commands.console import InputMode
from modem.declaration import Ability
from modem.engine import Engine
from modem.errors import AllmodeError
from modem.events import Notice, TextReceived
from modem.host.terminal.output import Tag
from modem.mode_table import RESTING_MODE
from modem.modes.identify import accept_finding, copy_finding, identify_signal
from modem.modes.radio import Radio
from modem.ports import Port, StreamId
from modem.signals.skimmer.events import BandSignal

if TYPE_CHECKING:
    from modem.host.terminal.screen import ScreenSession

_CLICK_REACH_HZ = 120


def move_markers(radio: Radio, hertz: float) -> None:
    tones = radio.mode.status().tones or (0,)
    radio.mode.retune(sum(tones) / len(tones) + hertz)


def point_at(radio: Radio, hertz: float) -> None:
    """A character cell is too coarse to tune by, so a signal close to it draws the markers in."""
    radio.mode.retune(hertz)
    offset = radio.tuning().offset_hz
    if offset is not None and abs(offset) <= _CLICK_REACH_HZ:
        radio.mode.retune(hertz + offset)


def snap(radio: Radio) -> None:
    status = radio.mode.status()
    centre = radio.meter.strongest(status.tones, status.baud)
    if centre is None:
        raise AllmodeError("There is no signal to snap to", "Wait until the waterfall shows one.")
    if status.phase_keyed:  # its strongest tone may lie beside the carrier
        point_at(radio, centre)
    else:
        radio.mode.retune(centre)


def identify(radio: Radio) -> None:
    if not radio.has_audio:
        raise AllmodeError(f"{radio.port.name} has no sound card", "P shows the other radio.")
    radio.context.emit(Notice("Working out what the last few seconds held…", "", "information"))
    identify_signal(radio)


def accept(session: "ScreenSession", port: Port) -> None:
    accept_finding(session.station.radios[port])
    take_keyboard(session, port)


def tune_to_signal(session: "ScreenSession", signal: BandSignal) -> None:
    """The terminal takes up the copy where the Band tab has got to."""
    radio = session.station.radios.hf
    if radio.transmitter.keyed:
        raise AllmodeError("HF is transmitting", "Go back to receive first.")
    copy_finding(radio, signal.finding)
    take_keyboard(session, Port.HF)
    session.station.deliver_events()
    if radio.mode.has(Ability.TEXT):
        radio.context.emit(TextReceived(Port.HF, f"\n{signal.text.lstrip()}"))
    else:
        session.show(Tag.MONITOR, signal.text.rstrip())


def skim(engine: Engine, radio: Radio) -> None:
    """A newcomer who is not yet copying anything is taken to where there is much to see."""
    if engine.band and radio.mode.name == RESTING_MODE and not radio.mode.status().connected:
        engine.band.hf.go_to_crowd()
    engine.skim(True)


def crowded_stretch(engine: Engine) -> None:
    if engine.band is None:
        raise AllmodeError("That is on the practice band", "Press Ctrl-P and type practice.")
    engine.band.hf.go_to_crowd()


def enter_mode(session: "ScreenSession", port: Port, name: str) -> None:
    if session.station.radios[port].mode.name != name:
        session.station.set_mode(port, name)
    take_keyboard(session, port)


def take_keyboard(session: "ScreenSession", port: Port) -> None:
    """Bring the terminal to the mode that a port has just been put in."""
    mode = session.station.radios[port].mode
    session.talk(StreamId(port, 0))
    if mode.has(Ability.TEXT):
        session.enter(InputMode.KEYBOARD)
    elif mode.has(Ability.SERIAL_DATA) and session.is_dte:
        session.enter(InputMode.CONVERS)


def next_signal(engine: Engine) -> None:
    if engine.band is None:
        raise AllmodeError("Only the practice band knows where its signals are", "Turn the dial.")
    engine.band.next_signal()


def start_lesson(session: "ScreenSession", engine: Engine) -> None:
    if engine.coach is None:
        raise AllmodeError("The lesson needs the practice band", "Press Ctrl-P and type practice.")
    engine.coach.start_lesson()
    take_keyboard(session, Port.HF)
