"""The top line: who we are, and the lights of both ports."""

from collections.abc import Sequence

from app.snapshot import PortState, Snapshot
from app.widgets.painted import Painted
from app.widgets.spans import Line, Span, spread, width_of
from modem.declaration import Ability
from modem.modes.messaging.events import ConversationsChanged, EmergenciesChanged
from modem.ports import Port

_FULLEST_FIRST = (
    (True, False, False),
    (False, False, False),
    (False, False, True),
    (False, True, True),
)


class FrontPanel(Painted):
    _unread_messages = _emergencies = 0

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(ConversationsChanged, self._follow_conversations_changed)
        self.ui.bridge.subscribe(EmergenciesChanged, self._follow_emergencies_changed)
        self.ui.bridge.subscribe(Snapshot, lambda _: self.redraw())

    def _follow_conversations_changed(self, event: ConversationsChanged) -> None:
        self._unread_messages = event.unread

    def _follow_emergencies_changed(self, event: EmergenciesChanged) -> None:
        self._emergencies = len(event.unseen)

    def paint(self, width: int, height: int) -> Sequence[Line]:
        snapshot = self.ui.bridge.snapshot
        for roomy, short_lights, short_name in _FULLEST_FIRST:
            left = _identity(snapshot, short=short_name) + self._badges(snapshot, short=short_name)
            right = [
                span
                for port, state in zip(Port, snapshot.ports, strict=True)
                for span in _lights(port, state, short=short_lights, roomy=roomy)
            ]
            if width_of(left) + width_of(right) <= width:
                break
        return [spread(left, right, width)]

    def _badges(self, snapshot: Snapshot, *, short: bool) -> list[Span]:
        gate = snapshot.engine.igate
        badges = (
            ("EMERGENCY", "error", self._emergencies),
            ("PRACTICE", "accent", snapshot.engine.practice),
            ("MAIL", "warning", snapshot.unread_mail),
            ("MSG", "warning", self._unread_messages),
            ("IGATE", "success", gate and gate.online),
            ("IGATE?", "warning", gate and not (gate.online or snapshot.engine.practice)),
            ("FAULT", "error", snapshot.faults),
        )
        spans: list[Span] = []
        for word, ink, lit in badges:
            if lit:
                spans += [(" ", ""), (word if short else f" {word} ", f"{ink} bold reverse")]
        return spans


def _identity(snapshot: Snapshot, *, short: bool) -> list[Span]:
    call = snapshot.mycall
    spans = [(f" {call}", "bold") if call else (" NO CALL", "warning bold")]
    if not short:
        spans = [(" allmode ", "primary bold"), *spans, (f" {snapshot.personality}", "muted")]
    if snapshot.unsaved:
        spans.append(("*" if short else " *unsaved", "warning bold"))
    return spans


def _lights(port: Port, state: PortState, *, short: bool, roomy: bool) -> list[Span]:
    status = state.status
    names = [*(("TX", "RX") if short else ("XMIT", "RCV"))]
    names += ("LOCK", "VAL") if state.has(Ability.SYNCHRONOUS) else ("CON", "STA")
    lit = (state.keyed, status.receiving, status.connected != status.blinked, status.pending)
    spans = [(f"{'   ' * roomy} {port.name} ", "primary bold" if state.has_audio else "muted")]
    for name, on, ink in zip(names, lit, ("error", "success", "success", "warning"), strict=True):
        spans += [(f" {name} " if roomy else name, f"{ink} bold reverse" if on else "muted")]
        spans += [(" ", "")]
    return [*spans, (f"{status.label} ", "bold" if state.has_audio else "muted")]
