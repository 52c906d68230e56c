"""A network namespace with loopback alone, for peers that listen widely or call the internet."""

import subprocess
import sys

from tests.support.peers import missing, need
from tests.support.process import ROOT

_UNSHARE = ["unshare", "--map-root-user", "--net", "--pid", "--fork", "--kill-child"]
_WITH_LOOPBACK = ["sh", "-c", 'ip link set lo up && exec "$@"', "sh"]


def run_isolated(module, *arguments, seconds=230):
    """Run a module there, and return what it printed. Whatever it starts ends with it."""
    need("unshare", "ip")
    if subprocess.run([*_UNSHARE, "true"]).returncode:
        missing("a network namespace")
    command = [*_UNSHARE, *_WITH_LOOPBACK, sys.executable, "-m", module, *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=seconds)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def virtual_screen(stack):
    """Start Xvfb, which only this namespace can reach, and return its DISPLAY."""
    options = ["-displayfd", "1", "-nolisten", "tcp", "-nolisten", "unix", "-nolock"]
    screen = subprocess.Popen(["Xvfb", *options], stdout=subprocess.PIPE)
    stack.callback(screen.kill)
    return f":{int(screen.stdout.readline())}"
