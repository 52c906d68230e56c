"""APRS messages at `cmd:`."""

from modem.commands.command import Action
from modem.commands.console import Console
from modem.modes.messaging.events import State, TextMessage, one_line

_LISTED = 20


def send(console: Console, argument: str) -> None:
    to, _, text = argument.partition(" ")
    console.station.messenger.send(to, text, console.stream.port)
    console.say(_line(console.station.messenger.conversations.messages[-1]))


def show(console: Console, argument: str) -> None:
    """The latest and all that are unread, or one whole conversation."""
    conversations = console.station.messenger.conversations
    everything = conversations.messages
    messages = [each for each in everything[:-_LISTED] if each.state is State.UNREAD]
    messages += everything[-_LISTED:]
    if argument:
        messages = conversations.of(argument.upper())
    for message in messages:
        console.say(_line(message))
    for correspondent in {each.correspondent for each in messages}:
        conversations.mark_read(correspondent)
    if not messages:
        console.say("No APRS messages")


def cancel(console: Console, argument: str) -> None:
    console.say(f"{console.station.messenger.cancel(argument.upper())} cancelled")


def _line(message: TextMessage) -> str:
    way = "To" if message.is_ours else "From"
    mark = "" if message.state is State.READ else f" [{message.progress}]"
    text = one_line(message.text)
    return f"{message.time:%d %b %H:%M} {way} {message.correspondent}: {text}{mark}"


MESSAGE_COMMANDS = (
    Action("APRSSend", "Send an APRS message until it is acknowledged", send, "call text"),
    Action("APRSList", "List the latest APRS messages, or one conversation", show, "[call]"),
    Action("APRSCancel", "Stop repeating APRS messages, or those to one station", cancel, "[call]"),
)
