"""Actions that send, capture or run a file."""

from pathlib import Path

from app.actions.registry import Panes, action
from app.aims import Aim
from app.dialogs.base import Item, Menu
from app.dialogs.files import FileChooser, ask_for_content
from modem.engine.events import TransferProgress
from modem.errors import AllmodeError
from modem.events import Notice
from modem.station import Station


@action(
    Aim.MAIL, "Send a text file", "On the stream in use, with line ends as packet stations expect"
)
async def send_text_file(ui: Panes) -> None:
    await _send(ui, text=True)


@action(Aim.MAIL, "Send a binary file", "On the stream in use, byte for byte")
async def send_binary_file(ui: Panes) -> None:
    await _send(ui, text=False)


@action(Aim.MAIL, "Send a file by YAPP", "To a BBS or a terminal program, on the stream in use")
async def send_by_yapp(ui: Panes) -> None:
    from modem.engine.storage.yapp import send_file

    stream = ui.terminal.stream
    note = " An FBB mailbox must first be told YU and the file's name."
    if path := await _file_to_send(ui, "Send a file by YAPP", note):
        ui.bridge.run(lambda station: send_file(station, stream, path))


@action(Aim.MAIL, "Accept or refuse a file", "One that another station offers by YAPP")
async def answer_offer(ui: Panes) -> None:
    from modem.engine.storage.yapp import YappReceiver

    def first_offer(station: Station) -> tuple[YappReceiver, TransferProgress]:
        for receiver in station.attached(YappReceiver):
            if receiver.offer:
                return receiver, receiver.offer
        raise AllmodeError("No file is on offer", "Ask the other station to send one by YAPP.")

    if not (found := await ui.bridge.ask(first_offer)):
        return
    receiver, offer = found
    text = f"{offer.name}, {offer.total} bytes, would be saved in {receiver.folder}"
    choices = (Item(True, "Accept it", key="y"), Item(False, "Refuse it", key="n"))
    accept = await ui.ask(Menu(f"A file from {offer.detail}", choices, text=text))
    if accept is not None:
        ui.bridge.run(lambda _: receiver.decide(offer, accept=accept))


def watch_for_files(ui: Panes) -> None:
    def watch(station: Station) -> None:
        from modem.engine.storage.yapp import watch_for_offers

        watch_for_offers(station, ui.engine.home / "received")

    ui.bridge.run(watch)


@action(Aim.MAIL, "Stop sending or receiving the file", "Frames that are on their way still go out")
def stop_sending_file(ui: Panes) -> None:
    from modem.engine.storage.transfer import FileSender
    from modem.engine.storage.yapp import YappReceiver, YappSender

    def stop(station: Station) -> None:
        kinds = (FileSender, YappSender, YappReceiver)
        if not (transfers := [each for each in station.listeners if isinstance(each, kinds)]):
            raise AllmodeError("No file is being sent or received")
        for transfer in transfers:
            transfer.stop()

    ui.bridge.run(stop)


@action(Aim.MAIL, "Capture to a file, or stop", "Keep everything that arrives on the stream in use")
async def capture(ui: Panes) -> None:
    from modem.engine.storage.transfer import Capture

    stream = ui.terminal.stream

    def stop(station: Station) -> bool:
        running = [each for each in station.attached(Capture) if each.stream == stream]
        for each in running:
            each.stop()
        return bool(running)

    if not await ui.bridge.ask(stop):
        start = Path.cwd() / f"capture-{stream.letter}-{stream.port.name}.txt".lower()
        text = f"What arrives on {stream} is added to the end of this file."
        if path := await ui.ask(FileChooser("Capture", text, start=start)):
            ui.bridge.run(lambda station: Capture(station, stream, path))


@action(Aim.SET_UP, "Run a command file", "One command on each line, as typed at cmd:")
async def run_commands(ui: Panes) -> None:
    from modem import run_script

    def run(station: Station, content: bytes) -> None:
        run_script(station, content)
        station.emit(Notice("The command file has been run", severity="information"))

    text = "The first mistake stops it, and its line is named."
    if content := await ask_for_content(ui, "Run a command file", text):
        ui.bridge.run(lambda station: run(station, content))


async def _file_to_send(ui: Panes, heading: str, note: str = "") -> Path | None:
    """A stream that cannot take a file is refused before the operator looks for one."""
    from modem.engine.storage.transfer import require_free

    stream = ui.terminal.stream

    def is_free(station: Station) -> bool:
        require_free(station, stream)
        return True

    if not await ui.bridge.ask(is_free):
        return None
    return await ui.ask(FileChooser(heading, f"It goes out on stream {stream}.{note}"))


async def _send(ui: Panes, *, text: bool) -> None:
    from modem.engine.storage.transfer import FileSender

    stream = ui.terminal.stream
    if path := await _file_to_send(ui, f"Send a {'text' if text else 'binary'} file"):
        ui.bridge.run(lambda station: FileSender(station, stream, path, text=text))
