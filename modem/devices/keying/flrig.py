"""PTT and the dial through flrig's XML-RPC server."""

from http.client import HTTPConnection, HTTPException
from xml.parsers.expat import ExpatError
from xmlrpc.client import Error, Fault, dumps, loads

from modem.devices.dial import Sideband
from modem.devices.keying import guard
from modem.devices.keying.line import Unresponsive
from modem.devices.keying.rig import ANSWER_SECONDS, Rig
from modem.devices.keying.spec import FlrigSpec
from modem.errors import AllmodeError

_PATH = "/RPC2"
_SIDEBANDS: dict[object, Sideband] = {"L": "LSB", "U": "USB"}


class Flrig(Rig):
    program = "flrig"

    def __init__(self, spec: FlrigSpec) -> None:
        super().__init__(spec.address)
        self._connection = HTTPConnection(*spec.address, timeout=ANSWER_SECONDS)

    def open(self) -> None:
        try:
            self._connection.connect()
        except (OSError, UnicodeError) as error:
            raise self.silent(error, reached=False) from error
        self.set(False)
        self._insist_on_radio()
        body = dumps((0,), "rig.set_ptt")
        head = f"POST {_PATH} HTTP/1.1\r\nHost: {self.address}\r\nContent-Length: {len(body)}"
        self.guard = guard.Guard(guard.send, *self.address, f"{head}\r\n\r\n{body}")

    def send_ptt(self, keyed: bool) -> AllmodeError | None:
        if self._call("rig.set_ptt", int(keyed)) is not None:
            return None
        cause = f"The program at {self.address} cannot work the PTT"
        return AllmodeError(cause, "Give flrig's port, which is usually 12345.")

    def send_dial(self, hertz: int) -> bool:
        return self._call("rig.set_vfo", float(hertz)) is not None

    def ask_ptt(self) -> bool:
        return self._call("rig.get_ptt") == 1

    def ask_dial(self) -> int | None:
        self._insist_on_radio()
        hertz = str(self._call("rig.get_vfo")).partition(".")[0]
        return int(hertz) if hertz.isdecimal() else None

    def ask_sideband(self) -> Sideband | None:
        """flrig gives every mode a sideband."""
        mode = str(self._call("rig.get_mode")).upper()
        if "FM" in mode or "AM" in mode:
            return None
        return _SIDEBANDS.get(str(self._call("rig.get_sideband")))

    def let_go(self) -> None:
        self._connection.close()
        super().let_go()

    def _insist_on_radio(self) -> None:
        """Without one, flrig ignores orders in silence, and makes up a frequency."""
        if not self._call("rig.get_xcvr"):
            raise Unresponsive(
                f"flrig at {self.address} has no radio",
                "Switch the radio on, and press Init in flrig's transceiver setup.",
            )

    def _call(self, method: str, *values: int | float) -> object:
        """None if it is refused."""
        try:
            request = dumps(values, method).encode()
            self._connection.request("POST", _PATH, request, {"Content-Type": "text/xml"})
            answers, _ = loads(self._connection.getresponse().read(1 << 16))
        except Fault:
            return None
        except (OSError, HTTPException, ExpatError, Error) as error:
            self._connection.close()  # else a late answer would be taken for the next one's
            raise self.silent(error, reached=True) from error
        return answers[0] if answers else ""
