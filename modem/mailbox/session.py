"""The dialogue with one visitor to the mailbox: bytes in, lines out."""

import re
from collections.abc import Callable

from modem.codes.callsign import Call
from modem.errors import AllmodeError
from modem.mailbox import forwarding, wording
from modem.mailbox.box import MailContext, own_name, own_names
from modem.mailbox.draft import END_OF_TEXT, Draft, is_end
from modem.mailbox.message import EVERYONE, HEADER_BYTES, Message
from modem.settings.kinds import abbreviates

LONGEST_COMMAND = 256
MOST_MISTAKES = 10  # in a row
MOST_DISCARDED_BYTES = 8192  # of a message that has been refused
MOST_BACKLOG_BYTES = 65_536


class Session:
    """With no `caller` the visitor is the operator, at the keyboard.

    `say` gets lines that end in a carriage return. While `may_speak` is false, input waits for
    `resume`. Raises `AllmodeError` if the mailbox already has a visitor.
    """

    def __init__(
        self,
        context: MailContext,
        caller: Call | None,
        say: Callable[[bytes], object],
        *,
        may_speak: Callable[[], bool] = lambda: True,
    ) -> None:
        self._context, self._box, self._settings = context, context.mailbox, context.settings
        if self._box.session:
            raise AllmodeError("PBBS BUSY", "Wait for the caller, or use PBDISCONNECT.")
        self.closed = False
        self._name = caller.base if caller else own_name(context.settings)
        self._is_operator = not caller or caller.base in {
            c.base for c in context.settings.mycall if c
        }
        self._write, self._may_speak = say, may_speak
        self._input = bytearray()
        self._draft: Draft | None = None
        self._bbs: forwarding.Forwarder | None = None
        self.is_forwarding = False  # the caller may take a prompt for a receipt
        self._mistakes = 0
        self._after_return = self._mid_line = self._waiting_for_disk = self._running = False
        self._box.session = self
        if caller:
            self._say(forwarding.SYSTEM_ID)
        self._prompt(*wording.greeting(context.settings))

    @property
    def backlog(self) -> int:
        return len(self._input)

    def feed(self, data: bytes) -> None:
        if self.closed or not data:
            return
        fresh = data.removeprefix(b"\n") if self._after_return else data
        self._after_return = data.endswith(b"\r")
        self._input += re.sub(rb"\r?\n", b"\r", fresh)
        self.resume()
        if self.backlog > MOST_BACKLOG_BYTES:
            self.close(wording.TOO_MUCH)

    def resume(self) -> None:
        if self._running:
            return
        self._running = True
        try:
            while not (self.closed or self._waiting_for_disk) and self._may_speak():
                if not self._take_line():
                    break
        finally:
            self._running = False

    def close(self, why: str = "") -> None:
        """A message that was not finished is not kept."""
        if not self.closed:
            if why:
                self._say(f"{self._safely(why)} - DISCONNECTING")
            self.closed, self._box.session = True, None
            self._input.clear()

    def _take_line(self) -> bool:
        """A line too long to hold is dealt with in pieces."""
        if self._bbs and self._draft and self._input == END_OF_TEXT and not self._mid_line:
            self._input += b"\r"  # LinBPQ sends none
        end = self._input.find(b"\r", 0, LONGEST_COMMAND + 1)
        if end < 0 and len(self._input) <= LONGEST_COMMAND:
            return False
        piece = bytes(self._input[: end + 1 if end >= 0 else LONGEST_COMMAND])
        del self._input[: len(piece)]
        continues, self._mid_line = self._mid_line, end < 0
        if self._draft:
            self._take_text(self._draft, piece, whole=not (continues or self._mid_line))
        elif continues and not self._mid_line:
            self._prompt()
        elif self._mid_line and self._bbs:
            self.close(wording.LINE_TOO_LONG)
        elif self._mid_line:
            self._complain(wording.LINE_TOO_LONG, prompt=False)
        else:
            self._obey(piece.decode("ascii", "replace").strip().upper())
        return True

    def _obey(self, line: str) -> None:
        word, rest = re.split("(?![A-Z])", line, maxsplit=1)
        number = rest.lstrip(" #")
        is_number = re.fullmatch("[0-9]{1,9}", number)
        if abbreviates(line, "Bye") or line == "F>":  # a BBS asks for our mail: there is none
            self.close()
        elif not self._bbs and (bbs := forwarding.Forwarder.introduced_by(line)):
            self._bbs, self.is_forwarding = bbs, True
            self._answer()
        elif not line or line[0] in "[;*":  # a remark: a prompt would put a BBS out of step
            self._complain(prompt=not self._bbs)
        elif line == "?" or abbreviates(word, "Help"):
            self._answer(*wording.HELP)
        elif abbreviates(word, "List"):
            readable = filter(self._may_read, self._box.messages)
            self._answer(*wording.listing(readable, self._box, self._settings))
        elif is_number and abbreviates(word, "Read"):
            self._with_message(int(number), self._may_read, self._read)
        elif is_number and abbreviates(word, "Kill"):
            self._with_message(int(number), self._may_kill, self._kill)
        elif draft := Draft.begun_by(line):
            self._begin(draft, line)
        elif re.match("S[A-Z]? " if self._bbs else "S.*<", line):  # an offer that we cannot read
            self.is_forwarding = True
            self._refuse_offer(line, wording.NOT_UNDERSTOOD)
        elif self._bbs:
            self.close(wording.NOT_UNDERSTOOD)
        else:
            self._complain(wording.NOT_UNDERSTOOD)

    def _may_read(self, message: Message) -> bool:
        is_own = self._settings.behaviour.sender_may_read_mail and message.sender == self._name
        return self._is_operator or is_own or message.to in (self._name, EVERYONE)

    def _may_kill(self, message: Message) -> bool:
        is_addressee = message.to == self._name != EVERYONE
        return self._is_operator or is_addressee or message.sender == self._name

    def _with_message(
        self, number: int, may: Callable[[Message], bool], act: Callable[[Message], None]
    ) -> None:
        message = next((each for each in self._box.messages if each.number == number), None)
        if message and may(message):
            act(message)
        else:
            self._complain(wording.NOT_YOURS if message else wording.NOT_FOUND)

    def _read(self, message: Message) -> None:
        self._box.read(self._context, message.number, "" if self._is_operator else self._name)
        self._say(wording.heading(message, self._settings))
        self._write(message.body)
        self._answer()

    def _kill(self, message: Message) -> None:
        def killed(outcome: Message | AllmodeError) -> None:
            if isinstance(outcome, Message):
                self._answer(wording.heading(outcome, self._settings), wording.DELETED)
            else:
                self._answer(wording.DISK_FAILED)
            self._disk_answered()

        self._waiting_for_disk = True
        self._box.kill(self._context, message.number, killed)

    def _begin(self, draft: Draft, offer: str) -> None:
        settings = self._settings
        self.is_forwarding = bool(self._bbs) or draft.is_forwarded
        if not draft.to and settings.behaviour.unaddressed_mail_is_ours:
            draft.to = own_name(settings)
        if not draft.to:
            self._refuse_offer(offer, wording.NOT_UNDERSTOOD)
        elif self._bbs and self._box.has_stored(draft.message_id):
            self._answer(forwarding.ALREADY_STORED)
        elif not (settings.thirdparty or self._is_operator or draft.to in own_names(settings)):
            self._refuse_offer(offer, wording.NO_THIRD_PARTY)
        elif not self._box.may_fit(draft.message_id, settings):
            self._refuse_offer(offer, wording.FULL)
        else:
            self._draft = draft
            invitation = self._safely(wording.invitation(settings))
            self._say(self._bbs.accept(invitation) if self._bbs else invitation)

    def _take_text(self, draft: Draft, piece: bytes, *, whole: bool) -> None:
        ends = whole and is_end(piece)
        ends_any_line = self._bbs or self._settings.behaviour.ctrl_z_ends_any_line
        if ends:
            piece = b""
        elif ends_any_line and piece.endswith(END_OF_TEXT + b"\r"):
            ends, piece = True, piece[:-2]
        if draft.refused:
            draft.discarded += len(piece)
        elif HEADER_BYTES + len(draft.body) + len(piece) <= self._box.free_bytes(self._settings):
            draft.body += piece
        else:
            draft.refused = True
            self._box.note_overflow(draft.message_id, self._settings)
            self._turn_down(wording.FULL, prompt=False)
        if draft.discarded > MOST_DISCARDED_BYTES:
            self.close(wording.TOO_MUCH)
        elif ends:
            self._draft = None
            self._finish(draft)

    def _finish(self, draft: Draft) -> None:
        def saved(outcome: Message | AllmodeError) -> None:
            if isinstance(outcome, Message):
                self._answer(wording.SAVED)
            else:
                self._turn_down(wording.NOT_STORED)
            self._disk_answered()

        if draft.refused:
            self._prompt(wording.FULL)
            return
        if self._box.has_stored(draft.message_id):
            self._answer(wording.DUPLICATE)
            return
        self._waiting_for_disk = True
        try:
            self._box.add(
                self._context,
                draft.to,
                bytes(draft.body),
                saved,
                sender=draft.sender or self._name,
                kind=draft.kind,
                at=draft.at,
                has_title=self.is_forwarding,
                message_id=draft.message_id,
            )
        except AllmodeError:
            self._waiting_for_disk = False
            self._turn_down(wording.FULL)

    def _disk_answered(self) -> None:
        self._waiting_for_disk = False
        self.resume()

    def _refuse_offer(self, offer: str, why: str) -> None:
        if self._bbs and (answer := self._bbs.defer(offer, why)):
            self._prompt(answer)
        else:
            self._turn_down(why)

    def _turn_down(self, why: str, *, prompt: bool = True) -> None:
        if self.is_forwarding:
            self.close(why)  # a BBS takes the next prompt as a receipt, and deletes its copy
        else:
            self._complain(why, prompt=prompt)

    def _safely(self, line: str) -> str:
        return forwarding.no_receipt(line) if self.is_forwarding else line

    def _complain(self, *lines: str, prompt: bool = True) -> None:
        self._mistakes += 1
        self._say(*lines)
        if self._mistakes >= MOST_MISTAKES:
            self.close(wording.TOO_MANY_MISTAKES)
        elif prompt:
            self._prompt()

    def _answer(self, *lines: str) -> None:
        self._mistakes = 0
        self._prompt(*lines)

    def _prompt(self, *lines: str) -> None:
        self._say(*lines, wording.prompt(self._box, self._settings))

    def _say(self, *lines: str) -> None:
        if lines and not self.closed:
            self._write("".join(f"{line}\r" for line in lines).encode(errors="replace"))
