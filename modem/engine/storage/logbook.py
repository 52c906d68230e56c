"""The log of contacts: one ADIF file for the air, and another for the practice band."""

from concurrent.futures import Future
from pathlib import Path

from modem.codes import adif
from modem.devices.files import file_error
from modem.engine.storage.disk import write_file
from modem.errors import AllmodeError
from modem.modes.context import Context


class Logbook:
    """For the station's thread. The disk's thread does the reading and writing."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._calls: dict[Path, frozenset[str]] = {}

    def calls(self, context: Context, *, practice: bool) -> frozenset[str]:
        """Empty until the file has been read, which the first asking starts."""
        path = self._path(practice)

        def done(outcome: Future[list[str]]) -> None:
            if not outcome.exception():  # a bad file is reported to whoever adds to it
                self._calls[path] = frozenset(outcome.result())

        if path not in self._calls:
            self._calls[path] = frozenset()
            context.run_job(lambda: _calls_in(_read(path), path), done)
        return self._calls[path]

    def add(self, context: Context, contact: adif.Contact, *, practice: bool) -> Future[Path]:
        """The future is done once the contact is on the disk."""
        path = self._path(practice)
        added: Future[Path] = Future()

        def done(outcome: Future[list[str]]) -> None:
            if error := outcome.exception():
                added.set_exception(error)
            else:
                self._calls[path] = frozenset(outcome.result())
                added.set_result(path)

        context.run_job(lambda: _append(path, contact), done)
        return added

    def _path(self, practice: bool) -> Path:
        return self._folder / f"{'practice-' * practice}contacts.adi"


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return b""
    except OSError as error:
        raise file_error("read", path, error) from error


def _calls_in(content: bytes, path: Path) -> list[str]:
    try:
        return adif.calls(content.decode("latin-1"))  # lengths count bytes
    except ValueError as error:
        raise _damaged(path) from error


def _append(path: Path, contact: adif.Contact) -> list[str]:
    """The file is replaced whole, so that a power cut cannot leave half a record in it."""
    adif.check(contact)
    earlier = _read(path)
    calls = _calls_in(earlier, path)
    if adif.is_cut_short(earlier):  # its last record would swallow the new one
        raise _damaged(path)
    start = earlier if earlier.strip() else adif.header().encode()
    write_file(path, start + adif.record(contact).encode(), append=False)
    return [*calls, contact.call]


def _damaged(path: Path) -> AllmodeError:
    return AllmodeError(f"{path} is not whole ADIF", "Mend it or move it aside, and try again.")
