"""The unit's messages about links. Programs match on these words."""

from datetime import datetime

from modem.ax25.states import Reason
from modem.commands.actions.link import far_call
from modem.commands.actions.system import stamp
from modem.modes.packet.events import ConnectRefused, LinkChanged
from modem.settings.model import Settings

BELLS = "\a\a\a"
CONNECTING_REASONS = (Reason.ANSWERED, Reason.ACCEPTED)


def link_messages(event: LinkChanged, settings: Settings, now: datetime) -> list[str]:
    status, reason = event.status, event.reason
    time = f" [{stamp(settings, now)}]" * settings.cstamp
    bells = BELLS * (settings.ring and (settings.speaks_pk232 or reason is Reason.ACCEPTED))
    if reason in CONNECTING_REASONS:
        return [f"*** CONNECTED to {status.route}{time}{bells}"]
    if reason in (Reason.FRMR_SENT, Reason.FRMR_RECEIVED):
        way = "sent" if reason is Reason.FRMR_SENT else "received"
        return [f"*** FRMR {way}: {event.detail.hex().upper()}"]
    if not status.idle:
        return []
    causes = {Reason.RETRIES: "retry count exceeded", Reason.BUSY: f"{far_call(status)} busy"}
    lines = (
        causes.get(reason, ""),
        f"{status.queued} bytes not acknowledged" * bool(status.queued and not event.in_reply),
        "DISCONNECTED" + f": {far_call(status)}" * (not settings.bbsmsgs) + time + bells,
    )
    return [f"*** {line}" for line in lines if line]


def refusal_message(event: ConnectRefused) -> str:
    return f"*** connect request: {event.caller}"
