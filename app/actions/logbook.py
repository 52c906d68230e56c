"""The log of contacts."""

from datetime import UTC, datetime

from app.actions.registry import Panes, action
from app.aims import Aim
from app.snapshot import PortState, Snapshot
from modem.codes.contact import calls_in, report, sender
from modem.declaration import Ability
from modem.host.terminal.output import Tag
from modem.ports import Port


@action(
    Aim.PEOPLE,
    "Log the contact",
    "Add the station to your ADIF log, filled in from the copy",
    "ctrl+l",
)
async def log_contact(ui: Panes) -> None:
    from app.dialogs.contact import ContactDialog
    from modem.codes.adif import Contact

    snapshot, terminal = ui.bridge.snapshot, ui.terminal
    port, call = terminal.stream.port, their_call(ui)
    mycall = snapshot.settings["mycall"][port]
    draft = Contact(
        call,
        datetime.now(UTC),
        _mode(snapshot.ports[port]),
        _hertz(snapshot, port),
        report(terminal.shown(Tag.SENT, Tag.TYPED), call),
        report(terminal.shown(Tag.LINK, Tag.RECEIVED), call),
        mycall=mycall.base if mycall else "",
    )
    practice = snapshot.engine.practice
    await ui.ask(ContactDialog(draft, practice=practice, worked_before=call in snapshot.logged))


def their_call(ui: Panes) -> str:
    """The other station on the stream in use; empty if nothing shows who that is."""
    snapshot, terminal = ui.bridge.snapshot, ui.terminal
    link = snapshot.streams.get(terminal.stream)
    if link and link.route and not link.idle:
        return link.route.destination.base
    if snapshot.ports[terminal.stream.port].has(Ability.PACKET):
        lines = terminal.shown(Tag.LINK).split("\n")
        if linked := [call for line in lines for call in calls_in(f"{line}\n")[:1]]:
            return linked[-1]
    # The practice station's call has no digit, so it would never be picked out of the text.
    return (
        sender(terminal.shown(Tag.RECEIVED), snapshot.mycall) or "ECHO" * snapshot.engine.practice
    )


def _mode(state: PortState) -> str:
    """The front panel's word, if it is the mode's name or a variety of it, as PSK63 is."""
    name, word = state.mode.upper(), state.status.label.partition(" ")[0]
    return word if word.startswith(name.rstrip("0123456789")) else name


def _hertz(snapshot: Snapshot, port: Port) -> int | None:
    """On the air: that of the carrier, or of the mark tone."""
    radio, tones = snapshot.engine.ports[port], snapshot.ports[port].status.tones
    if radio.dial_hz is None:
        return None
    way = {"USB": 1, "LSB": -1}.get(radio.sideband, 0)
    return radio.dial_hz + way * round(tones[0] if tones else 0)
