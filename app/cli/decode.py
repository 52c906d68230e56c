"""`allmode decode`: a recording to frames, text or pictures."""

import gc
from typing import TYPE_CHECKING, Any

import click

from app.cli.process import tidy_on_signals
from app.cli.signal_options import mention_unused, signal_options
from modem.signals.registry import DECODE_MODES

if TYPE_CHECKING:
    from modem.devices.audio_file import Side


@click.command(short_help="Read frames, text or pictures from a recording.")
@signal_options(DECODE_MODES)
@click.option(
    "--rate", type=click.IntRange(1), metavar="HZ", help="FILE is raw signed 16-bit at this rate."
)
@click.option(
    "--channel",
    type=click.Choice(["left", "right"], case_sensitive=False),
    help="The side of a stereo recording.",
)
@click.option(
    "--slide",
    type=float,
    metavar="PERCENT",
    help="Slide a fax picture left by this share of its width.",
)
@click.option("--json", "as_json", is_flag=True, help="Write each result as one line of JSON.")
@click.option("-o", "--output", type=click.Path(), metavar="IMAGE", help="Save fax pictures here.")
@click.argument("file", type=click.Path(readable=False, allow_dash=True))
@tidy_on_signals()
def decode(
    mode: str,
    rate: int | None,
    channel: "Side | None",
    as_json: bool,
    output: str | None,
    file: str,
    **signal: Any,
) -> None:
    """Read frames, text or pictures from FILE, or from standard input if FILE is -.

    WAV, FLAC, OGG, MP3 and AU are recognised by their content.
    """
    gc.disable()  # loading makes many objects and no garbage
    from app.cli.results import Results, quiet_end_of_pipe
    from modem.devices.audio_file import AudioFile
    from modem.signals.auto import searching_decoder
    from modem.signals.base import SignalOptions

    results = Results(mode, as_json=as_json, image_path=output)
    with AudioFile(file, raw_rate=rate, side=channel) as audio, quiet_end_of_pipe():
        options = SignalOptions(**signal)
        receiver = searching_decoder(mode, options)
        mention_unused(mode, options)
        gc.freeze()
        gc.enable()
        try:
            for block in audio.blocks():
                results.write(receiver.feed(block))
                results.progress.update(audio.seconds_read, audio.seconds)
        finally:  # Ctrl-C is how a live pipe ends, and a half-received picture is worth keeping
            results.write(receiver.flush())
            results.progress.clear()
        results.finish(audio, receiver.heard, side_chosen=bool(channel))
    gc.freeze()  # spares the interpreter a last search through numba's objects
