"""Moving between the panes, and each pane's own keys as actions."""

from collections.abc import Iterable
from functools import partial

from app.actions.registry import Panes, action, declare
from app.aims import Aim
from app.traffic.pane import TABS
from app.tuning import requests
from modem.ports import Port

_TUNING_ACTIONS = (
    ("identify", "What is this?", "Name the mode, speed and tones of a signal"),
    ("accept", "Accept the identified signal", "Change to the mode that copies it"),
    ("snap", "Snap to the strongest signal", "Put the tone markers on it"),
    ("move_markers(10)", "Markers up", "Raise the tones by 10 Hz"),
    ("move_markers(-10)", "Markers down", "Lower the tones by 10 Hz"),
    ("zoom(1)", "Zoom in", "Show less of the band around the markers"),
    ("zoom(-1)", "Zoom out", "Show more of the band"),
    ("contrast", "Hold or free the contrast", "The waterfall sets its own until held"),
    ("other_port", "Tune the other port", "Show HF in place of VHF, or the reverse"),
    ("turn_dial(10)", "Dial up", "Tune the radio, or the practice band, 10 Hz higher"),
    ("turn_dial(-10)", "Dial down", "Tune the radio, or the practice band, 10 Hz lower"),
    ("type_frequency", "Go to a frequency", "Type where the dial is to be"),
)
_PRACTICE_ACTIONS = (
    ("next_signal", "Next practice signal", "Turn the practice dial to near it"),
    ("lesson", "Tuning lesson", "Learn the bargraph on the practice band"),
)
_AIMS_OF_TABS = {
    "band": Aim.SIGNALS,
    "mail": Aim.MAIL,
    "map": Aim.APRS,
    "messages": Aim.APRS,
    "fax": Aim.BROADCASTS,
    "navtex": Aim.BROADCASTS,
    "data": Aim.DEVICES,
}


@action(
    Aim.SIGNALS,
    "Large tuning view",
    "Waterfall, bargraph and scope; again to go back",
    "f4",
    "Tune",
)
def tune(ui: Panes) -> None:
    ui.arrange("" if ui.screen.has_class("large-tuning") and ui.tuning.has_focus else "tuning")


@action(
    Aim.SIGNALS,
    "Read the whole band",
    "List and copy every signal in the HF passband; again to go back",
)
def band(ui: Panes) -> None:
    if ui.screen.has_class("large-band") and ui.traffic.has_focus_within:
        ui.arrange("")
        return
    ui.bridge.run(lambda station: requests.skim(ui.engine, station.radios.hf))
    ui.tuning.show_port(Port.HF)
    ui.arrange("band")


@action(Aim.SIGNALS, "Stop reading the band", "Turn the Band tab off, which frees the processor")
def band_off(ui: Panes) -> None:
    ui.bridge.run(lambda _: ui.engine.skim(False))
    if ui.traffic.tab == "band":
        ui.traffic.open_tab("monitor")
        ui.arrange("")


@action(
    Aim.PRACTICE,
    "Crowded practice stretch",
    "Turn the practice dial to eight signals, and list them",
)
def crowded_stretch(ui: Panes) -> None:
    ui.bridge.run(lambda _: requests.crowded_stretch(ui.engine))
    if ui.engine.band and not ui.screen.has_class("large-band"):
        band(ui)


@action(Aim.SCREEN, "Next tab", "Monitor, Heard, Mail and the others that are in use", "f5", "Tabs")
def next_tab(ui: Panes) -> None:
    if ui.traffic.has_focus_within:
        ui.traffic.action_turn(1)
    else:
        _show_tab(ui.traffic.tab, ui)


@action(Aim.PEOPLE, "Next stream", "Talk on the next connected or free stream", "f6", "Stream")
def next_stream(ui: Panes) -> None:
    ui.streams.talk_on_next()


@action(Aim.SCREEN, "Enlarge the tabs", "Give the middle pane most of the screen; again to go back")
def enlarge_tabs(ui: Panes) -> None:
    ui.traffic.action_enlarge()


@action(
    Aim.SCREEN,
    "Enlarge the terminal",
    "Give the terminal the whole screen; again to go back",
    "f12",
)
def enlarge_terminal(ui: Panes) -> None:
    ui.arrange("" if ui.screen.has_class("large-terminal") else "terminal")


def _show_tab(name: str, ui: Panes) -> None:
    if not ui.screen.has_class("large-traffic"):
        ui.arrange("")
    ui.traffic.open_tab(name, focus=True)


async def _in_pane(name: str, key_action: str, ui: Panes) -> None:
    if name == "tuning":
        ui.arrange("tuning")
    else:
        _show_tab(name, ui)
    await ui.screen.query_one(f"#{name}").run_action(key_action)


def _declare_keys(aim: Aim, name: str, actions: Iterable[tuple[str, str, str]]) -> None:
    for key_action, title, help in actions:
        declare(aim, f"{name} {key_action}", title, help, partial(_in_pane, name, key_action))


for _name, _tab in TABS.items():
    _aim = _AIMS_OF_TABS.get(_name, Aim.WATCH)
    declare(_aim, f"tab {_name}", f"Show {_tab.title}", _tab.summary, partial(_show_tab, _name))
    _declare_keys(_aim, _name, _tab.actions)
_declare_keys(Aim.SIGNALS, "tuning", _TUNING_ACTIONS)
_declare_keys(Aim.PRACTICE, "tuning", _PRACTICE_ACTIONS)
