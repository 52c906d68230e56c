"""PTT and the dial through Hamlib's rigctld."""

import socket
from contextlib import suppress
from typing import BinaryIO

from modem.devices.dial import Sideband
from modem.devices.keying import guard
from modem.devices.keying.rig import ANSWER_SECONDS, Rig
from modem.devices.keying.spec import RigctldSpec
from modem.errors import AllmodeError

_OBEYED = "RPRT 0"
# CW is left out, since radios differ on which sideband it is.
_SIDEBANDS: dict[str, Sideband] = {
    **dict.fromkeys(("LSB", "PKTLSB", "ECSSLSB", "RTTY"), "LSB"),
    **dict.fromkeys(("USB", "PKTUSB", "ECSSUSB", "RTTYR"), "USB"),
}


class Rigctld(Rig):
    program = "rigctld"

    def __init__(self, spec: RigctldSpec) -> None:
        super().__init__(spec.address)
        self._key = 3 if spec.data_input else 1
        self._vfo = ""  # under --vfo, every command has to name one
        self._socket: socket.socket | None = None
        self._answers: BinaryIO | None = None

    def open(self) -> None:
        try:
            self._socket = socket.create_connection(self.address, ANSWER_SECONDS)
        except (OSError, UnicodeError) as error:
            raise self.silent(error, reached=False) from error
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._answers = self._socket.makefile("rb")
        # The answer is 1, or CHKVFO 1 before Hamlib 4.
        self._vfo = " currVFO" if self._ask("\\chk_vfo\n") in ("1", "CHKVFO 1") else ""
        self.set(False)
        self.guard = guard.Guard(guard.send, *self.address, self._command("T", 0))

    def send_ptt(self, keyed: bool) -> AllmodeError | None:
        if (answer := self._ask(self._command("T", self._key * keyed))) == _OBEYED:
            return None
        return AllmodeError(
            f"rigctld at {self.address} cannot work the PTT: it says {answer!r}",
            "Switch the radio on. If it has no PTT by CAT, start rigctld with -P RTS or -P DTR.",
        )

    def send_dial(self, hertz: int) -> bool:
        return self._ask(self._command("F", hertz)) == _OBEYED

    def ask_ptt(self) -> bool:
        return self._ask(self._command("t")) in ("1", "2", "3")

    def ask_dial(self) -> int | None:
        hertz = self._ask(self._command("f")).partition(".")[0]
        return int(hertz) if hertz.isdigit() else None

    def ask_sideband(self) -> Sideband | None:
        mode = self._ask(self._command("m"))
        if not mode.startswith("RPRT"):
            self._ask("")  # the passband follows
        return _SIDEBANDS.get(mode)

    def let_go(self) -> None:
        if self._socket and self._answers:
            with suppress(OSError), self._socket, self._answers:
                if self.maybe_keyed:  # if it hung, this is what it will do on waking
                    self._socket.send(self._command("T", 0).encode())
        self._socket = self._answers = None
        super().let_go()

    def _command(self, letter: str, value: int | None = None) -> str:
        return f"{letter}{self._vfo}{'' if value is None else f' {value}'}\n"

    def _ask(self, command: str) -> str:
        assert self._socket and self._answers
        try:
            self._socket.sendall(command.encode())
            if not (answer := self._answers.readline(200)):
                raise ConnectionError("it closed the connection")
        except OSError as error:
            raise self.silent(error, reached=True) from error
        return answer.decode("ascii", "replace").strip()
