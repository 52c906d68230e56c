"""Debian's LinFBB as N0BBS. It listens on every address, so run it under `run_isolated`.

Its build cannot open a TNC, so its Telnet port is joined to a stream on the simulated channel.
"""

import os
import select
import shutil
import socket
import subprocess
from contextlib import suppress

from modem.modes.packet.events import LinkData
from tests.support.packet import packet
from tests.support.process import wait_until

TELNET_PORT, CONSOLE_PORT, FORWARD_PORT = 6300, 3286, 6301  # within the namespace


def start_fbb(stack, home, mail):
    """Returns a function that gives the sysop's console a line and waits for some words."""
    config = shutil.copytree("/etc/ax25/fbb", home / "config")
    mail_folders = [f"{kind}/mail{n}" for kind in ("mail", "binmail") for n in range(10)]
    for folder in ("log", "sat", "wp", "docs", "dos/yapp", *mail_folders):
        (home / folder).mkdir(parents=True)
    options = {
        "version": "FBB7.0.11",
        "callsign": "N0BBS.KS.USA.NOAM",
        "ssid": 0,
        "qraloc": "JJ00AA",
        "city": "Nowhere",
        "name": "Sysop",
        "sysop": "N0SYS",
        "data": home,
        "config": config,
        "messages": home / "mail",
        "compressed": home / "binmail",
        "fbbdos": f"*,*,{home}/dos,*,*,*,*,*",
        "yapp": home / "dos/yapp",
        "docs": home / "docs",
        "import": home / "mail.in",
    }
    files = {
        "fbb.conf": "".join(f"{name} = {value}\n" for name, value in options.items()),
        "port.sys": f"1 1\n1 9 {TELNET_PORT:X} 0\n0 0 0 0 0 0 0 0 00/01 ---- File\n"
        "1 4 1 0 250 2 1 10 00/60 TUY Telnet\n",
        "bbs.sys": "01 N0CALL\n" + "".join(f"{n:02} \n" for n in range(2, 81)),
        "forward.sys": f"A N0CALL\nP A\nC C N0CALL 127.0.0.1 {FORWARD_PORT}\nB N0CALL\n-----\n",
        "passwd.sys": "password\nN0SYS 63 1023 password\n",
    }
    for name, text in files.items():
        (config / name).write_text(text)
    (home / "mail.in").write_text(mail)

    def start(*command, **options):
        process = subprocess.Popen(command, cwd=home, **{"stdout": subprocess.PIPE, **options})
        stack.callback(process.kill)
        return process

    agreeing = start("yes", "Y").stdout  # to making each of its files
    environment = {**os.environ, "FBBCONF": str(config / "fbb.conf")}
    start("xfbbd", stdin=agreeing, stdout=subprocess.DEVNULL, env=environment)
    wait_until(lambda: any(home.glob("mail/mail*/*.mes")) and not (home / "mail.in").exists())
    login = f"-c -r -h 127.0.0.1 -p {CONSOLE_PORT} -i N0SYS -w password".split()
    console = start("xfbbC", *login, stdin=subprocess.PIPE, bufsize=0)

    def sysop(line, words=b">\n"):
        if line is not None:
            console.stdin.write(line.encode() + b"\n")
        heard = b""
        while words not in heard:
            assert select.select([console.stdout], [], [], 60)[0], heard
            heard += console.stdout.read(4096).replace(b"\r", b"")
        return heard.decode(errors="replace")

    sysop(None, b"first name :")
    for answer in ("Sysop", "Nowhere", "N0BBS"):
        sysop(answer, b":")
    sysop("00000")
    return sysop


def relay(air, station, connection, done, line_end=b"\r"):
    """Carry stream A to the socket and back. While FBB thinks, simulated time is no faster."""
    link = packet(station)
    for _ in range(600):
        for event in station.log.of(LinkData):
            with suppress(ConnectionError):
                connection.sendall(event.data.replace(b"\r", line_end))
        station.log.events.clear()
        if done():
            return
        patience = 0 if link.stream(0).queued else 0.05
        if select.select([connection], [], [], patience)[0] and link.stream(0).connected:
            if data := connection.recv(4096):
                link.write(0, data)
            else:
                link.disconnect(0, after_sending=True)
        air.step()
    raise AssertionError("The exchange with FBB did not end")


def log_in(sysop):
    """As N0CALL. A dot before the call sign makes the Telnet port transparent."""
    sysop("EU N0CALL", b"(Y/N)")
    for line in ("Y", "M", "W SECRET", ""):
        sysop(line)
    connection = socket.create_connection(("127.0.0.1", TELNET_PORT), 60)
    for prompt, answer in ((b"Callsign :", b".N0CALL\r"), (b"Password :", b"SECRET\r")):
        heard = b""
        while prompt not in heard:
            heard += connection.recv(4096)
        connection.sendall(answer)
    return connection
