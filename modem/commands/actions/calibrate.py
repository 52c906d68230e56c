"""The two CALIBRATE dialogues."""

from modem.commands.actions.link import require_no_links
from modem.commands.command import NEED_MYCALL
from modem.commands.console import Console, Dialogue, InputMode, home_port
from modem.events import Event
from modem.mode_table import RESTING_MODE
from modem.modes.calibrate import BalanceMeasured, CalibrateMode
from modem.ports import Port


class _Calibration(Dialogue):
    takes_keys = True

    def __init__(self, console: Console, port: Port) -> None:
        super().__init__(console)
        require_no_links(console)
        self._radio = console.station.radios[port]
        before = self._radio.mode.name
        self._afterwards = RESTING_MODE if before == CalibrateMode.name else before
        self._radio.set_mode(CalibrateMode.name)
        self.mode = console.station.mode(port, CalibrateMode)

    def key(self, on: bool) -> None:
        if on and not self._radio.transmitter.permitted:
            self.console.say(NEED_MYCALL)
        else:
            self.mode.key(on)

    def tick(self) -> None:
        if self._radio.mode is not self.mode:
            self.console.enter(InputMode.COMMAND)

    def end(self) -> None:
        if self._radio.mode is self.mode:
            self._radio.set_mode(self._afterwards)


class _Balance(_Calibration):
    """The KAM's: T sends both tones and R measures them, each until a key is pressed."""

    _doing: str
    _advice: str

    def __init__(self, console: Console) -> None:
        super().__init__(console, Port.VHF)
        self._menu()

    def answer(self, text: str) -> None:
        if self._doing:
            self.key(False)
            self._menu()
        elif text.upper() == "X":
            self.console.enter(InputMode.COMMAND)
        elif text.upper() in ("R", "T"):
            self._doing = text.upper()
            self.key(self._doing == "T")

    def on_event(self, event: Event) -> None:
        if isinstance(event, BalanceMeasured) and self._doing == "R":
            advice = event.advice * (event.advice != self._advice)
            self._advice = event.advice
            self.console.say(f"{event.space}/{event.mark}  {advice}".rstrip())

    def tick(self) -> None:
        if self._doing == "T" and not self.mode.keyed:
            self._menu()
        super().tick()

    def _menu(self) -> None:
        self._doing = self._advice = ""
        self.console.say("Calibrate Mode Press R, T, or X")


class _Tones(_Calibration):
    """The PK-232's: steady or alternating tones."""

    def __init__(self, console: Console) -> None:
        super().__init__(console, home_port(console.settings))
        self.mode.pattern = "mark"
        console.say("K keys, SPACE changes tone, H changes shift, D alternates, Q quits")
        self._report()

    def answer(self, text: str) -> None:
        mode = self.mode
        match text.upper():
            case "Q":
                self.console.enter(InputMode.COMMAND)
                return
            case "K":
                self.key(not mode.keyed)
            case "H":
                mode.wide = not mode.wide
            case " ":
                mode.pattern = "space" if mode.pattern == "mark" else "mark"
            case "D":
                mode.pattern = "mark" if mode.pattern == "dotting" else "dotting"
            case _:
                return
        self._report()

    def _report(self) -> None:
        mode = self.mode
        mark, space = (f"{tone:.0f}" for tone in mode.tones)
        hertz = {"mark": mark, "space": space}.get(mode.pattern, f"{mark}/{space}")
        self.console.say(f"{mode.pattern.upper()} {hertz} Hz, PTT {'ON' if mode.keyed else 'OFF'}")


def balance(console: Console) -> None:
    console.begin(_Balance(console))


def tones(console: Console) -> None:
    console.begin(_Tones(console))
