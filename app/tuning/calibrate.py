"""CALIBRATE as a screen: send test tones, or measure the ones received."""

from collections.abc import Callable, Iterable

from textual.binding import Binding
from textual.widget import Widget

from app.dialogs.base import Dialog
from app.tuning.meters import level_meter
from app.widgets.painted import Caption
from app.widgets.spans import Line, key_hints, wrapped
from modem.declaration import Ability
from modem.dsp.tuning.meter import Reading
from modem.errors import AllmodeError
from modem.mode_table import RESTING_MODE
from modem.modes.calibrate import FULL_SCALE, BalanceMeasured, CalibrateMode, Pattern
from modem.ports import Port
from modem.station import Station

_BAR_WIDTH, _LEVEL_STEP, _HEIGHT = 40, 5, 11
_SENDING = {"square": "both tones in turn", "mark": "the mark tone", "space": "the space tone"}
_HOW_TO_SET = (
    "On FM, raise the level until the tones grow no louder in another receiver, then halve it. "
    "On SSB, keep it just below where the radio's ALC begins to act."
)


class CalibrateDialog(Dialog[None]):
    """The port goes back to its mode when this closes."""

    keys = (("P", "other port"), ("Esc", "close"))
    BINDINGS = [
        Binding("t,T", "send('square')"),
        Binding("m,M", "send('mark')"),
        Binding("s,S", "send('space')"),
        Binding("r,R", "listen"),
        Binding("up,plus", f"level({_LEVEL_STEP})"),
        Binding("down,minus", f"level(-{_LEVEL_STEP})"),
        Binding("p,P", "other_port"),
        Binding("x,X", "dismiss(None)"),
    ]

    def __init__(self, port: Port) -> None:
        super().__init__("Calibrate")
        self._port = port
        self._mode_before = ""
        self._refusal = ""
        self._panel = Caption()
        self._panel.styles.height = _HEIGHT

    def contents(self) -> Iterable[Widget]:
        return (self._panel,)

    def on_mount(self) -> None:
        self.ui.bridge.run(self._take_port)
        self.set_interval(0.2, self.look)

    def on_unmount(self) -> None:
        self.ui.bridge.run(self._give_back)

    def action_send(self, pattern: Pattern) -> None:
        def send(mode: CalibrateMode) -> None:
            mode.pattern = pattern
            mode.key(True)

        self._on_mode(send)

    def action_listen(self) -> None:
        self._on_mode(lambda mode: mode.key(False))

    def action_level(self, step: int) -> None:
        def change(mode: CalibrateMode) -> None:
            level = mode.settings.xmitlvl[mode.port] + step
            mode.settings.set("xmitlvl", min(max(level, 1), 100), mode.port)

        self._on_mode(change)

    def action_other_port(self) -> None:
        def swap(station: Station) -> None:
            self._give_back(station)
            self._port = self._port.other
            self._take_port(station)

        self.ui.bridge.run(swap)

    async def look(self) -> None:
        width = self._panel.size.width
        if lines := await self.ui.bridge.ask(self._describe):
            self._panel.say(*(row for line in lines for row in wrapped(line, width)))

    # The rest runs on the engine's thread.

    def _on_mode(self, request: Callable[[CalibrateMode], object]) -> None:
        def make(station: Station) -> None:
            if not self._mode_before:
                raise AllmodeError(self._refusal)
            request(station.mode(self._port, CalibrateMode))

        self.ui.bridge.run(make)

    def _take_port(self, station: Station) -> None:
        mode = station.radios[self._port].mode
        if mode.has(Ability.PACKET) and mode.status().connected:
            self._refusal = f"{self._port.name} has a connection up. Disconnect first."
        else:
            self._mode_before = mode.name
            station.set_mode(self._port, "calibrate")

    def _give_back(self, station: Station) -> None:
        name, self._mode_before = self._mode_before, ""
        if name:
            station.set_mode(self._port, RESTING_MODE if name == "calibrate" else name)

    def _describe(self, station: Station) -> list[Line]:
        mode = station.radios[self._port].mode
        if not isinstance(mode, CalibrateMode):
            return [[(self._refusal, "warning bold")]]
        tones = " and ".join(f"{tone:.0f}" for tone in mode.tones)
        level = mode.settings.xmitlvl[mode.port]
        keys = [("T", "send both tones"), ("M", "mark"), ("S", "space"), ("R", "receive")]
        return [
            [(f"{mode.port.name}  ", "bold"), (f"{tones} Hz, transmit level {level}%", "")],
            key_hints([*keys, ("↑↓", "level")]),
            [],
            *(_sending(mode) if mode.keyed else _measuring(mode.balance)),
        ]


def _sending(mode: CalibrateMode) -> list[Line]:
    return [
        [(" XMIT ", "error bold reverse"), (f" Sending {_SENDING[mode.pattern]}", "bold")],
        [],
        [(_HOW_TO_SET, "")],
    ]


def _measuring(balance: BalanceMeasured | None) -> list[Line]:
    if balance is None:
        return [[("Listening…", "muted")]]
    ink = "success" if balance.balanced else "warning"

    def bar(name: str, strength: int) -> Line:
        lit = round(strength / FULL_SCALE * _BAR_WIDTH)
        marks = [("━" * lit, ink), ("╌" * (_BAR_WIDTH - lit), "faint")]
        return [(f"{name:6}", "muted"), *marks, (f" {strength}", "")]

    return [
        bar("mark", balance.mark),
        bar("space", balance.space),
        level_meter(Reading(peak_db=balance.peak_db, level=balance.level)),
        [],
        [(balance.advice, f"{ink} bold")],
        [(f"Equal tones read {FULL_SCALE // 2} each.", "muted")],
    ]
