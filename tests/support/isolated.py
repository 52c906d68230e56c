"""A network namespace with loopback alone, for peers that listen widely or call the internet."""

import subprocess
import sys

from tests.support.peers import missing, need
from tests.support.process import ROOT, Process

_UNSHARE = ["unshare", "--map-root-user", "--net"]
_WITH_LOOPBACK = ["sh", "-c", 'ip link set lo up && exec "$@"', "sh"]


def isolated(command, *options):
    """The command, changed to run in a new namespace."""
    need("unshare", "ip")
    if subprocess.run([*_UNSHARE, *options, "true"]).returncode:
        missing("a network namespace")
    return [*_UNSHARE, *options, *_WITH_LOOPBACK, *map(str, command)]


def forward_port(stack, port, process):
    """Let one connection to this port of our loopback reach that of an isolated process."""
    need("socat", "nsenter")
    enter = f"nsenter --target {process.pid} --user --net --preserve-credentials"
    relay = Process(
        [
            *("socat", "-d", "-d", f"TCP-LISTEN:{port},bind=127.0.0.1,reuseaddr,nodelay"),
            f"EXEC:'{enter} socat STDIO TCP\\:127.0.0.1\\:{port}'",
        ]
    )
    stack.callback(relay.stop)
    relay.says("listening")


def run_isolated(module, *arguments, seconds=230):
    """Run a module there, and return what it printed. Whatever it starts ends with it."""
    command = isolated(
        [sys.executable, "-m", module, *arguments], "--pid", "--fork", "--kill-child"
    )
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=seconds)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def virtual_screen(stack):
    """Start Xvfb, which only this namespace can reach, and return its DISPLAY."""
    options = ["-displayfd", "1", "-nolisten", "tcp", "-nolisten", "unix", "-nolock"]
    screen = subprocess.Popen(["Xvfb", *options], stdout=subprocess.PIPE)
    stack.callback(screen.kill)
    return f":{int(screen.stdout.readline())}"
