"""Where the results of `decode` go: standard output, picture files, and totals."""

import json
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from app.cli.progress import Progress, duration
from modem.ax25.aprs import describe
from modem.ax25.frame import Frame
from modem.codes.visible import visible
from modem.devices.audio_file import AudioFile
from modem.devices.files import file_error, replacing
from modem.errors import AllmodeError
from modem.signals.base import Decoded

_UNITS = {"frame": "frame", "text": "character", "image": "picture"}


@contextmanager
def quiet_end_of_pipe() -> Iterator[None]:
    """A reader that has had enough, such as `head`, is no error."""
    try:
        yield
    except BrokenPipeError:
        _drop_output()


def _drop_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class Results:
    def __init__(self, mode: str, *, as_json: bool, image_path: str | None) -> None:
        self.progress = Progress()
        self._mode = mode
        self._as_json = as_json
        self._pictures = _Pictures(Path(image_path)) if image_path else None
        if image_path and mode not in ("fax", "auto"):
            raise AllmodeError(f"{mode} gives no picture for -o", "Use > FILE to keep the output.")
        self._counts: Counter[str] = Counter()
        self._on_terminal = sys.stdout.isatty()
        self._line_open = False

    def write(self, results: Iterable[Decoded]) -> None:
        for result in results:
            self.progress.clear()
            if result.kind == "remark":
                self._remark(result.text)
                continue
            self._counts[result.kind] += len(result.text) if result.kind == "text" else 1
            saved = self._pictures.save(result) if self._pictures and result.image else None
            if self._as_json:
                fields = {"kind": result.kind, "mode": self._mode, "text": result.text}
                fields |= {"hex": result.data.hex()} if result.data else {}
                fields |= {"file": str(saved)} if saved else {}
                if result.kind == "frame" and (words := describe(Frame.parse(result.data))):
                    fields["aprs"] = "; ".join(words)
                self._line(json.dumps({**fields, **result.details}, default=float))
            elif "hz" in result.details:  # one signal of many
                place = f"{result.details['hz']:4} Hz {result.details['mode'] or '':7}"
                text = f"({result.text})" if result.kind == "note" else result.text.strip()
                self._line(visible(f"{place} {text}"))
            elif result.kind == "text":
                self._running_text(result)
            else:
                self._line(visible(result.text + (f": {saved}" if saved else "")))

    def finish(self, audio: AudioFile, heard: Callable[[], str], *, side_chosen: bool) -> None:
        """`heard` describes the audio, or is empty for noise; it is asked if nothing was copied."""
        if self._line_open:
            self._line("")
        totals = [
            f"{count} {unit}{'s' * (count != 1)}"
            for kind, unit in _UNITS.items()
            if (count := self._counts[kind])
        ]
        instead = "" if totals else heard()
        nothing = "Nothing copied" if instead or self._counts["note"] else "Nothing heard"
        summary = f"{', '.join(totals) or nothing} in {duration(audio.seconds_read)}."
        if audio.damaged:
            summary += " The rest of the file is damaged."
        if instead:
            summary += f" {instead}"
        elif not totals and audio.channels > 1 and not side_chosen:
            summary += " This is stereo: try --channel right."
        if self._counts["image"] and not self._pictures:
            summary += " Add -o IMAGE to save pictures."
        print(summary, file=sys.stderr)

    def _remark(self, text: str) -> None:
        if self._line_open and self._on_terminal:
            self._line("")
        print(text, file=sys.stderr)

    def _running_text(self, result: Decoded) -> None:
        # The bar would be drawn over the line that is being printed.
        self.progress.enabled &= not self._on_terminal
        if result.data and not self._on_terminal:
            self._put(result.data)
        else:
            self._put(visible(result.text.replace("\r", "")).encode())
            self._line_open = not result.text.endswith("\n")

    def _line(self, line: str) -> None:
        self._put(("\n" * (self._line_open and bool(line)) + line + "\n").encode())
        self._line_open = False

    def _put(self, data: bytes) -> None:
        try:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            _drop_output()
            raise file_error("write", "the results", error) from error


class _Pictures:
    """The first picture gets the name that was given, and later ones a number as well."""

    def __init__(self, path: Path) -> None:
        from PIL import Image

        self._path = path
        self._count = 0
        self._format = Image.registered_extensions().get(path.suffix.lower() or ".png")
        if self._format not in Image.SAVE:
            raise AllmodeError(f"Pictures cannot be saved as {path.suffix}", "Use .png or .jpg.")
        if path.is_dir() or not os.access(path.parent, os.W_OK):
            raise AllmodeError(
                f"Cannot write {path}", "Name a file in a folder that exists and can be written to."
            )

    def save(self, result: Decoded) -> Path:
        assert result.image
        self._count += 1
        path = self._path
        if self._count > 1:
            path = path.with_stem(f"{path.stem}-{self._count}")
        try:
            with replacing(path) as file:
                result.image.save(file, self._format)
        except OSError as error:
            raise file_error("write", path, error) from error
        return path
