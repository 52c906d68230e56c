"""Debian's Xastir on an AGWPE port. Start it only within `run_isolated`, as it can fetch maps."""

import os
import subprocess

from app.wizards.program_settings import PROGRAMS
from tests.support.isolated import virtual_screen


def start_xastir(stack, home, agw_port, call, path=""):
    """With the lines that the wizard shows. Returns its environment, for xdotool."""
    (folder := home / ".xastir" / "config").mkdir(parents=True)
    station = (
        f"STATION_CALLSIGN:{call}\nSTATION_LAT:4903.500N\nSTATION_LONG:07201.750W\n"
        f"DEVICE0_UNPROTO1:{path}\nPOSIT_RATE:5\n"
    )
    interface = PROGRAMS["Xastir"].settings("127.0.0.1", agw_port, call)
    (folder / "xastir.cnf").write_text(f"{station}{interface}\n")
    environment = os.environ | {"DISPLAY": virtual_screen(stack), "HOME": str(home)}
    stack.callback(subprocess.Popen(["xastir", "-c", home / ".xastir"], env=environment).kill)
    return environment
