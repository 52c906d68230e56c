"""A Kenwood TS-590S on a pty, with as much of its CAT as rigctld and flrig need."""

import os
import select
import tty
from threading import Thread


class FakeKenwood:
    """`sending_from` is the input that is on the air: "microphone", "data" or None."""

    def __init__(self):
        self.sending_from = None
        self.values = {"ID": "021", "PS": "1", "FV": "1.04", "FA": "00014080000", "MD": "2"}
        self.values |= {"FB": "00007040000", "DA": "0", "FR": "0", "FT": "0", "AI": "0"}
        self.values |= {"SH": "10", "SL": "03", "FW": "0500", "SM0": "0000", "PC": "050"}
        # flrig reads all of these as it starts, and waits for any that does not come.
        self.values |= {"PA": "00", "RA": "0000", "NT": "00", "NB": "0", "NR": "0", "MG": "050"}
        self.values |= {"AG0": "000", "SQ0": "000", "RG": "255", "EX0030000": "00", "RL": "00"}
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        self.device = os.ttyname(self._slave)
        self._on = True
        self._thread = Thread(target=self._serve, daemon=True)
        self._thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._on = False
        self._thread.join()
        os.close(self._master)
        os.close(self._slave)

    @property
    def dial_hz(self):
        return int(self.values["FA"])

    def _serve(self):
        unread = ""
        while self._on:
            if select.select([self._master], [], [], 0.1)[0]:
                *commands, unread = (unread + os.read(self._master, 999).decode()).split(";")
                for command in commands:
                    os.write(self._master, self._obey(command.strip()).encode())

    def _obey(self, command):
        name, value, sending = command[:2], command[2:], int(bool(self.sending_from))
        if command in self.values:
            return f"{command}{self.values[command]};"
        if name == "IF":
            return f"IF{self.values['FA']}     +000000000{sending}{self.values['MD']}0000000;"
        if name in ("TX", "RX"):
            self.sending_from = None if name == "RX" else "data" if value == "1" else "microphone"
        elif name in self.values and len(value) == len(self.values[name]):
            self.values[name] = value
        elif not value:
            return "?;"
        return ""
