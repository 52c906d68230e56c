"""The operator's way into the mailbox."""

from modem.codes.callsign import Route
from modem.commands.actions import link
from modem.commands.command import Refusal
from modem.commands.console import Console, Dialogue, InputMode
from modem.errors import AllmodeError
from modem.mailbox import wording
from modem.mailbox.box import Mailbox, address
from modem.mailbox.message import Message
from modem.mailbox.session import Session
from modem.settings.compound import PATH
from modem.settings.kinds import BadValue, Number

_MESSAGE_NUMBER = Number(0, 999_999_999)


def _open_mailbox(console: Console) -> Mailbox:
    if not console.settings.pbbs:
        raise Refusal("PBBS NOT ENABLED", "Give the mailbox a size, as in PBBS 20.")
    return console.station.mailbox


def list_messages(console: Console) -> None:
    box = _open_mailbox(console)
    for line in wording.listing(box.messages, box, console.settings):
        console.say(line)


def read(console: Console, argument: str) -> None:
    message = _open_mailbox(console).read(console.station.context, _MESSAGE_NUMBER.parse(argument))
    for line in (wording.heading(message, console.settings), *message.text.splitlines()):
        console.say(line)


def kill(console: Console, argument: str) -> None:
    box, number = _open_mailbox(console), _MESSAGE_NUMBER.parse(argument)

    def killed(outcome: Message | AllmodeError) -> None:
        console.waiting_for_disk -= 1
        if isinstance(outcome, Message):
            console.say(wording.heading(outcome, console.settings))
            console.say(wording.DELETED)

    box.get(number)
    console.waiting_for_disk += 1
    box.kill(console.station.context, number, killed)


def send(console: Console, argument: str) -> None:
    box = _open_mailbox(console)
    to, comma, text = argument.partition(",")
    if not comma:
        remedy = "Write it as PBSEND N0CALL,your text."
        raise BadValue("A comma must follow the call sign", remedy, len(to.partition(" ")[0]))
    try:
        address(to)
    except AllmodeError as error:
        raise BadValue(error.cause, error.remedy) from None

    def saved(outcome: Message | AllmodeError) -> None:
        console.waiting_for_disk -= 1

    box.add(console.station.context, to, text.lstrip(" "), saved)
    console.waiting_for_disk += 1


def hang_up(console: Console) -> None:
    if session := console.station.mailbox.session:
        session.close()


class _Visit(Dialogue):
    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._session = Session(console.station.context, None, self._say)

    def answer(self, text: str) -> None:
        self._session.feed(text.encode() + b"\r")
        self.tick()

    def tick(self) -> None:
        if self._session.closed:
            self.console.enter(InputMode.COMMAND)

    def end(self) -> None:
        self._session.close()

    def _say(self, data: bytes) -> None:
        for line in data.splitlines():
            self.console.say(line.decode(errors="replace"))


class _CallAtHome(_Visit):
    def __init__(self, console: Console) -> None:
        if console.station.mailbox.session:
            raise Refusal("PBBS BUSY", "Wait for the caller, or use PBDISCONNECT.")
        console.say(f"*** CONNECTED to {console.settings.mypbbs}")
        super().__init__(console)

    def end(self) -> None:
        super().end()
        self.console.say("*** DISCONNECTED")


def connect(console: Console, argument: str) -> None:
    """A call straight to our own mailbox cannot go by radio, as we do not hear ourselves."""
    name = console.settings.mypbbs
    if name and console.settings.pbbs and PATH.parse(argument) == Route(name):
        console.begin(_CallAtHome(console))
    else:
        link.connect(console, argument)


def log_on(console: Console) -> None:
    link.require_no_links(console)
    if not console.settings.pbbs:
        console.say("MAILDROP is OFF: mail can be read, but none can be left")
    console.begin(_Visit(console))
