"""Two Reticulum nodes announce, link and pass a resource, each on a station's KISS port.

Reticulum looks for neighbours by multicast unless told not to, so it runs with loopback alone.
"""

import hashlib
import subprocess
import sys
from pathlib import Path
from random import Random
from threading import Event

from app.wizards.program_settings import PROGRAMS
from tests.support.isolated import run_isolated
from tests.support.process import running, wait_until

PORTS = {"a": 8001, "b": 8003}  # within the namespace
CONTENT = Random(1).randbytes(2000)
STATION = (
    "version = 1\nkiss_server = '{port}'\nhbaud = {{vhf = 9600}}\ntxdelay = 10\npersist = 255\n"
)
NODE = "[reticulum]\nshare_instance = no\nenable_transport = no\n[interfaces]\n{interface}\n"


def test_a_resource_crosses_between_two_nodes(tmp_path):
    printed = run_isolated("tests.interop.test_reticulum", "both", tmp_path)
    assert f"received {hashlib.sha256(CONTENT).hexdigest()}" in printed


def node(folder, letter):
    import RNS

    (config := folder / f"rns-{letter}").mkdir()
    interface = PROGRAMS["Reticulum"].settings("127.0.0.1", PORTS[letter], "")
    (config / "config").write_text(NODE.format(interface=interface))
    RNS.Reticulum(str(config))
    return RNS


def receive(folder):
    rns, done = node(folder, "a"), Event()
    inbox = rns.Destination(
        rns.Identity(), rns.Destination.IN, rns.Destination.SINGLE, "test", "in"
    )

    def concluded(resource):
        print("received", hashlib.sha256(resource.data.read()).hexdigest(), flush=True)
        done.set()

    def linked(link):
        link.set_resource_strategy(rns.Link.ACCEPT_ALL)
        link.set_resource_concluded_callback(concluded)

    inbox.set_link_established_callback(linked)
    (folder / "address").write_bytes(inbox.hash)
    while not (folder / "heard").exists():
        inbox.announce()
        done.wait(4)
    done.wait()


def send(folder):
    rns = node(folder, "b")
    address = wait_until(
        lambda: (folder / "address").exists() and (folder / "address").read_bytes()
    )
    identity = wait_until(lambda: rns.Identity.recall(address))
    (folder / "heard").touch()
    inbox = rns.Destination(identity, rns.Destination.OUT, rns.Destination.SINGLE, "test", "in")

    def call(_=None):  # again if it times out, as it may on a busy computer
        rns.Link(inbox, lambda link: rns.Resource(CONTENT, link), closed_callback=call)

    call()
    Event().wait()


def both(folder):
    for letter, port in PORTS.items():
        (folder / letter).mkdir()
        (folder / letter / "settings.toml").write_text(STATION.format(port=port))
    command = [sys.executable, "-m", "tests.interop.test_reticulum"]
    with running("bench", "--home", folder):
        subprocess.Popen([*command, "send", folder])  # it ends with the namespace
        subprocess.run([*command, "receive", folder], check=True)


if __name__ == "__main__":
    {"both": both, "send": send, "receive": receive}[sys.argv[1]](Path(sys.argv[2]))
