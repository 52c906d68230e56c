"""What the unit says and does when it is switched on or reset."""

from contextlib import suppress

from modem.codes.callsign import Call
from modem.commands.actions.system import banner
from modem.commands.console import Dialogue, InputMode
from modem.commands.interpreter import execute
from modem.commands.personality import personality
from modem.errors import AllmodeError
from modem.host.terminal.session import Session
from modem.modes.keyboard import KeyboardMode
from modem.settings.groups.terminal import Custom


class AskCall(Dialogue):
    """A program that sends its commands without looking is understood as well."""

    prompt = "ENTER YOUR CALLSIGN =>"

    def answer(self, text: str) -> None:
        session, word = self.console, text.strip()
        session.enter(InputMode.COMMAND)
        if not word.isalpha() or not personality(session.settings.personality).find(word):
            with suppress(AllmodeError):
                session.settings.set("mycall", Call.parse(word))
                return
        execute(session, text)

    def tick(self) -> None:
        if any(self.console.settings.mycall):
            self.console.enter(InputMode.COMMAND)


def sign_on(session: Session, *, ask_call: bool = False) -> None:
    settings, hf = session.settings, session.station.radios.hf.mode
    session.say(banner(settings))
    if not session.is_dte:
        return
    if ask_call and not any(settings.mycall) and not settings.speaks_pk232:
        session.begin(AskCall(session))
    elif settings.pmode != "NONE" and isinstance(hf, KeyboardMode):
        session.enter(InputMode.KEYBOARD)
        session.say(f"-{hf.banner}-")
    elif settings.custom & Custom.RESUMES_LAST_MODE:
        session.enter(InputMode[settings.last_input])
