"""The station's own mailbox."""

from textual.binding import Binding

from app.dialogs.base import Item, Menu, Reader, facts, paragraph
from app.dialogs.letter import Draft, LetterDialog
from app.snapshot import Snapshot
from app.text import neutral
from app.traffic.tab import Tab
from app.widgets.rows import Rows
from app.widgets.spans import Line
from modem.mailbox.box import MailChanged
from modem.mailbox.message import Message


class MessageReader(Reader):
    """Gives the name of what is to be done with the message."""

    keys = (("R", "reply"), ("D", "delete"), ("↑↓", "scroll"), ("Esc", "close"))
    BINDINGS = [Binding("r,R", "dismiss('reply')"), Binding("d,D", "dismiss('delete')")]


class MailTab(Rows[Message], Tab):
    title, summary = "Mail", "Read, write and delete the messages in the mailbox"
    actions = (
        ("write", "Write mail", "Leave a message in this station's mailbox"),
        ("choose", "Read mail", "The message at the cursor"),
        ("reply", "Reply to mail", "The message at the cursor"),
        ("delete", "Delete mail", "The message at the cursor, after asking"),
    )
    BINDINGS = [Binding("w,W", "write"), Binding("r,R", "reply"), Binding("d,D,delete", "delete")]
    keys = (("Enter", "read"), ("W", "write"), ("R", "reply"), ("D", "delete"))

    def __init__(self) -> None:
        super().__init__()
        self._draft = Draft()

    @property
    def remark(self) -> Line:
        unread = self.ui.bridge.snapshot.unread_mail
        return [(f" ●{unread}" * bool(unread), "warning bold")]

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(Snapshot, self._follow_snapshot)
        self.ui.bridge.subscribe(MailChanged, self._follow_mail_changed)

    def _follow_snapshot(self, snapshot: Snapshot) -> None:
        current, messages = self.current, snapshot.mail[::-1]
        if self.has_focus and current and messages != self.items:
            numbers = [message.number for message in messages]
            self.cursor = (
                numbers.index(current.number) if current.number in numbers else self.cursor
            )
        self.show(messages)

    def _follow_mail_changed(self, event: MailChanged) -> None:
        if (message := event.arrived) and self._is_unread(message):
            self.ui.tell(f"New mail from {message.sender}", "See the Mail tab.", "information")

    def when_empty(self) -> str:
        if self.ui.bridge.snapshot.settings["pbbs"]:
            return "The mailbox is empty. Others can leave mail by radio; W writes a message."
        return "The mailbox is closed. PBBS 20 opens it with 20 kB; so does writing, with W."

    def heading(self, width: int) -> Line:
        return [("   No. Date         From   To     Subject", "muted")]

    def row(self, item: Message, width: int) -> Line:
        unread = self._is_unread(item)
        return [
            ("●" if unread else " ", "warning bold"),
            (f"{item.number:5} {item.time:%d %b %H:%M} ", "muted"),
            (f"{neutral(item.sender):7}{neutral(item.to):7}", "primary"),
            (neutral(item.subject[:width]), "bold" * unread),
        ]

    def chosen(self, item: Message) -> None:
        def act(choice: str | None) -> None:
            if choice == "reply":
                self._reply(item)
            elif choice == "delete":
                self._delete(item)

        self.ui.bridge.run(lambda station: station.mailbox.read(station.context, item.number))
        to = f"{item.to} @ {item.at}" if item.at else item.to
        date, text = f"{item.time:%Y-%m-%d %H:%M}", item.text.removeprefix(item.title)
        about = {"From": item.sender, "To": to, "Date": date, "ID": item.message_id}
        head = facts((*about.items(), ("Subject", item.title)))
        reader = MessageReader(f"Message {item.number}", [*head, [], *paragraph(text.lstrip("\n"))])
        self.app.push_screen(reader, act)

    def action_write(self) -> None:
        self.app.push_screen(LetterDialog(self._draft))

    def action_reply(self) -> None:
        if message := self._picked():
            self._reply(message)

    def action_delete(self) -> None:
        if message := self._picked():
            self._delete(message)

    def _picked(self) -> Message | None:
        if self.current is None:
            self.ui.tell("The mailbox is empty", "W writes a message.")
        return self.current

    def _reply(self, message: Message) -> None:
        subject = neutral(message.subject).removeprefix("Re: ")
        self.app.push_screen(LetterDialog(Draft(message.sender, f"Re: {subject}")))

    def _delete(self, message: Message) -> None:
        def delete(sure: bool | None) -> None:
            if sure:
                self.ui.bridge.run(lambda s: s.mailbox.kill(s.context, message.number))

        choices = (Item(False, "Keep it", key="n"), Item(True, "Delete it", key="y"))
        text = f"From {message.sender} to {message.to}: {message.subject[:60]}"
        self.app.push_screen(Menu(f"Delete message {message.number}?", choices, text=text), delete)

    def _is_unread(self, message: Message) -> bool:
        return message.to in self.ui.bridge.snapshot.own_names and not message.read
