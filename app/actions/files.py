"""Actions that send, capture or run a file."""

from pathlib import Path

from app.actions.registry import Panes, action
from app.dialogs.files import FileChooser, ask_for_content
from modem.errors import AllmodeError
from modem.events import Notice
from modem.station import Station


@action("Send a text file", "On the stream in use, with line ends as packet stations expect")
async def send_text_file(ui: Panes) -> None:
    await _send(ui, text=True)


@action("Send a binary file", "On the stream in use, byte for byte")
async def send_binary_file(ui: Panes) -> None:
    await _send(ui, text=False)


@action("Stop sending the file", "What is already queued still goes out")
def stop_sending_file(ui: Panes) -> None:
    from modem.engine.storage.transfer import FileSender

    def stop(station: Station) -> None:
        if not (senders := list(station.attached(FileSender))):
            raise AllmodeError("No file is being sent")
        for sender in senders:
            sender.stop()

    ui.bridge.run(stop)


@action("Capture to a file, or stop", "Keep everything that arrives on the stream in use")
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


@action("Run a command file", "One command on each line, as typed at cmd:")
async def run_commands(ui: Panes) -> None:
    from modem import run_script

    def run(station: Station, content: bytes) -> None:
        run_script(station, content)
        station.emit(Notice("The command file has been run", severity="information"))

    text = "The first mistake stops it, and its line is named."
    if content := await ask_for_content(ui, "Run a command file", text):
        ui.bridge.run(lambda station: run(station, content))


async def _send(ui: Panes, *, text: bool) -> None:
    from modem.engine.storage.transfer import FileSender

    stream = ui.terminal.stream
    heading = f"Send a {'text' if text else 'binary'} file"
    if path := await ui.ask(FileChooser(heading, f"It goes out on stream {stream}.")):
        ui.bridge.run(lambda station: FileSender(station, stream, path, text=text))
